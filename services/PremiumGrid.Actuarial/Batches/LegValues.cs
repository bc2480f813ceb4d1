using PremiumGrid.Actuarial.Legs;
using PremiumGrid.Actuarial.Policies;
using PremiumGrid.Actuarial.Reserves;
using PremiumGrid.Actuarial.Valuation;

namespace PremiumGrid.Actuarial.Batches;

/// <summary>
/// The value of legs on one basis at any time, for an amount of 1. Each leg's value at every anniversary is kept, for
/// all the cells that have such a leg, so that only the rest of the current year is worked out for a row.
/// </summary>
internal sealed class LegValues(Basis basis)
{
    /// <summary>With more lives than this, a table for every set of them would cost more than it saves.</summary>
    private const int MostLives = 4;

    private readonly Dictionary<Leg, double[]> _tables = [];
    private readonly PolicyYear _policyYear = new(basis);
    private readonly int _states = (1 << basis.Lives.Length) - 1;

    /// <summary>The chance of each set of lives at the next anniversary.</summary>
    private readonly double[] _next = new double[basis.Lives.Length <= MostLives ? 1 << basis.Lives.Length : 0];
    private double _time;
    private int _alive;
    private ByLife _chances;

    /// <summary>Commission, tax and the fee fall due with the premium, and share its value in the year.</summary>
    private (Payments Payments, double Value)? _last;

    public Basis Basis => basis;

    public long Bytes { get; private set; } = 400;

    /// <summary>For each leg, its value by anniversary and set of living lives; null if it is summed each time.</summary>
    public double[]?[] TablesOf(ReadOnlySpan<Leg> legs)
    {
        var tables = new double[]?[legs.Length];
        for (var i = 0; i < legs.Length; i++)
        {
            tables[i] = legs[i].IsCertain || _next.Length == 0 ? null : TableOf(legs[i]);
        }

        return tables;
    }

    /// <summary>Turns to a time at which just these lives are alive.</summary>
    public void MoveTo(double time, int alive)
    {
        _time = time;
        _alive = alive;
        _last = null;
        var year = (int)time;
        if (time > year && _next.Length > 0)
        {
            _chances = YearlyValuer.Chances(alive);
            _policyYear.MoveTo(year, time - year);
            Array.Clear(_next);
            _next[alive] = 1;
            States.Advance(_next, _policyYear.Rates);
        }
    }

    public double Of(in Leg leg, double[]? table)
    {
        var year = (int)_time;
        if (table is null)
        {
            return new YearlyValuer(basis).Value(leg, _time, _alive);
        }

        if (year >= leg.Years.To || !leg.Status.Holds(_alive))
        {
            return 0;
        }

        if (_time == year)
        {
            return At(table, year, _alive);
        }

        var later = 0.0;
        for (var alive = 1; alive < _next.Length; alive++)
        {
            later += _next[alive] * At(table, year + 1, alive);
        }

        var thisYear = year >= leg.Years.From ? leg.ShapeIn(year) * RestOfYear(leg) : 0;
        return thisYear + (_policyYear.Discount * later);
    }

    private double RestOfYear(in Leg leg)
    {
        var payments = new Payments(leg.Kind, leg.Status, leg.Frequency, leg.Timing, leg.Cause);
        if (_last is not { } last || last.Payments != payments)
        {
            last = (payments, _policyYear.Value(leg, _chances));
            _last = last;
        }

        return last.Value;
    }

    private double At(double[] table, int year, int alive)
    {
        var index = (year * _states) + alive - 1;
        return index < table.Length ? table[index] : 0;
    }

    private double[] TableOf(in Leg leg)
    {
        var unit = leg with { Amount = new(1, 0), Item = default, Benefit = 0, IsDeduction = false };
        if (_tables.TryGetValue(unit, out var table))
        {
            return table;
        }

        var years = Math.Min(unit.Years.To, basis.Horizon);
        var reserves = new ReserveTable([unit], basis, years);
        table = new double[years * _states];
        for (var index = 0; index < table.Length; index++)
        {
            table[index] = reserves[index / _states, (index % _states) + 1];
        }

        Bytes += 150 + (table.Length * 8L);
        _tables[unit] = table;
        return table;
    }

    /// <summary>All that a leg's value within one year depends on.</summary>
    private readonly record struct Payments(LegKind Kind, Status Status, int Frequency, DeathTiming Timing, int Cause);
}
