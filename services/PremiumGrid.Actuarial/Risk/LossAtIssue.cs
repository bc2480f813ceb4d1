using PremiumGrid.Actuarial.Legs;
using PremiumGrid.Actuarial.Policies;
using PremiumGrid.Actuarial.Premiums;
using PremiumGrid.Actuarial.Reserves;
using PremiumGrid.Actuarial.Valuation;

namespace PremiumGrid.Actuarial.Risk;

/// <summary>The present value at issue of benefits and expenses less premiums, as a random variable.</summary>
/// <remarks>
/// For each set of living lives it carries the chance of the set and the first two moments of the loss so far. Within a
/// year these are divided by the living lives' survival, which makes each life's density the constant q, so they are
/// smooth between payment dates and are integrated there by Gauss's rule.
/// </remarks>
public sealed class LossAtIssue
{
    private const int Points = Quadrature.Points;

    /// <summary>Row k integrates up to node k, and the last row over the whole interval.</summary>
    private static readonly double[][] Integrals =
    [
        .. Quadrature.Nodes.Select(Quadrature.WeightsUpTo),
        Quadrature.Weights,
    ];

    private readonly Basis _basis;
    private readonly Moments[] _states;
    private readonly Moments[,] _atNodes;
    private Leg[] _legs = [];
    private int _year;
    private double _discount = 1;

    private LossAtIssue(Basis basis)
    {
        _basis = basis;
        _states = new Moments[1 << basis.Lives.Length];
        _atNodes = new Moments[_states.Length, Points];
        _states[^1] = new(1, 0, 0);
    }

    /// <summary>Its standard deviation, with deaths uniform in each life's year.</summary>
    /// <param name="quote">The policy as priced.</param>
    /// <exception cref="RefusalException">There are too many lives and payment dates.</exception>
    public static double StandardDeviation(Quote quote) => StandardDeviation(quote, null);

    /// <summary>Its standard deviation with the premiums that are in force.</summary>
    /// <param name="quote">The policy as priced.</param>
    /// <param name="stagePremiums">The yearly premium of each stage; null for those solved.</param>
    /// <exception cref="RefusalException">
    /// There are too many lives and payment dates, or the premiums are not one amount for each stage.
    /// </exception>
    public static double StandardDeviation(Quote quote, IReadOnlyList<double>? stagePremiums)
    {
        var issued = quote.Issued(stagePremiums);
        States.CheckWork(issued, "risk", costOfDate: 2);
        var legs = Liability.Gross(issued);
        var loss = new LossAtIssue(quote.Basis);
        for (var year = 0; year < Math.Min(issued.CoverEnd, quote.Basis.Horizon); year++)
        {
            loss.Live(year, legs);
        }

        var total = loss._states.Aggregate((sum, state) => sum + state);
        return Math.Sqrt(Math.Max(0, total.Second - (total.First * total.First)));
    }

    private void Live(int year, Leg[] legs)
    {
        (_year, _legs) = (year, [.. legs.Where(leg => leg.Years.Contains(year))]);
        foreach (var leg in _legs.Where(leg => leg.IsCertain && leg.Years.From == year))
        {
            Pay(
                leg.Status,
                leg.Amount.Fixed * _discount * new YearlyValuer(_basis).Value(leg, year, _states.Length - 1));
        }

        var dates = _legs.SelectMany(leg => Enumerable.Range(0, leg.Frequency).Select(j => (double)j / leg.Frequency))
            .Append(0).Append(1).Distinct().Order().ToArray();
        for (var k = 0; k < dates.Length; k++)
        {
            foreach (var leg in _legs.Where(leg => FallsDue(leg, dates[k])))
            {
                Pay(leg.Status, leg.Amount.Fixed * leg.ShapeIn(year) / leg.Frequency * DiscountTo(dates[k]));
            }

            if (k + 1 < dates.Length)
            {
                Die(dates[k], dates[k + 1]);
            }
        }

        _discount = DiscountTo(1);
        for (var alive = 0; alive < _states.Length; alive++)
        {
            for (var life = 0; life < _basis.Lives.Length; life++)
            {
                _states[alive] *= 1 - (((alive >> life) & 1) * _basis.Lives[life].Rate(year));
            }
        }
    }

