namespace PremiumGrid.Tables.Import.Sheets;

/// <summary>
/// Finds a first or last row whose age cannot be read, by figures that go on from the table's, so that it is refused
/// and not taken for a heading or a footnote.
/// </summary>
internal static class Strays
{
    /// <summary>How far one age's figure may be from the next's.</summary>
    private const double Near = 3;

    /// <summary>The same for the first year of life.</summary>
    private const double NearInInfancy = 200;

    /// <summary>Adds any such row to the part of the block that it would belong to.</summary>
    public static void Add(AgeBlock block, IEnumerable<List<AgeRow>> parts, HashSet<int> taken)
    {
        var (top, bottom) = (parts.MinBy(part => part[0].Row)!, parts.MaxBy(part => part[^1].Row)!);
        var (first, last) = (top[0], bottom[^1]);
        if (first.Age > 0 && Beside(block, first, -1, taken) is { } before && Precedes(block, before, first))
        {
            top.Insert(0, new(before, first.Age - 1, IsStray: true));
        }

        if (Beside(block, last, 1, taken) is not { } after)
        {
            return;
        }

        var label = block.Grid[after, block.AgeColumn];
        if (!AgeLabels.IsSummary(label) && Follows(block, after, last))
        {
            bottom.Add(new(after, last.Age + 1, IsStray: true));
        }
        else if (label.Length > 0)
        {
            block.Notes.Add($"left out '{label}' at {block.Grid.Where(after, block.AgeColumn)}, after the last age");
        }
    }

    /// <summary>The next row with anything in it, if it has figures and is no table's row or heading.</summary>
    private static int? Beside(AgeBlock block, AgeRow end, int step, HashSet<int> taken)
    {
        var grid = block.Grid;
        var row = end.Row + step;
        while (row >= 0 && row < grid.Height && block.IsTitle(row) && grid[row, block.AgeColumn].Length == 0)
        {
            row += step;
        }

        if (row < 0 || row >= grid.Height || taken.Contains(row) || Headings.NamesAge(grid[row, block.AgeColumn]))
        {
            return null;
        }

        var figures = block.Columns.Where(column => grid.Figure(row, column) is not null).ToList();
        var areYears = figures.TrueForAll(column =>
            Headings.Year(grid[row, column]) is not null && grid[row, column] != grid[end.Row, column]);
        return areYears || grid.NumbersColumns(row) ? null : row;
    }

    private static bool Precedes(AgeBlock block, int row, AgeRow first)
    {
        var mayBeInfants = first.Age == 1 || block.Grid[row, block.AgeColumn].Any(char.IsDigit);
        return Pairs(block, row, first).Any(pair => pair.Stray % 1 == 0
            ? pair.Stray > pair.Known && pair.Stray < 2 * pair.Known && pair.Known >= 100
            : pair.Stray > pair.Known / Near && pair.Stray < pair.Known * (mayBeInfants ? NearInInfancy : Near));
    }

    private static bool Follows(AgeBlock block, int row, AgeRow last)
    {
        // With no label, a whole number is more likely the heading of the next table's column.
        var isLabelled = block.Grid[row, block.AgeColumn].Length > 0;
        return Pairs(block, row, last).Any(pair => isLabelled
            ? pair.Stray is 0 or 1 || (pair.Stray > 0 && pair.Stray <= Near * pair.Known)
            : pair.Stray % 1 != 0 && pair.Stray > pair.Known / Near && pair.Stray < pair.Known * Near);
    }

    private static IEnumerable<(double Stray, double Known)> Pairs(AgeBlock block, int row, AgeRow known) =>
        from column in block.Columns
        let stray = block.Grid.Figure(row, column)
        let figure = block.Grid.Figure(known.Row, column)
        where stray is not null && figure is not null
        select (stray.Value, figure.Value);
}
