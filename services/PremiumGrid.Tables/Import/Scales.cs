using PremiumGrid.Contracts.Tables.V1;

namespace PremiumGrid.Tables.Import;

/// <summary>Turns rates of improvement into a scale's content.</summary>
internal static class Scales
{
    public static CreateTableRequest ByAge(Point[] rates)
    {
        var points = Fractions(rates);
        var rows = points.Select(point => new ScaleRow { Rates = { point.Value!.Value } });
        return new() { FirstAge = points[0].Age, Rates = new() { ScaleRows = { rows } } };
    }

    public static CreateTableRequest ByYear(IEnumerable<(int Year, Point[] Rates)> given)
    {
        // A last column such as "2035+" may repeat its year.
        var years = given.DistinctBy(year => year.Year).OrderBy(year => year.Year).ToList();
        var columns = years.ConvertAll(year => Fractions(year.Rates));
        var first = columns[0];
        if (years[^1].Year - years[0].Year != years.Count - 1
            || columns.Exists(column => column[0].Age != first[0].Age || column.Length != first.Length))
        {
            throw Candidate.Refuse($"the scale lacks some years; give a rate for every age and year");
        }

        var rows = first.Select((_, i) => new ScaleRow { Rates = { columns.Select(column => column[i].Value!.Value) } });
        return new() { FirstAge = first[0].Age, Rates = new() { FirstYear = years[0].Year, ScaleRows = { rows } } };
    }

    private static Point[] Fractions(Point[] rates)
    {
        var points = Series.Consecutive(rates);
        return Array.Find(points, point => !(Math.Abs(point.Value!.Value) < 1)) is { Value: not null } bad
            ? throw Candidate.Refuse(
                $"the improvement at {bad.Where} is {bad.Value}, outside -1 to 1; if it is per cent, give --per 100")
            : points;
    }
}
