using System.Text;
using System.Xml;

namespace PremiumGrid.Files;

/// <summary>Streams the rows of an ods file's content.xml. A cell is a double or a string.</summary>
internal static class OpenDocument
{
    /// <summary>A sheet ends with an empty row repeated a million times.</summary>
    private const int MostRepeatedRows = 200;

    public static IEnumerable<(string Sheet, object[] Cells)> Read(Stream content, int mostColumns)
    {
        using var xml = XmlReader.Create(content, CellSheet.SafeXml);
        var (sheet, cells, repeats) = ("", new List<object>(), 1);
        while (xml.Read())
        {
            var starts = xml.NodeType == XmlNodeType.Element;
            if (starts && xml.LocalName == "table")
            {
                sheet = xml.GetAttribute("table:name") ?? "";
            }
            else if (starts && xml.LocalName == "table-row")
            {
                (cells, repeats) = ([], Repeats(xml, "table:number-rows-repeated", MostRepeatedRows));
            }
            else if (starts && xml.LocalName is "table-cell" or "covered-table-cell")
            {
                var count = Repeats(xml, "table:number-columns-repeated", mostColumns - cells.Count);
                object cell = xml.GetAttribute("office:value") is { } number ? XmlConvert.ToDouble(number) : Text(xml);
                cells.AddRange(Enumerable.Repeat(cell, count));
            }
            else if (xml.LocalName == "table-row")
            {
                object[] row = [.. cells[..(cells.FindLastIndex(cell => cell is not "") + 1)]];
                for (var i = 0; i < repeats; i++)
                {
                    yield return (sheet, row);
                }
            }
        }
    }

    private static int Repeats(XmlReader xml, string attribute, int most) =>
        Math.Clamp(int.TryParse(xml.GetAttribute(attribute), out var count) ? count : 1, 0, most);

    private static string Text(XmlReader xml)
    {
        var text = new StringBuilder();
        using var cell = xml.ReadSubtree();
        while (cell.Read())
        {
            text.Append(cell.LocalName == "p" ? " " : cell.Value);
        }

        return text.ToString().Trim();
    }
}
