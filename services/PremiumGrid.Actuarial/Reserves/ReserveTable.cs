using PremiumGrid.Actuarial.Legs;
using PremiumGrid.Actuarial.Valuation;

namespace PremiumGrid.Actuarial.Reserves;

/// <summary>
/// The value of some legs at every anniversary and for every set of living lives, by backward recursion.
/// </summary>
internal sealed class ReserveTable
{
    private readonly double[][] _values;
    private readonly Leg[] _legs;
    private readonly YearlyValuer _valuer;

    public ReserveTable(Leg[] legs, Basis basis, int years)
    {
        (_legs, _valuer) = (legs, new YearlyValuer(basis));
        _values = new double[years + 1][];
        _values[years] = new double[1 << basis.Lives.Length];
        var policyYear = new PolicyYear(basis);
        for (var year = years - 1; year >= 0; year--)
        {
            policyYear.MoveTo(year);
            double[] values = [.. _values[year + 1]];
            States.Expect(values, policyYear.Rates);
            for (var alive = 0; alive < values.Length; alive++)
            {
                values[alive] *= policyYear.Discount;
            }

            foreach (var leg in legs.Where(leg => leg.IsCertain ? leg.Years.From == year : leg.Years.Contains(year)))
            {
                Add(values, leg, policyYear, year);
            }

            _values[year] = values;
        }
    }

    /// <summary>Without maturities on that day, and without guarantees that began earlier.</summary>
    public double this[int year, int alive] => _values[year][alive];

    /// <summary>What is left at an anniversary of a guarantee that began earlier.</summary>
    public double Running(in Leg leg, int year) =>
        leg.IsCertain && year > leg.Years.From ? leg.Amount.Fixed * _valuer.Value(leg, year, 0) : 0;

    /// <summary>With every guarantee that began earlier taken to be running.</summary>
    public double WithGuarantees(int year, int alive) => this[year, alive] + _legs.Sum(leg => Running(leg, year));

    private void Add(double[] values, in Leg leg, PolicyYear policyYear, int year)
    {
        var wholeGuarantee = leg.IsCertain ? _valuer.Value(leg, year, values.Length - 1) : 0;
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
