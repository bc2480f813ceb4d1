using System.Globalization;
using System.Text.RegularExpressions;
using PremiumGrid.Files;

namespace PremiumGrid.Tables.Import;

/// <summary>
/// A run of rows with rising ages in one column, the columns of figures beside it, and the rows that head it.
/// </summary>
internal sealed partial record AgeBlock(
    CellSheet Sheet,
    int AgeColumn,
    int[] Columns,
    List<(int Row, int Age)> Ages,
    int[] HeadRows)
{
    private const int MostHeadRows = 12;

    /// <summary>
    /// What sets this block apart in a stack: the cells left of its ages, such as a year, or its title.
    /// </summary>
    public string Key { get; init; } = "";

    public string Title =>
        string.Join(' ', HeadRows.Where(IsTitle).SelectMany(row => Sheet.Rows[row]).Where(cell => cell.Length > 0));

    public static string Letter(int column) =>
        (column < 26 ? "" : Letter((column / 26) - 1)) + (char)('A' + (column % 26));

    public static IEnumerable<AgeBlock> In(CellSheet sheet, string ageLetter)
    {
        var width = sheet.Rows.Select(row => row.Length).DefaultIfEmpty().Max();
        var columns = Enumerable.Range(0, width)
            .Where(column =>
                ageLetter.Length > 0
                    ? Letter(column).Equals(ageLetter, StringComparison.OrdinalIgnoreCase)
                    : HoldsAges(sheet, column))
            .ToList();

        // Of two such columns side by side, one numbers the rows or repeats the age. A heading tells which;
        // else it is the left.
        bool Headed(int column) =>
            Enumerable.Range(0, sheet.Rows.Count).Take(50).Any(row => AgeHeading().IsMatch(sheet[row, column]));
        bool LosesToRight(int column) => columns.Contains(column + 1) && (Headed(column + 1) || !Headed(column));
        bool LosesToLeft(int column) => columns.Contains(column - 1) && Headed(column - 1) && !Headed(column);
        var ages = columns.FindAll(column => !LosesToRight(column) && !LosesToLeft(column));
        return ages.SelectMany(
            (column, i) => Down(sheet, column, i + 1 < ages.Count ? ages[i + 1] : width, isFirst: i == 0));
    }

    /// <summary>
    /// A column's headings from the bottom up: its own cells, or with those of a group that starts to its left.
    /// </summary>
    public string[] Headings(int column, bool spanning) =>
    [
        .. HeadRows.Where(row => !IsTitle(row)).Reverse()
            .Select(row => Columns.Where(c => c == column || (spanning && c < column)).Reverse()
                .Select(c => Sheet[row, c]).FirstOrDefault(cell => cell.Length > 0))
            .OfType<string>(),
    ];

    public Point[] Points(int column) =>
    [
        .. Ages.Select(at => new Point(
            at.Age,
            Sheet.Number(at.Row, column),
            $"row {at.Row + 1}, column {Letter(column)}",
            OpenInterval().IsMatch(Sheet[at.Row, AgeColumn]))),
    ];

    private bool IsTitle(int row) => Columns.All(column => Sheet[row, column].Length == 0);

    private static IEnumerable<AgeBlock> Down(CellSheet sheet, int column, int end, bool isFirst)
    {
        // Figures stand to the right of their ages, unless the only ages are in the last column.
        int[] columns =
        [
            .. isFirst && column == end - 1
                ? Enumerable.Range(0, column)
                : Enumerable.Range(column + 1, end - column - 1),
        ];
        var runs = new List<List<(int Row, int Age)>>();
        for (var row = 0; row < sheet.Rows.Count; row++)
        {
            // A footnote may start with a number, but has no figure in its row.
            if (Age(sheet[row, column]) is { } age && columns.Append(column).Any(c => sheet.Number(row, c) is not null))
            {
                runs.AddRange(runs.Count == 0 || age < runs[^1][^1].Age ? [[]] : []);
                runs[^1].Add((row, age));
            }
        }

        var (above, heads) = (0, Array.Empty<int>());
        foreach (var run in runs.Where(run => run.Count > 1))
        {
            int[] between =
            [
                .. Enumerable.Range(above, run[0].Row - above)
                    .Where(row => sheet.Rows[row].Any(cell => cell.Length > 0))
                    .TakeLast(MostHeadRows),
            ];
            var block = new AgeBlock(sheet, column, columns, run, between);

            // A later block with no headings of its own has those of the block above.
            heads = between.All(block.IsTitle) ? [.. heads.Where(row => !block.IsTitle(row)), .. between] : between;
            var keys = Enumerable.Range(0, isFirst ? end : 0)
                .Where(c => c < column || sheet.Number(run[0].Row, c) is null or >= 1600 and <= 2400)
                .Where(c => c != column && run.All(at => sheet[at.Row, c] == sheet[run[0].Row, c]))
                .Select(c => sheet[run[0].Row, c]);
            var key = string.Join(' ', keys.Distinct()).Trim();
            yield return block with { HeadRows = heads, Key = key.Length > 0 || runs.Count == 1 ? key : block.Title };
            above = run[^1].Row + 1;
        }
    }

    /// <summary>
    /// Whether nearly all of a column's numbers are ages that go up by one, or by five in an abridged table.
    /// </summary>
    private static bool HoldsAges(CellSheet sheet, int column)
    {
        var cells = Enumerable.Range(0, sheet.Rows.Count)
            .Select(row => (Age: Age(sheet[row, column]), IsNumber: sheet.Number(row, column) is not null)).ToList();
        var ages = cells.Select(cell => cell.Age).OfType<int>().ToList();
        var steps = ages.Zip(ages.Skip(1), (age, next) => next - age).Count(step => step is 1 or 5);
        return steps > 0
            && steps + 2 >= 0.8 * cells.Count(cell => cell.Age is not null || cell.IsNumber)
            && steps * 2 >= ages.Count - 1;
    }

    private static int? Age(string cell) =>
        cell.Length <= 40
        && AgeLabel().Match(cell) is { Success: true } match
        && int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture)
            is <= Actuarial.Limits.MaxAge + 1
                and var age
            ? age
            : null;

    [GeneratedRegex(
        @"^(?:[≤≥]|[<>]=|age)?\s*([0-9]{1,3})(?:[.,]0+)?(?:\s*[-–—]\s*[0-9]{1,3})?\s*[^0-9.,%/]*\.?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex AgeLabel();

    [GeneratedRegex(
        @"[+≥>]|[-–]$|over|older|above|more|mais|m[aá]s|plus|mehr|älter|ouder|oltre|più|이상|以上|[wω]$",
        RegexOptions.IgnoreCase)]
    private static partial Regex OpenInterval();

    [GeneratedRegex(@"^(x|[aâ]ge|alter|edad|idade|età|leeftijd)\b", RegexOptions.IgnoreCase)]
    private static partial Regex AgeHeading();
}
