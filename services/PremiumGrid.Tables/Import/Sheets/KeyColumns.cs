namespace PremiumGrid.Tables.Import.Sheets;

/// <summary>
/// Parts a run that has several rows for each age by the columns that tell them apart, such as the sex.
/// </summary>
internal static class KeyColumns
{
    /// <summary>The run alone, with no keys, when no age repeats or nothing tells the repeats apart.</summary>
    public static List<(List<AgeRow> Rows, int[] Keys)> Split(
        Grid grid,
        int ageColumn,
        int[] beside,
        List<AgeRow> run,
        int? durationColumn)
    {
        var rows = WithAgesFilledDown(grid, ageColumn, beside, run);
        var ages = rows.CountBy(at => at.Age).ToList();
        if (rows.Count < 1.4 * ages.Count)
        {
            return [(run, [])];
        }

        var mostInAge = ages.Max(age => age.Value);
        int[] keys = [.. beside.Where(IsKey)];
        var parts = rows.GroupBy(at => string.Join('\n', keys.Select(column => grid[at.Row, column]))).ToList();
        return keys.Length == 0 ? [(run, [])] : parts.ConvertAll(part => (part.ToList(), keys));

        // A key takes a few values, each of them once or so in every age. A flag that changes with age does not.
        bool IsKey(int column)
        {
            var values = rows.CountBy(at => grid[at.Row, column]).ToList();
            return values.Count > 1
                && values.Count <= mostInAge
                && (column == durationColumn || values.TrueForAll(value => value.Key.Length > 0))
                && rows.TrueForAll(at => grid.Figure(at.Row, column) % 1 is null or 0)
                && rows.DistinctBy(at => (at.Age, grid[at.Row, column])).Count() >= 0.4 * ages.Count * values.Count
                && rows.DistinctBy(at => (at.Age, grid[at.Row, column])).Count() >= 1.4 * ages.Count;
        }
    }

    /// <summary>An age may be typed once for its rows, or stand in a merged cell.</summary>
    private static List<AgeRow> WithAgesFilledDown(Grid grid, int ageColumn, int[] beside, List<AgeRow> run)
    {
        var rows = new List<AgeRow>();
        foreach (var at in run)
        {
            rows.Add(at);
            for (var row = at.Row + 1; row < grid.Height && GoesOn(row); row++)
            {
                rows.Add(at with { Row = row });
            }
        }

        return rows;

        bool GoesOn(int row) =>
            grid[row, ageColumn].Length == 0 && beside.Any(column => grid.Figure(row, column) is not null);
    }
}
