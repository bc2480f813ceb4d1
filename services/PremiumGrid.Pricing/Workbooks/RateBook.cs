using ClosedXML.Excel;
using PremiumGrid.Pricing.Portfolios;
using Wire = PremiumGrid.Contracts.Pricing.V1;

namespace PremiumGrid.Pricing.Workbooks;

/// <summary>A grid as a workbook: the basis, then a matrix of its last two axes for each value of the others.</summary>
internal sealed class RateBook
{
    private const int MostCells = 200_000;
    private const int MostSheets = 1000;
    private const int MostColumns = 16_000;
    private const int LongestSheetName = 31;
    private const int MostValuesListed = 200;
    private const int HeaderRow = 3;

    private readonly List<Cell> _cells = [];
    private readonly Grid _grid;
    private readonly int _down;
    private readonly int _across;

    /// <exception cref="Grpc.Core.RpcException">The grid is too large for a workbook.</exception>
    public RateBook(Grid grid)
    {
        (_grid, _down) = (grid, Math.Max(0, grid.Axes.Count - 2));
        _across = grid.Axes.Count > 1 ? grid.Axes[^1].Count : 1;
        if (grid.CellCount > MostCells || grid.CellCount / CellsInSheet > MostSheets || _across > MostColumns)
        {
            throw Hosting.Refusal.Of((
                "axes",
                $"a rate book holds {MostCells:N0} cells, {MostSheets:N0} sheets and {MostColumns:N0} columns; "
                + "use fewer values, or take the grid as CSV"));
        }
    }

    private int CellsInSheet => _grid.Axes[_down].Count * _across;

    /// <summary>Adds the grid's next cells.</summary>
    public void Add(Wire.PricedRows rows)
    {
        var tables = rows.Provenances.Select(each => string.Join(", ", each.Tables)).DefaultIfEmpty().ToArray();
        var errors = rows.Errors.ToDictionary(
            row => row.Row,
            row => string.Join("; ", row.Errors.Select(error => $"{error.Field}: {error.Description}")));
        var warnings = rows.Warnings.ToLookup(row => row.Row, row => row.Warning.Message);
        _cells.AddRange(
            rows.AnnualPremiums.Select(
                (premium, row) =>
                    errors.TryGetValue(row, out var error)
                        ? new Cell(null, null, error)
                        : new Cell(
                            premium,
                            tables[rows.ProvenanceIndexes.ElementAtOrDefault(row)],
                            string.Join("; ", warnings[row]))));
    }

    public void Write(XLWorkbook book)
    {
        var basis = book.AddWorksheet("Basis");
        basis.Put(
            1,
            "The policy and basis of every sheet. Each figure is the first stage's yearly premium, unrounded.");
        (string Name, string Value)[] defaults =
            [("basis.method", "udd"), ("premium.frequency", "1"), ("benefits[0].death_timing", "end-of-year")];
        var stated = _grid.Axes.Select(axis => (Name: axis.Path, Value: Listed(axis)))
            .Concat(Facts.Of(_grid.Template.Policy)).Concat(defaults).DistinctBy(fact => fact.Name);
        foreach (var (i, (name, value)) in stated.Index())
        {
            basis.Put(HeaderRow + i, name, value);
        }

        basis.Column(1).Width = 36;
        foreach (var (i, cells) in _cells.Chunk(CellsInSheet).Index())
        {
            var at = _grid.LabelsOf(i * CellsInSheet)[.._down];
            var name = string.Concat($"{i + 1} {string.Join(' ', at)}".Take(LongestSheetName)
                .Select(c => char.IsAsciiLetterOrDigit(c) || c is '.' or '-' ? c : ' '));
            var sheet = book.AddWorksheet(name.Trim());
            var tables = string.Join("; ", cells.Select(cell => cell.Tables).OfType<string>().Distinct());
            sheet.Put(
                1,
                $"Yearly premium{string.Concat(at.Select((label, k) => $", {_grid.Axes[k].Name} {label}"))} ({tables})");
            WriteMatrix(sheet, cells, i * CellsInSheet);
        }

        static string Listed(GridAxis axis) => axis.Count <= MostValuesListed
            ? string.Join(", ", Enumerable.Range(0, axis.Count).Select(axis.Label))
            : $"{axis.Count} values, from {axis.Label(0)} to {axis.Label(axis.Count - 1)}";
    }

    private void WriteMatrix(IXLWorksheet sheet, Cell[] cells, int first)
    {
        var (down, across, row) = (_grid.Axes[_down], _grid.Axes[^1], HeaderRow);
        sheet.Put(row, down == across
            ? [down.Name, "premium"]
            : [$"{down.Name} \\ {across.Name}", .. Enumerable.Range(0, _across).Select(across.Label)]);
        foreach (var (i, line) in cells.Chunk(_across).Index())
        {
            sheet.Put(++row, [down.Label(i), .. line.Select(cell => cell.Premium ?? (object)"-")]);
        }

        var figures = sheet.Range(HeaderRow, 2, row++, _across + 1).Style;
        (figures.NumberFormat.Format, figures.Alignment.Horizontal) = ("#,##0.0000", XLAlignmentHorizontalValues.Right);
        sheet.Range(HeaderRow, 1, HeaderRow, _across + 1).Style.AsHeading();
        sheet.Range(HeaderRow, 1, row, 1).Style.Alignment.Horizontal = XLAlignmentHorizontalValues.Left;
        sheet.ColumnWidth = 14;
        sheet.SheetView.Freeze(HeaderRow, 1);
        foreach (var (i, cell) in cells.Index().Where(each => each.Item.Note.Length > 0))
        {
            sheet.Put(++row, $"at {string.Join(", ", _grid.LabelsOf(first + i)[_down..])}", cell.Note);
        }
    }

    private readonly record struct Cell(double? Premium, string? Tables, string Note);
}
