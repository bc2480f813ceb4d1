using System.Text.RegularExpressions;
using PremiumGrid.Actuarial;

namespace PremiumGrid.Tables.Import;

/// <summary>
/// One of an XTbML file's tables: for each key of its first axis, the figures along its second, if it has one.
/// </summary>
internal sealed partial record SoaPart(
    string Description,
    string[] Axes,
    List<(int Key, SortedDictionary<int, double?> Values)> Rows)
{
    public bool IsByAgeAlone => Rows.All(row => row.Values.Count <= 1);

    /// <summary>By its keys, since some files have the names of their axes the wrong way round.</summary>
    public bool IsByYear => Rows is [var (_, first), ..] && first.Keys.FirstOrDefault() >= Limits.FirstCalendarYear;

    public bool HasRowsByAge => Rows.Count > 0
        && (IsByYear ? Axes.DefaultIfEmpty("age").Any(Age().IsMatch) : Age().IsMatch(Axes.FirstOrDefault() ?? "age"));

    /// <summary>Those of the second axis, in order.</summary>
    public IEnumerable<int> Keys => Rows.SelectMany(row => row.Values.Keys).Distinct().Order();

    public Point[] Points =>
        [.. Rows.Select(row => new Point(row.Key, row.Values.Values.FirstOrDefault(), $"key {row.Key}"))];

    public Point[] Column(int key) =>
        [.. Rows.Select(row => new Point(row.Key, row.Values.GetValueOrDefault(key), $"keys {row.Key} and {key}"))];

    /// <summary>The part with its axes exchanged, if its rows are years.</summary>
    public SoaPart WithAgesFirst()
    {
        if (IsByAgeAlone || Rows.Exists(row => row.Key < Limits.FirstCalendarYear) || Keys.Max() > Limits.Lifetime)
        {
            return this;
        }

        if (Rows.DistinctBy(row => row.Key).Count() < Rows.Count || Keys.Min() < 0)
        {
            throw Candidate.Refuse($"it repeats a year or has an age below 0; give one row for each year");
        }

        var rows = Keys.Select(age => (age, new SortedDictionary<int, double?>(
            Rows.ToDictionary(row => row.Key, row => row.Values.GetValueOrDefault(age)))));
        return this with { Rows = [.. rows] };
    }

    [GeneratedRegex(@"\bage", RegexOptions.IgnoreCase)]
    private static partial Regex Age();
}
