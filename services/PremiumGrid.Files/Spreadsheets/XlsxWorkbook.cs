using System.Xml;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Spreadsheet;

namespace PremiumGrid.Files.Spreadsheets;

/// <summary>An xlsx file, transitional or strict. Only its shared strings and formats are held in memory.</summary>
internal sealed class XlsxWorkbook : Workbook
{
    private readonly SpreadsheetDocument _document;
    private readonly List<(Sheet Tab, XlsxSheet Content)> _sheets = [];

    public XlsxWorkbook(Stream file)
    {
        _document = XlsxPackage.Open(file);
        var part = _document.WorkbookPart;
        var book = part?.Workbook ?? throw new FormatException("it holds no workbook");
        var properties = book.WorkbookProperties;
        DayZero = properties?.Date1904?.Value == true ? SerialDates.From1904 : SerialDates.From1900;
        AwaitsCalculation = book.CalculationProperties?.FullCalculationOnLoad?.Value == true;
        Strings = part.SharedStringTablePart is { } strings ? ReadStrings(strings) : [];
        Styles = ReadStyles(part.WorkbookStylesPart?.Stylesheet);
        foreach (var tab in book.Sheets?.Elements<Sheet>() ?? [])
        {
            if (part.TryGetPartById(tab.Id?.Value ?? "", out var content) && content is WorksheetPart)
            {
                _sheets.Add((tab, new XlsxSheet(this, content)));
            }
        }
    }

    public DateOnly DayZero { get; }

    /// <summary>
    /// Whether the program that wrote it left its formulas to the next one that opens it. Some such programs store 0
    /// as every formula's result.
    /// </summary>
    public bool AwaitsCalculation { get; }

    public List<string> Strings { get; }

    /// <summary>What each style makes of a number.</summary>
    public CellKind[] Styles { get; }

    public static XmlReader Read(OpenXmlPart part)
    {
        var settings = CellSheet.SafeXml;
        settings.CloseInput = true;
        return XmlReader.Create(part.GetStream(FileMode.Open, FileAccess.Read), settings);
    }

    public override void Dispose() => _document.Dispose();

    protected override IEnumerable<Worksheet> ReadSheets() => _sheets.Select(sheet => new Worksheet(
        sheet.Tab.Name?.Value ?? "",
        sheet.Tab.State?.InnerText is "hidden" or "veryHidden",
        DayZero,
        sheet.Content.Rows()));

    private static List<string> ReadStrings(OpenXmlPart part)
    {
        using var xml = Read(part);
        var strings = new List<string>();
        while (xml.Read())
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "si" })
            {
                strings.Add(XlsxSheet.ReadRichText(xml));
            }
        }

        return strings;
    }

    private static CellKind[] ReadStyles(Stylesheet? styles)
    {
        var spelled = new Dictionary<uint, CellKind>();
        foreach (var format in styles?.NumberingFormats?.Elements<NumberingFormat>() ?? [])
        {
            spelled[format.NumberFormatId?.Value ?? 0] = NumberFormats.Kind(format.FormatCode?.Value ?? "");
        }

        return
        [
            .. (styles?.CellFormats?.Elements<CellFormat>() ?? [])
                .Select(style => style.NumberFormatId?.Value ?? 0)
                .Select(id => spelled.GetValueOrDefault(id, NumberFormats.Kind(id))),
        ];
    }
}
