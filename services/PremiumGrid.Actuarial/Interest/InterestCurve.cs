namespace PremiumGrid.Actuarial.Interest;

/// <summary>
/// Effective yearly rates of interest by policy year. Within a year the force of interest is constant.
/// </summary>
public sealed class InterestCurve
{
    private readonly double[] _forwards;

    private InterestCurve(double[] forwards, bool isFlat)
    {
        _forwards = forwards;
        FlatRate = isFlat ? forwards[0] : null;
    }

    /// <summary>The rate, when one rate was given for all years.</summary>
    internal double? FlatRate { get; }

    /// <summary>One rate for all years.</summary>
    /// <param name="rate">A fraction above -0.1 and below 1.</param>
    /// <exception cref="RefusalException">The rate is out of range.</exception>
    public static InterestCurve Flat(double rate)
    {
        var problems = new Problems();
        problems.Rate("interest_rate", rate);
        problems.ThrowIfAny();
        return new([rate], isFlat: true);
    }

    /// <summary>Rates for policy years 1, 2, 3…. The last continues.</summary>
    /// <param name="rates">Fractions above -0.1 and below 1.</param>
    /// <exception cref="RefusalException">A rate is out of range.</exception>
    public static InterestCurve FromForwardRates(IEnumerable<double> rates) =>
        new(Checked("forward_rates", rates), isFlat: false);

    /// <summary>Rates for terms of 1, 2, 3… years. The last spot rate continues.</summary>
    /// <param name="rates">Fractions above -0.1 and below 1.</param>
    /// <exception cref="RefusalException">A rate, or a forward rate that they imply, is out of range.</exception>
    public static InterestCurve FromSpotRates(IEnumerable<double> rates)
    {
        var spots = Checked("spot_rates", rates);
        double[] forwards = [.. spots, spots[^1]];
        for (var t = 1; t < spots.Length; t++)
        {
            forwards[t] = ((1 + spots[t]) * Math.Pow((1 + spots[t]) / (1 + spots[t - 1]), t)) - 1;
            if (!(Math.Abs(forwards[t]) < 1 && forwards[t] > -0.5))
            {
                throw new RefusalException(
                    "spot_rates",
                    $"they imply {forwards[t]:P1} in year {t + 1}; give a curve with forward rates from -50% to 100%");
            }
        }

        return new(forwards, isFlat: false);
    }

    /// <summary>The rate for the year that starts at an anniversary.</summary>
    internal double Rate(int year) => _forwards[Math.Min(year, _forwards.Length - 1)];

    internal InterestCurve Shifted(double shift) =>
        new([.. _forwards.Select(rate => rate + shift)], FlatRate is not null);

    private static double[] Checked(string field, IEnumerable<double> given)
    {
        double[] rates = [.. given];
        var problems = new Problems();
        problems.Length(field, rates.Length, 1, Limits.MaxYears);
        problems.EachRate(field, rates);
        problems.ThrowIfAny();
        return rates;
    }
}
