using PremiumGrid.Actuarial.Legs;
using PremiumGrid.Actuarial.Valuation;

namespace PremiumGrid.Actuarial.Reserves;

/// <summary>
/// The value of some legs at every anniversary and for every set of living lives, by backward recursion.
/// </summary>
internal sealed class ReserveTable
{
    private readonly double[] _values;
    private readonly int _states;
    private readonly Leg[] _legs;
    private readonly Basis _basis;

    public ReserveTable(Leg[] legs, Basis basis, int years)
    {
        _legs = legs;
        _basis = basis;
        _states = 1 << basis.Lives.Length;
        _values = new double[(years + 1) * _states];
        var policyYear = new PolicyYear(basis);
        for (var year = years - 1; year >= 0; year--)
        {
            policyYear.MoveTo(year);
            var values = _values.AsSpan(year * _states, _states);
            _values.AsSpan((year + 1) * _states, _states).CopyTo(values);
            States.Expect(values, policyYear.Rates);
            foreach (ref var value in values)
            {
                value *= policyYear.Discount;
            }

            foreach (ref readonly var leg in legs.AsSpan())
            {
                if (leg.IsCertain ? leg.Years.From == year : leg.Years.Contains(year))
                {
                    Add(values, leg, policyYear, year);
                }
            }
        }
    }

    /// <summary>Without maturities on that day, and without guarantees that began earlier.</summary>
    public double this[int year, int alive] => _values[(year * _states) + alive];

    /// <summary>What is left at an anniversary of a guarantee that began earlier.</summary>
    public double Running(in Leg leg, int year) =>
        leg.IsCertain && year > leg.Years.From ? leg.Amount.Fixed * new YearlyValuer(_basis).Value(leg, year, 0) : 0;

    /// <summary>With every guarantee that began earlier taken to be running.</summary>
    public double WithGuarantees(int year, int alive) => this[year, alive] + _legs.Sum(leg => Running(leg, year));

    private void Add(Span<double> values, in Leg leg, PolicyYear policyYear, int year)
    {
        var wholeGuarantee = leg.IsCertain ? new YearlyValuer(_basis).Value(leg, year, values.Length - 1) : 0;
        for (var alive = 0; alive < values.Length; alive++)
        {
            if (leg.Status.Holds(alive))
            {
                var chances = YearlyValuer.Chances(alive);
                var unit = leg.IsCertain ? wholeGuarantee : leg.ShapeIn(year) * policyYear.Value(leg, chances);
                values[alive] += leg.Amount.Fixed * unit;
            }
        }
    }
}
