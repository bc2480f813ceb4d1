using PremiumGrid.Contracts.Tables.V1;
using PremiumGrid.Tables.Review;

namespace PremiumGrid.Tables.Import;

/// <summary>Turns figures by age into a table's content, refusing what is not one-year mortality.</summary>
internal static class Series
{
    /// <summary>No table of deaths has half its rates up to age 50 above this; tables of ratios do.</summary>
    private const double GreatestYoungRate = 0.25;

    /// <summary>
    /// Refuses a cell that cannot be read, unless the table has ended before it, and notes any marks.
    /// </summary>
    public static void CheckCells(Point[] points, Reading? reading = null)
    {
        var last = Array.FindLastIndex(points, point => point.Value is not null);
        var hasEnded = last > 0 && points[last].Value is 0 or 1 && points[last - 1].Value is not null;
        if (Array.Find(hasEnded ? points[..last] : points, point => point.Fault is not null).Fault is { } fault)
        {
            throw Candidate.Refuse($"{fault}; correct the cell, or remove the row");
        }

        if (Array.FindAll(points, point => point is { Value: not null, Text.Length: > 0 }) is [var first, ..] marked)
        {
            reading?.Note($"figures read without their marks: {marked.Length}, such as '{first.Text}' at {first.Where}");
        }
    }

    /// <summary>Without the blanks at either end.</summary>
    public static Point[] Consecutive(Point[] given, Reading? reading = null)
    {
        CheckCells(given, reading);
        var first = Array.FindIndex(given, point => point.Value is not null);
        if (first < 0)
        {
            throw Candidate.Refuse($"it has no figures; check the sheet and the column");
        }

        var points = given[first..(Array.FindLastIndex(given, point => point.Value is not null) + 1)];
        var jumps = points.Zip(points.Skip(1)).Where(pair => pair.Second.Age != pair.First.Age + 1).ToList();
        if (jumps is [var (before, after), ..])
        {
            var cause = after.Age == before.Age ? "an age is repeated"
                : jumps.Count * 2 >= points.Length - 1 ? "the ages are grouped"
                : "there is a gap in the ages";
            throw Candidate.Refuse(
                $"{cause}: {after.Age} follows {before.Age} at {after.Where}; give one row for each age");
        }

        foreach (var blank in points.Where(point => point.Value is null))
        {
            throw Candidate.Refuse($"age {blank.Age} has no figure at {blank.Where}; a blank is not 0, so fill it in");
        }

        if (given.Length > points.Length)
        {
            var words = given.Where(point => point is { Value: null, Text.Length: > 0 }).Select(point => point.Text);
            var quoted = string.Concat(words.Distinct().Take(3).Select(word => $", '{word}'"));
            reading?.Note($"rows at its ends with no figure: {given.Length - points.Length}{quoted}");
        }

        return points;
    }

    /// <summary>Whether figures fall from a round number, after any zeros that stand before they start.</summary>
    public static bool AreSurvivors(List<double> figures, bool mayLackRadix)
    {
        var values = figures.SkipWhile(value => value == 0).ToList();
        if (values.Count == 0)
        {
            return false;
        }

        var falls = values.Zip(values.Skip(1)).Count(pair => pair.Second <= pair.First) >= 0.95 * (values.Count - 1);
        var startsAtRadix = values[0] >= 100 ? values[0] % 100 == 0 : values[0] == 1 && values.Exists(v => v % 1 != 0);
        var diesOut = mayLackRadix && values[0] > 1000 && values[^1] < 1;
        return falls && values[0] > values[^1] && (startsAtRadix || diesOut);
    }

    public static CreateTableRequest Survivors(Point[] given, Reading reading)
    {
        var all = Consecutive(given, reading);
        var points = all[Math.Max(0, Array.FindIndex(all, point => point.Value != 0))..];
        foreach (var (_, rise) in points.Zip(points.Skip(1)).Where(pair => pair.Second.Value > pair.First.Value))
        {
            throw Candidate.Refuse($"the survivors rise at age {rise.Age} ({rise.Where}); they can only fall");
        }

        reading.Note("read as survivors");
        if (points.Length < all.Length)
        {
            reading.Note($"dropped the zeros before they start at age {points[0].Age}");
        }

        return new()
        {
            FirstAge = points[0].Age,
            Survivors = new() { Lx = { points.Select(point => point.Value!.Value) } },
        };
    }

    public static CreateTableRequest Rates(Point[] given, Reading reading)
    {
        var points = Consecutive(given, reading);
        if (points is [_, .., { IsInterval: true } open])
        {
            reading.Note($"dropped the open interval from age {open.Age}, which is not a one-year rate");
            points = points[..^1];
        }

        foreach (var bad in points.Where(point => !(point.Value is >= 0 and <= 1)))
        {
            var curve = Units.CurveOf(points);
            var remedy = bad.Value < 0 || (curve.CanBeJudged && curve.Level(0.5) < 10) ? "correct it" : UnitRemedy(curve);
            throw Candidate.Refuse($"the rate at age {bad.Age} ({bad.Where}) is {bad.Value}, outside 0 to 1; {remedy}");
        }

        List<double> rates = [.. points.Select(point => point.Value!.Value)];
        var kept = reading.IsOurs ? rates : WithoutPadding(rates);
        if (kept.Count < rates.Count)
        {
            reading.Note(
                $"dropped {rates.Count - kept.Count} rows of padding after age {points[0].Age + kept.Count - 1}");
        }

        var isVouchedFor = reading.IsBelieved || reading.Accepted.Contains(DoubtKind.Shape);
        if (!isVouchedFor && !CouldBeMortality(points[0].Age, kept))
        {
            var curve = Units.CurveOf(points);
            var remedy = curve.Level(0.25) > 10 && curve.Rates[^1].Rate > curve.Rates[0].Rate
                ? UnitRemedy(curve)
                : "to be believed, say what they are with --column and --holds";
            throw Candidate.Refuse(
                $"it is not mortality: its rates are too high at young ages, or do not rise with age; {remedy}");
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

    private static string UnitRemedy(Curve curve)
    {
        var per = CurveTests.LikelyUnit(curve);
        return $"if the rates are per {per}, give --per {per}";
    }
}
