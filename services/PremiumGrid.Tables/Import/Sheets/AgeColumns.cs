namespace PremiumGrid.Tables.Import.Sheets;

/// <summary>Finds the columns of a sheet that hold ages.</summary>
internal static class AgeColumns
{
    private const int MostRowsAbove = 50;

    /// <summary>Across the top, a few rising numbers are more often the numbers of columns than ages.</summary>
    private const int FewestAcross = 10;

    public static List<int> In(Grid grid, string letter)
    {
        var all = Enumerable.Range(0, grid.Width);
        if (letter.Length > 0)
        {
            return [.. all.Where(column => grid.Id(column).Equals(letter, StringComparison.OrdinalIgnoreCase))];
        }

        bool Headed(int column) => Heads(grid, column, Headings.NamesAge);
        var tallies = all.Where(column => !Heads(grid, column, Headings.NamesDurationColumn))
            .Select(column => Tally.Of(grid, column))
            .Where(tally => !grid.IsTurned || tally.Steps >= FewestAcross || Headed(tally.Column))
            .ToList();
        var columns = tallies.Where(tally => tally.Rises(withRepeats: false)).Select(tally => tally.Column).ToList();

        // Where an age has several rows, another column may count within each age.
        var repeating = tallies.Where(tally => tally.Rises(withRepeats: true) && !tally.Rises(withRepeats: false))
            .Select(tally => tally.Column)
            .ToList();
        if (repeating.Exists(Headed) && !columns.Exists(Headed))
        {
            return repeating.FindAll(Headed);
        }

        if (columns.Count == 0)
        {
            return [.. repeating.Take(1)];
        }

        // A table's last age may be all that is left for its last panel.
        var last = tallies.Find(tally => tally.Column == columns[^1]);
        columns.AddRange(tallies
            .Where(tally => tally.Column > last.Column && tally.Numbers == 1 && tally.Oldest == last.Oldest + 1)
            .Select(tally => tally.Column)
            .Where(Headed));

        // Of two such columns side by side, one numbers the rows or repeats the age. A heading tells which.
        bool LosesToRight(int column) => columns.Contains(column + 1) && (Headed(column + 1) || !Headed(column));
        bool LosesToLeft(int column) => columns.Contains(column - 1) && Headed(column - 1) && !Headed(column);
        return columns.FindAll(column => !LosesToRight(column) && !LosesToLeft(column));
    }

    /// <summary>Whether a cell near the top of a column passes a test.</summary>
    public static bool Heads(Grid grid, int column, Func<string, bool> test) =>
        Enumerable.Range(0, Math.Min(grid.Height, MostRowsAbove))
            .Any(row => grid[row, column] is { Length: > 0 } cell && test(cell));

    /// <summary>How a column's cells go on from one to the next.</summary>
    private readonly record struct Tally(int Column, int Numbers, int Ages, int Oldest, int Steps, int Repeats)
    {
        public static Tally Of(Grid grid, int column)
        {
            var (numbers, ages) = (0, new List<int>());
            for (var row = 0; row < grid.Height; row++)
            {
                var age = AgeLabels.Age(grid[row, column]);
                numbers += age is not null || grid.Number(row, column) is not null ? 1 : 0;
                ages.AddRange(age is null ? [] : [age.Value]);
            }

            var changes = ages.Zip(ages.Skip(1), (age, next) => next - age).ToList();
            var (steps, repeats) = (changes.Count(change => change is 1 or 5), changes.Count(change => change == 0));
            return new(column, numbers, ages.Count, ages.DefaultIfEmpty().Max(), steps, repeats);
        }

        /// <summary>
        /// Whether nearly all its numbers are ages that go up by one, or by five in an abridged table.
        /// </summary>
        public bool Rises(bool withRepeats)
        {
            var passed = withRepeats ? Repeats : 0;
            return Steps > 0 && Steps + 2 >= 0.8 * (Numbers - passed) && Steps * 2 >= Ages - passed - 1;
        }
    }
}
