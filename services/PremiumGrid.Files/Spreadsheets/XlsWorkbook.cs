using System.Globalization;
using System.Text;
using ExcelDataReader;

namespace PremiumGrid.Files.Spreadsheets;

/// <summary>An xls file, which has at most 65,536 rows a sheet and is held in memory.</summary>
internal sealed class XlsWorkbook : Workbook
{
    private readonly byte[] _bytes;
    private readonly XlsRecords _records;

    public XlsWorkbook(Stream file)
    {
        TextFile.AllowLegacyEncodings();
        _bytes = new byte[file.Length];
        file.ReadExactly(_bytes);
        _records = new XlsRecords(_bytes);
    }

    public override string? Doubt => _records.IsEncrypted
        ? "the file is protected, so an error such as #N/A in it reads as an empty cell; save it as xlsx to be sure"
        : null;

    public override void Dispose()
    {
    }

    protected override IEnumerable<Worksheet> ReadSheets()
    {
        using var reader = ExcelReaderFactory.CreateReader(
            new MemoryStream(_bytes),
            new() { FallbackEncoding = Encoding.Latin1 });
        var index = 0;
        do
        {
            var isHidden = reader.VisibleState is "hidden" or "veryhidden";
            yield return new(reader.Name, isHidden, _records.DayZero, Rows(reader, _records.Faults(index++)));
        }
        while (reader.NextResult());
    }

    private static IEnumerable<SheetRow> Rows(IExcelDataReader reader, ILookup<int, (int Column, Cell Cell)> faults)
    {
        var merges = (reader.MergeCells ?? []).ToLookup(range => range.FromRow);
        var cells = new List<Cell>();
        for (var row = 0; reader.Read(); row++)
        {
            cells.Clear();
            cells.AddRange(Enumerable.Range(0, reader.FieldCount).Select(column => ReadCell(reader, column)));
            foreach (var (column, cell) in faults[row])
            {
                SheetRow.Place(cells, column, cell);
            }

            foreach (var range in merges[row].Where(range => range.FromColumn < cells.Count))
            {
                cells[range.FromColumn] = cells[range.FromColumn] with
                {
                    RowsBelow = range.ToRow - range.FromRow,
                    ColumnsRight = range.ToColumn - range.FromColumn,
                };
            }

            yield return SheetRow.Of(row + 1, cells);
        }
    }

    private static Cell ReadCell(IExcelDataReader reader, int column)
    {
        return reader.GetValue(column) switch
        {
            double number => Number(number),
            int number => Number(number),
            DateTime date => Cell.Of(DateOnly.FromDateTime(date)),
            var other => new(Convert.ToString(other, CultureInfo.InvariantCulture)?.Trim() ?? ""),
        };

        Cell Number(double number) => Cell.Of(
            number,
            NumberFormats.IsPercent(reader.GetNumberFormatString(column) ?? "") ? CellKind.Percent : CellKind.Number);
    }
}