    private static bool FallsDue(Leg leg, double date) => leg.Kind switch
    {
        LegKind.Endowment => date == 1,
        LegKind.AnnuityDue or LegKind.AnnuityImmediate =>
            date != (leg.InArrears ? 0 : 1) && Math.Round(date * leg.Frequency) / leg.Frequency == date,
        _ => false,
    };

    private void Pay(Status status, double value)
    {
        for (var alive = 0; alive < _states.Length; alive++)
        {
            _states[alive] = status.Holds(alive) ? _states[alive].Plus(value) : _states[alive];
        }
    }

    /// <summary>
    /// Moves through an interval with no payment date inside it, from larger sets of lives to smaller.
    /// </summary>
    private void Die(double from, double to)
    {
        var discounts = Quadrature.Nodes.Select(node => DiscountTo(from + (node * (to - from)))).ToArray();
        var atEnd = DiscountTo(1);
        Span<Moments> inflow = stackalloc Moments[Points];
        for (var alive = _states.Length - 1; alive >= 0; alive--)
        {
            inflow.Clear();
            for (var life = 0; life < _basis.Lives.Length; life++)
            {
                var before = alive | (1 << life);
                if (before != alive)
                {
                    var (atOnce, atYearEnd) = Claims(before, life, (from + to) / 2);
                    var density = _basis.Lives[life].Rate(_year) * (to - from);
                    for (var k = 0; k < Points; k++)
                    {
                        inflow[k] += _atNodes[before, k].Plus((atOnce * discounts[k]) + (atYearEnd * atEnd)) * density;
                    }
                }
            }

            for (var k = 0; k < Points; k++)
            {
                _atNodes[alive, k] = _states[alive] + Integrate(inflow, Integrals[k]);
            }

            _states[alive] += Integrate(inflow, Integrals[Points]);
        }
    }

    private (double AtOnce, double AtYearEnd) Claims(int before, int life, double time)
    {
        var (atOnce, atYearEnd) = (0.0, 0.0);
        foreach (ref readonly var leg in _legs.AsSpan())
        {
            if (leg.PaysOnDeath && (leg.Cause == life || leg.Cause == Leg.AnyCause)
                && leg.Status.Holds(before) && !leg.Status.Holds(before ^ (1 << life)))
            {
                var share =
                    leg.Kind == LegKind.InstalmentRefund ? Math.Ceiling(time * leg.Frequency) / leg.Frequency : 1;
                (leg.Timing == DeathTiming.Immediate ? ref atOnce : ref atYearEnd) +=
                    leg.Amount.Fixed * leg.ShapeIn(_year) * share;
            }
        }

        return (atOnce, atYearEnd);
    }

    private double DiscountTo(double time) => _discount * Math.Pow(1 + _basis.Interest.Rate(_year), -time);

    private static Moments Integrate(ReadOnlySpan<Moments> values, double[] weights)
    {
        var sum = default(Moments);
        for (var k = 0; k < Points; k++)
        {
            sum += values[k] * weights[k];
        }

        return sum;
    }

    /// <summary>P(set), E[loss; set] and E[loss²; set].</summary>
    private readonly record struct Moments(double Chance, double First, double Second)
    {
        public static Moments operator +(Moments a, Moments b) =>
            new(a.Chance + b.Chance, a.First + b.First, a.Second + b.Second);

        public static Moments operator *(Moments a, double factor) =>
            new(a.Chance * factor, a.First * factor, a.Second * factor);

        public Moments Plus(double loss) =>
            new(Chance, First + (loss * Chance), Second + (loss * ((2 * First) + (loss * Chance))));
    }
}
