using ClosedXML.Excel;
using PremiumGrid.Cli.Output;
using PremiumGrid.Cli.Policies;

namespace PremiumGrid.Cli.Portfolios;

/// <summary>Writes a grid as an xlsx workbook. Every cell is a number or text, never a formula.</summary>
internal static class RateBook
{
    private const int MostCells = 500_000;
    private const int MostSheets = 1000;
    private const int MostColumns = 16_000;
    private const int LongestSheetName = 31;
    private const int LongestText = 32_000;
    private const int HeaderRow = 3;

    public static void CheckSize(GridAxis[] axes)
    {
        var cells = axes.Aggregate(1.0, (product, axis) => product * axis.Count);
        if (cells > MostCells || cells / Matrix.CellsIn(axes) > MostSheets || (axes.Length > 1 && axes[^1].Count > MostColumns))
        {
            throw new InputException(
                "workbook", $"a rate book holds {MostCells:N0} cells, {MostSheets:N0} sheets and {MostColumns:N0} columns; use --format csv");
        }
    }

    public static void Write(string path, List<(PolicyColumn Column, string Text)> flags, IEnumerable<Matrix> matrices)
    {
        using var book = new XLWorkbook();
        var basis = book.AddWorksheet("Basis");
        Put(basis, 1, ["The policy and basis of every sheet. Each figure is the first stage's yearly premium, unrounded."]);
        var stated = flags.Select(flag => (flag.Column.Name, flag.Text))
            .UnionBy([("method", "udd"), ("frequency", "1"), ("death_timing", "end-of-year")], setting => setting.Item1);
        foreach (var (i, (name, text)) in stated.Index())
        {
            Put(basis, HeaderRow + i, [name, text]);
        }

        basis.Column(1).Width = 24;
        foreach (var (i, matrix) in matrices.Index())
        {
            var name = string.Concat($"{i + 1} {matrix.Label}".Select(c => char.IsAsciiLetterOrDigit(c) || c is '.' or '-' ? c : ' '));
            AddSheet(book.AddWorksheet(name[..Math.Min(name.Length, LongestSheetName)].Trim()), matrix);
        }

        using var file = File.Create(path);
        book.SaveAs(file);
    }

    private static void AddSheet(IXLWorksheet sheet, Matrix matrix)
    {
        Put(sheet, 1, [matrix.Title]);
        Put(sheet, HeaderRow, matrix.Header);
        foreach (var (i, row) in matrix.Rows.Concat([[]]).Concat(matrix.Notes.Select(note => new object?[] { note })).Index())
        {
            Put(sheet, HeaderRow + 1 + i, row);
        }

        var figures = sheet.Range(HeaderRow, 2, HeaderRow + matrix.Rows.Length, matrix.Header.Length).Style;
        (figures.NumberFormat.Format, figures.Alignment.Horizontal) = ("#,##0.0000", XLAlignmentHorizontalValues.Right);
        (sheet.Row(HeaderRow).Style.Font.Bold, sheet.ColumnWidth) = (true, 14);
        sheet.SheetView.Freeze(HeaderRow, 1);
    }

    private static void Put(IXLWorksheet sheet, int row, IEnumerable<object?> cells)
    {
        foreach (var (i, cell) in cells.Index())
        {
            var text = Sheet.Printable(cell as string ?? "");
            sheet.Cell(row, i + 1).Value = cell is double number ? number : text[..Math.Min(text.Length, LongestText)];
        }
    }
}
