namespace PremiumGrid.Files.Spreadsheets;

/// <summary>One sheet. Its rows can be read once, and only until the next sheet is asked for.</summary>
/// <param name="Name">As on its tab.</param>
/// <param name="IsHidden">Whether its tab is hidden.</param>
/// <param name="DayZero">The date that the serial number 0 stands for.</param>
/// <param name="Rows">Those that hold something.</param>
internal sealed record Worksheet(string Name, bool IsHidden, DateOnly DayZero, IEnumerable<SheetRow> Rows);

/// <summary>A row's number, from 1, and its cells up to the last that holds something.</summary>
internal readonly record struct SheetRow(int Line, Cell[] Cells)
{
    public const int MostColumns = 16_384;

    public static SheetRow Of(int line, List<Cell> cells)
    {
        var kept = new Cell[cells.FindLastIndex(cell => !cell.IsEmpty) + 1];
        cells.CopyTo(0, kept, 0, kept.Length);
        return new(line, kept);
    }

    /// <summary>Puts a cell in its column, after empty ones if need be.</summary>
    public static void Place(List<Cell> cells, int column, Cell cell)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(column, MostColumns);
        while (cells.Count <= column)
        {
            cells.Add(Cell.Empty);
        }

        cells[column] = cell;
    }
}
