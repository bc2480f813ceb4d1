using PremiumGrid.Contracts.Tables.V1;

namespace PremiumGrid.Tables.Import;

/// <summary>One figure against an age; null for a blank, which is never 0.</summary>
/// <param name="Age">The age.</param>
/// <param name="Value">The figure.</param>
/// <param name="Where">Its row or key, for messages.</param>
/// <param name="IsOpenInterval">Whether the row is for this age and over.</param>
internal readonly record struct Point(int Age, double? Value, string Where, bool IsOpenInterval = false);

/// <summary>Turns figures by age into a table's content, refusing what is not one-year mortality.</summary>
internal static class Series
{
    /// <summary>No table of deaths has half its rates up to age 50 above this; tables of ratios do.</summary>
    private const double GreatestYoungRate = 0.25;

    /// <summary>Without the blanks at either end.</summary>
    public static Point[] Consecutive(IEnumerable<Point> given)
    {
        Point[] points =
        [
            .. given.SkipWhile(point => point.Value is null)
                .Reverse()
                .SkipWhile(point => point.Value is null)
                .Reverse(),
        ];
        if (points.Length == 0)
        {
            throw Candidate.Refuse($"it has no figures; check the sheet and the column");
        }

        var jumps = points.Zip(points.Skip(1)).Where(pair => pair.Second.Age != pair.First.Age + 1).ToList();
        if (jumps is [var (before, after), ..])
        {
            var cause = jumps.Count * 2 >= points.Length - 1 ? "the ages are grouped" : "there is a gap in the ages";
            throw Candidate.Refuse(
                $"{cause}: {after.Age} follows {before.Age} at {after.Where}; give a row for each age");
        }

        return Array.FindIndex(points, point => point.Value is null) is >= 0 and var blank
            ? throw Candidate.Refuse(
                $"age {points[blank].Age} has no figure at {points[blank].Where}; a blank is not 0, so fill it in")
            : points;
    }

    public static CreateTableRequest Survivors(IEnumerable<Point> given, List<string> notes)
    {
        var points = Consecutive(given);
        if (points.Zip(points.Skip(1)).FirstOrDefault(pair => pair.Second.Value > pair.First.Value).Second is
            { Value: not null } rise)
        {
            throw Candidate.Refuse($"the survivors rise at age {rise.Age} ({rise.Where}); they can only fall");
        }

        notes.Add("read as survivors");
        return new()
        {
            FirstAge = points[0].Age,
            Survivors = new() { Lx = { points.Select(point => point.Value!.Value) } },
        };
    }

    public static CreateTableRequest Rates(IEnumerable<Point> given, List<string> notes, bool isTrusted = false)
    {
        var points = Consecutive(given).ToList();
        if (points is [_, .., { IsOpenInterval: true } open])
        {
            notes.Add($"dropped the open interval from age {open.Age}, which is not a one-year rate");
            points.RemoveAt(points.Count - 1);
        }

        if (points.Find(point => !(point.Value is >= 0 and <= 1)) is { Value: not null } bad)
        {
            throw Candidate.Refuse(
                $"the rate at age {bad.Age} ({bad.Where}) is {bad.Value}, outside 0 to 1; if it is per mille, set per to 1000");
        }

        var rates = points.ConvertAll(point => point.Value!.Value);
        var kept = isTrusted ? rates : WithoutPadding(rates);
        if (kept.Count < rates.Count)
        {
            notes.Add($"dropped {rates.Count - kept.Count} rows of padding after age {points[0].Age + kept.Count - 1}");
        }

        if (!isTrusted && !CouldBeMortality(points[0].Age, kept))
        {
            throw Candidate.Refuse(
                $"it is not mortality: its rates are too high at young ages, or do not rise with age");
        }

        return new() { FirstAge = points[0].Age, Rates = new() { Qx = { kept } } };
    }

    /// <summary>Up to the last rate that is not a trailing 0, or a repeat of the closing 1.</summary>
    public static List<double> WithoutPadding(List<double> rates)
    {
        var kept = rates[..(rates.FindLastIndex(rate => rate is not (0 or 1)) + 1)];
        return rates.Count > kept.Count && rates[kept.Count] == 1 ? [.. kept, 1] : kept;
    }

    public static bool CouldBeMortality(int firstAge, List<double> rates)
    {
        var young = rates.Take(Math.Max(0, 51 - firstAge)).Order().ToList();
        var adult = rates.Skip(Math.Max(0, 30 - firstAge)).Where(rate => rate < 1).ToList();
        return rates.Count > 0
            && (young.Count < 10 || young[young.Count / 2] <= GreatestYoungRate)
            && (adult.Count < 30 || adult[^10..].Average() > adult[..10].Average());
    }
}
