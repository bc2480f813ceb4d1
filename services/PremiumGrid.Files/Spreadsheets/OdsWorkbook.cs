using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Xml;

namespace PremiumGrid.Files.Spreadsheets;

/// <summary>Streams the sheets of an ods file.</summary>
internal sealed class OdsWorkbook(Stream file) : Workbook
{
    /// <summary>The most that a spreadsheet program allows.</summary>
    private const int MostRows = 1 << 24;

    private readonly ZipArchive _zip = new(file, ZipArchiveMode.Read, leaveOpen: true);

    public override void Dispose() => _zip.Dispose();

    protected override IEnumerable<Worksheet> ReadSheets()
    {
        using var content = _zip.GetEntry("content.xml")!.Open();
        using var xml = XmlReader.Create(content, CellSheet.SafeXml);
        var hiddenStyles = new HashSet<string?>();
        var style = "";
        var dayZero = SerialDates.From1900;
        while (xml.Read())
        {
            switch (xml.NodeType == XmlNodeType.Element ? xml.LocalName : "")
            {
                case "style":
                    style = xml.GetAttribute("style:name") ?? "";
                    break;
                case "table-properties" when xml.GetAttribute("table:display") == "false":
                    hiddenStyles.Add(style);
                    break;
                case "null-date" when xml.GetAttribute("table:date-value") is { } day:
                    dayZero = DateOnly.Parse(day.Split('T')[0], CultureInfo.InvariantCulture);
                    break;
                case "table":
                    var isHidden = hiddenStyles.Contains(xml.GetAttribute("table:style-name"));
                    yield return new(xml.GetAttribute("table:name") ?? "", isHidden, dayZero, Rows(xml));
                    break;
            }
        }
    }

    private static IEnumerable<SheetRow> Rows(XmlReader xml)
    {
        var depth = xml.Depth;
        var hasRows = !xml.IsEmptyElement;
        var cells = new List<Cell>();
        var line = 1;

        // Rows may be within groups, at any depth.
        while (hasRows && xml.Read() && xml.Depth > depth)
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "table-row" })
            {
                var repeats = Count(xml, "table:number-rows-repeated");
                ArgumentOutOfRangeException.ThrowIfGreaterThan(repeats, MostRows - line + 1, "rows");
                ReadCells(xml, cells);
                var row = SheetRow.Of(line, cells);
                for (var i = 0; i < repeats && row.Cells.Length > 0; i++)
                {
                    yield return row with { Line = line + i };
                }

                line += repeats;
            }
        }
    }

    private static void ReadCells(XmlReader xml, List<Cell> cells)
    {
        cells.Clear();
        var column = 0;
        for (var depth = xml.Enter(); xml.NextChild(depth);)
        {
            var repeats = Math.Min(Count(xml, "table:number-columns-repeated"), SheetRow.MostColumns - column);
            var below = Count(xml, "table:number-rows-spanned") - 1;
            var right = Count(xml, "table:number-columns-spanned") - 1;
            var cell = ReadCell(xml) with { RowsBelow = below, ColumnsRight = right };
            for (var i = 0; i < repeats && !cell.IsEmpty; i++)
            {
                SheetRow.Place(cells, column + i, cell);
            }

            column += repeats;
        }
    }

    private static Cell ReadCell(XmlReader xml)
    {
        var type = xml.GetAttribute("office:value-type");
        var value = xml.GetAttribute(type is "date" or "boolean" or "string" ? $"office:{type}-value" : "office:value");
        var formula = xml.GetAttribute("table:formula");
        var isError = xml.GetAttribute("calcext:value-type") == "error";
        var shown = ReadParagraphs(xml);

        // Some programs store an error as the number 0, and only what they show tells.
        if (isError || (formula is not null && shown is not null && IsError(shown)))
        {
            return Cell.Error(string.IsNullOrEmpty(shown) ? "#VALUE!" : shown);
        }

        if (formula is not null && shown is null && value is null or "0")
        {
            return Cell.Uncalculated(formula[(formula.IndexOf('=') + 1)..]);
        }

        return type switch
        {
            _ when string.IsNullOrEmpty(value) => new(shown ?? ""),
            "string" => new(value.Trim()),
            "date" => Cell.OfIsoDate(value),
            "boolean" => Cell.Of(value is "true" or "1"),
            _ => Cell.Of(XmlConvert.ToDouble(value), type == "percentage" ? CellKind.Percent : CellKind.Number),
        };
    }

    private static bool IsError(string shown) =>
        shown is "#N/A" or ['#', _, _, _, .., '!' or '?'] || shown.StartsWith("Err:", StringComparison.Ordinal);

    /// <summary>What a cell shows, without its comments and drawings; null if it has no paragraph.</summary>
    private static string? ReadParagraphs(XmlReader xml)
    {
        StringBuilder? text = null;
        for (var depth = xml.Enter(); xml.NextChild(depth);)
        {
            if (xml.LocalName != "p")
            {
                continue;
            }

            text = text?.Append(' ') ?? new();
            var hasText = !xml.IsEmptyElement;
            while (hasText && xml.Read() && xml.Depth > depth + 1)
            {
                var isSpace = xml is { NodeType: XmlNodeType.Element, LocalName: "s" or "tab" or "line-break" };
                text.Append(isSpace ? new string(' ', Math.Min(Count(xml, "text:c"), 100)) : xml.Value);
            }
        }

        return text?.ToString().Trim();
    }

    private static int Count(XmlReader xml, string attribute) =>
        xml.GetAttribute(attribute) is { } count ? Math.Max(1, XmlConvert.ToInt32(count)) : 1;
}
