using PremiumGrid.Actuarial;
using PremiumGrid.Contracts.Tables.V1;
using PremiumGrid.Hosting;

namespace PremiumGrid.Tables.Review;

/// <summary>Compares a table's figures with what human mortality can be.</summary>
internal static class Reviewer
{
    /// <summary>No population's mortality has fallen, or risen, so fast at most ages.</summary>
    private const double FastestImprovement = 0.15;

    private static readonly (DoubtKind Kind, Func<Curve, Suspicion?> Run)[] OfCurves =
    [
        (DoubtKind.Unit, CurveTests.Unit),
        (DoubtKind.Shape, CurveTests.Shape),
        (DoubtKind.Outlier, CurveTests.Outlier),
    ];

    public static void CheckAccepted(Problems problems, IEnumerable<DoubtKind> accepted)
    {
        foreach (var kind in accepted.Where(kind => kind == default || !Enum.IsDefined(kind)).Take(1))
        {
            problems.Add("accepted_doubts", $"{(int)kind} is not a kind of doubt; give one such as DOUBT_KIND_UNIT");
        }
    }

    /// <summary>What to store with a version.</summary>
    public static TableReview Review(IEnumerable<Suspicion> suspicions, IEnumerable<DoubtKind> accepted)
    {
        var review = new TableReview { AcceptedDoubts = { accepted.Distinct().Order() } };
        var standing = suspicions.DistinctBy(each => each.Kind).Where(each => !review.AcceptedDoubts.Contains(each.Kind));
        review.Doubts.Add(standing.Select(each => each.ToDoubt()));
        return review;
    }

    public static IEnumerable<Suspicion> Suspicions(Table table) =>
        Tests(table).Select(test => test.Found).OfType<Suspicion>();

    /// <summary>Every test's result, with the doubts that only the reading of its file could raise.</summary>
    public static ReviewTableResponse Report(Table table)
    {
        var review = table.Review ?? new();
        var results = Tests(table).ToDictionary(test => test.Kind, test => test.Found?.ToDoubt());
        foreach (var doubt in review.Doubts)
        {
            results[doubt.Kind] = results.GetValueOrDefault(doubt.Kind) ?? doubt;
        }

        var ordered = results.OrderBy(result => result.Key).Select(result => new ReviewResult
        {
            Kind = result.Key,
            Doubt = result.Value,
            Accepted = result.Value is not null && review.AcceptedDoubts.Contains(result.Key),
        });
        return new() { Version = table.Version, Results = { ordered } };
    }

    /// <summary>The tests that apply to the table, each with what it found.</summary>
    private static IEnumerable<(DoubtKind Kind, Suspicion? Found)> Tests(Table table)
    {
        if (table.Kind == TableKind.ImprovementScale)
        {
            yield return (DoubtKind.Unit, ScaleUnit(table));
            yield break;
        }

        var curves = Curves(table).Where(each => each.Curve.CanBeJudged).ToList();
        foreach (var (kind, run) in curves.Count > 0 ? OfCurves : [])
        {
            var found = curves.Select(each => Placed(run(each.Curve), each.Place));
            yield return (kind, found.FirstOrDefault(suspicion => suspicion is not null));
        }

        if (!double.IsNaN(SelectEnd.Jump(table.FirstAge, table.Rates)))
        {
            yield return (DoubtKind.SelectEnd, SelectEnd.Test(table));
            yield return (DoubtKind.SelectKey, SelectEnd.TestKey(table));
        }

        if (table is { Source: not null, Kind: TableKind.Aggregate, End: TableEnd.Complete, LastAge: < 20 })
        {
            yield return (DoubtKind.FewAges, new(
                DoubtKind.FewAges,
                $"nobody in it lives past age {table.LastAge}, as if a column of checks was taken for rates",
                CurveTests.NameTheColumn));
        }
    }

    private static IEnumerable<(string Place, Curve Curve)> Curves(Table table) => table.Kind == TableKind.Generational
        ? table.Rates.Years.Select(year => ($"for {year.Year}, ", new Curve(year.FirstAge, year.GivenRates())))
        : [("", new Curve(table.FirstAge, table.Rates.Qx.Take(table.LastGivenAge + 1 - table.FirstAge)))];

    private static Suspicion? Placed(Suspicion? found, string place) =>
        found is null ? null : found with { Facts = $"{place}{found.Facts}" };

    private static Suspicion? ScaleUnit(Table table)
    {
        var sizes = table.Rates.ScaleRows.SelectMany(row => row.Rates).Where(rate => rate != 0).Select(Math.Abs);
        var median = Curve.Quantile(sizes, 0.5);
        return median > FastestImprovement
            ? new(
                DoubtKind.Unit,
                $"it changes mortality by about {100 * median:F0}% a year, where 1% or 2% is usual",
                "import it with --per 100 or, for factors such as 0.98, give 1 less each")
            {
                IsGrave = true,
            }
            : null;
    }
}
