using PremiumGrid.Actuarial.Legs;

namespace PremiumGrid.Actuarial.Reserves;

/// <summary>The figures of a <see cref="PolicyValue"/>.</summary>
internal readonly record struct ValueFigures(double Reserve, double SurrenderValue, double? PaidUpSum);

/// <summary>What a policy value at one time is added up from.</summary>
internal struct ValueParts(ValuationOptions options, double duration, int alive)
{
    /// <summary>Without the maturities of that day.</summary>
    public double Reserve;

    public PaidUpCost PaidUp = new(options.PaidUpMethod);

    private double _maturingBenefits;
    private double _maturing;

    /// <summary>A value on the day of a maturity still includes it, and no charge is taken from it.</summary>
    public void AddIfMaturing(in Leg leg, double amount)
    {
        if (leg.Kind == LegKind.Endowment && leg.Years.To == duration && leg.Status.Holds(alive))
        {
            _maturing += amount;
            _maturingBenefits += leg.Role == Role.Benefit ? amount : 0;
        }
    }

    public readonly ValueFigures Figures(double sum)
    {
        var surrender = options.SurrenderValue(Reserve, duration);
        return new(Reserve + _maturing, surrender + _maturingBenefits, PaidUp.SumBought(sum, Reserve, surrender));
    }
}
