namespace PremiumGrid.Tables.Review;

/// <summary>Rates by age, without the 1 that closes a table, measured against a middling table.</summary>
internal sealed class Curve
{
    /// <summary>Infants, and ages above this, vary too much from table to table to judge by.</summary>
    public const int OldestJudged = 95;

    /// <summary>Fewer rates than this could be anything.</summary>
    private const int FewestAges = 10;

    public Curve(int firstAge, IEnumerable<double> rates)
    {
        Rates = [.. rates.Select((rate, i) => (firstAge + i, rate)).Where(point => point.rate != 1)];
        Judged = Rates.FindAll(point => point.Age is >= 1 and <= OldestJudged);
    }

    public List<(int Age, double Rate)> Rates { get; }

    public List<(int Age, double Rate)> Judged { get; }

    /// <summary>One rate for every age is an assumption that somebody chose, not a measurement.</summary>
    public bool CanBeJudged => Judged.Count >= FewestAges && Judged.Exists(point => point.Rate != Judged[0].Rate);

    /// <summary>0.0005 + 0.00002·1.105^x, which is close to the median of the Society of Actuaries' tables.</summary>
    public static double Usual(int age) => 0.0005 + (0.00002 * Math.Pow(1.105, age));

    /// <summary>The value with this share of the others below it; NaN when there are none.</summary>
    public static double Quantile(IEnumerable<double> values, double share)
    {
        var sorted = values.Order().ToList();
        return sorted.Count == 0 ? double.NaN : sorted[(int)(share * (sorted.Count - 1))];
    }

    /// <summary>A quantile of the rates above 0, each as a multiple of the usual rate.</summary>
    public double Level(double share, int fromAge = 0) => Quantile(
        Judged.Where(point => point.Rate > 0 && point.Age >= fromAge).Select(point => point.Rate / Usual(point.Age)),
        share);

    /// <summary>A rate that shows the level, beside the usual one.</summary>
    public string Example(int nearAge = 60)
    {
        var (age, rate) = Judged.Where(point => point.Rate > 0).MinBy(point => Math.Abs(point.Age - nearAge));
        return FormattableString.Invariant($"{rate:G4} at age {age}, where about {Usual(age):G1} is usual");
    }
}
