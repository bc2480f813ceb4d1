using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Xml;
using ExcelDataReader;

namespace PremiumGrid.Files;

/// <summary>Rows of trimmed cells from a text file or a spreadsheet.</summary>
/// <param name="Name">Empty for a text file.</param>
/// <param name="Rows">Of any lengths.</param>
/// <param name="DecimalMark">What its numbers use; null when some could be read either way.</param>
public sealed record CellSheet(string Name, List<string[]> Rows, char? DecimalMark)
{
    public const int MostBytes = 32 << 20;
    private const long MostUnpackedBytes = 256 << 20;
    private const int MostCells = 4_000_000;
    private const int MostColumns = 1024;

    public string this[int row, int column] => column < Rows[row].Length ? Rows[row][column] : "";

    /// <summary>No DTD, and so no entities, internal or external.</summary>
    public static XmlReaderSettings SafeXml => new() { DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null };

    public static bool IsSpreadsheet(ReadOnlySpan<byte> start) =>
        start is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <summary>
    /// Reads every sheet. A decimal mark, if given, is that of a spreadsheet's numbers typed as text.
    /// </summary>
    /// <exception cref="InvalidDataException">The file is damaged or too large.</exception>
    public static List<CellSheet> Read(byte[] bytes, char? decimalMark = null)
    {
        var encoding = TextFile.DetectEncoding(IsSpreadsheet(bytes) ? [] : bytes);
        var cells = 0;
        try
        {
            if (!IsSpreadsheet(bytes))
            {
                var text = new StreamReader(new MemoryStream(bytes), encoding).ReadToEnd();
                var separator = TextFile.DetectSeparator(text[..Math.Min(text.Length, 1 << 16)]);
                List<string[]> rows = [.. TextFile.Rows(text, separator).Select(Counted)];
                return
                [
                    new("", rows, Numbers.DetectMark(rows.SelectMany(row => row)) ?? (separator == ';' ? ',' : '.')),
                ];
            }

            using var zip = bytes[0] == 'P' ? new ZipArchive(new MemoryStream(bytes)) : null;
            if (zip?.Entries.Sum(entry => (double)entry.Length) > MostUnpackedBytes)
            {
                throw new InvalidDataException("it unpacks to more than 256 MB; save just the table");
            }

            var sheets = zip?.GetEntry("content.xml") is { } content
                ? OpenDocument.Read(content.Open(), MostColumns)
                : ReadExcel(bytes);
            return
            [
                .. sheets.GroupBy(row => row.Sheet, row => Counted(row.Cells))
                    .Select(sheet => Of(sheet.Key, [.. sheet], decimalMark)),
            ];
        }
        catch (Exception error) when (error is not (InvalidDataException or OutOfMemoryException))
        {
            // The spreadsheet libraries throw all kinds of exception at a damaged file.
            throw new InvalidDataException(
                $"it is damaged or of an unknown kind ({error.Message}); save it again as CSV or xlsx",
                error);
        }

        T[] Counted<T>(T[] row) =>
            (cells += row.Length + 1) <= MostCells && row.Length <= MostColumns
                ? row
                : throw new InvalidDataException(
                    $"it has more than {MostCells:N0} cells or {MostColumns:N0} columns; save just the table");
    }

    public double? Number(int row, int column) => Numbers.Plain(this[row, column], DecimalMark ?? '.') switch
    {
        null => null,

        // Through the digits, so that 1.1% is the same double as 0.011.
        [.. var percent, '%'] => Parse($"{percent}e-2"),
        var plain => Parse(plain),
    };

    /// <summary>
    /// A spreadsheet's true numbers are written with the mark of any that were typed as text, so all read alike.
    /// </summary>
    private static CellSheet Of(string name, List<object[]> rows, char? given)
    {
        var typed = rows.SelectMany(row => row.OfType<string>())
            .Distinct()
            .SelectMany(text => text.Split('|', ':'))
            .ToList();
        var mark = given ?? Numbers.DetectMark(typed) ?? (typed.Exists(Numbers.DependsOnMark) ? null : '.');
        return new(name, rows.ConvertAll(row => Array.ConvertAll(row, Text)), mark);

        string Text(object cell) =>
            cell as string ?? ((double)cell).ToString(CultureInfo.InvariantCulture).Replace('.', mark ?? '.');
    }

    private static double? Parse(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : null;

    private static IEnumerable<(string Sheet, object[] Cells)> ReadExcel(byte[] bytes)
    {
        using var reader = ExcelReaderFactory.CreateReader(
            new MemoryStream(bytes),
            new() { FallbackEncoding = Encoding.Latin1 });
        do
        {
            while (reader.Read())
            {
                var width = Math.Min(reader.FieldCount, MostColumns);
                object[] cells = [.. Enumerable.Range(0, width).Select(i => Cell(reader.GetValue(i)))];
                yield return (reader.Name, cells[..(Array.FindLastIndex(cells, cell => cell is not "") + 1)]);
            }
        }
        while (reader.NextResult());

        static object Cell(object? value) => value switch
        {
            double => value,
            DateTime date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)?.Trim() ?? "",
        };
    }
}
