using PremiumGrid.Actuarial.Legs;
using PremiumGrid.Actuarial.Policies;

namespace PremiumGrid.Actuarial.Valuation;

/// <summary>
/// Values one year of a leg, or the rest of a year, on any status. Each life is alive at the start with a given chance:
/// 0 or 1 for a known state, or its survival from an earlier date.
/// </summary>
internal sealed class PolicyYear(Basis basis)
{
    /// <summary>
    /// A payment this close to a valuation date is on it, so that 10.25 or 10 + 1/12 find their instalment.
    /// </summary>
    private const double DateTolerance = 1e-9;

    private readonly int _count = basis.Lives.Length;
    private ByLife _rates;
    private double _interest = double.NaN;
    private double _start;
    private double _force;
    private int _year;

    /// <summary>The value of 1 at the end of the year.</summary>
    public double Discount { get; private set; }

    /// <summary>Each life's chance of dying in what is left of the year.</summary>
    public ReadOnlySpan<double> Rates => ((ReadOnlySpan<double>)_rates)[.._count];

    /// <summary>
    /// Turns to the year that starts at an anniversary, of which a part <paramref name="start"/> has passed.
    /// </summary>
    public void MoveTo(int year, double start = 0)
    {
        var lives = basis.Lives;
        for (var i = 0; i < lives.Length; i++)
        {
            _rates[i] = lives[i].Rate(year);
        }

        for (var i = 0; start > 0 && i < lives.Length; i++)
        {
            var q = _rates[i];
            _rates[i] = basis.Method == Method.ConstantForce
                ? 1 - Math.Pow(1 - q, 1 - start)
                : (1 - start) * q / (1 - (start * q));
        }

        var interest = basis.Interest.Rate(year);
        if (interest != _interest || start != _start)
        {
            (_interest, _start, _force) = (interest, start, Math.Log(1 + interest));
            Discount = start == 0 ? 1 / (1 + interest) : DiscountTo(1);
        }

        _year = year;
    }

    /// <summary>The value of this year's payments, for an amount of 1. A certain leg is taken to be running.</summary>
    public double Value(in Leg leg, ReadOnlySpan<double> alive) => leg.Kind switch
    {
        LegKind.Endowment => Discount * Holds(leg.Status, alive, 1),
        LegKind.Assurance => Failure(leg, alive, 0),
        LegKind.InstalmentRefund => Refund(leg, alive),
        _ when !leg.IsCertain && leg.Frequency > 1 && _start == 0
            && basis.Method is Method.Woolhouse2 or Method.Woolhouse3 => Woolhouse(leg, alive),
        _ => Instalments(leg, alive),
    };

    private double Instalments(in Leg leg, ReadOnlySpan<double> alive)
    {
        var m = leg.Frequency;
        var first = leg.InArrears
            ? (int)Math.Floor((_start + DateTolerance) * m) + 1
            : (int)Math.Ceiling((_start - DateTolerance) * m);
        var constantForce = basis.Method == Method.ConstantForce;
        var sum = 0.0;
        for (var j = first; j < m + (leg.InArrears ? 1 : 0); j++)
        {
            var part = PartAt((double)j / m);
            sum += DiscountTo(part) * (leg.IsCertain ? 1 : Holds(leg.Status, alive, part, constantForce));
        }

        return sum / m;
    }

    /// <summary>
    /// E(0) − (m−1)/2m·(E(0) − E(1)) − (m²−1)/12m²·(E(0)(δ+μ) − E(1)(δ+μ)), which telescopes over the years.
    /// </summary>
    private double Woolhouse(in Leg leg, ReadOnlySpan<double> alive)
    {
        double m = leg.Frequency;
        var atEnd = Surviving(alive, 1, constantForce: false);
        var atStart = leg.Status.Chance(alive);
        var fall = atStart - (Discount * leg.Status.Chance(atEnd));
        var value = atStart - ((leg.InArrears ? m + 1 : m - 1) / (2 * m) * fall);
        if (basis.Method == Method.Woolhouse2)
        {
            return value;
        }

        var dying = FailureRate(leg.Status, alive, _year) - (Discount * FailureRate(leg.Status, atEnd, _year + 1));
        return value - (((m * m) - 1) / (12 * m * m) * ((_force * fall) + dying));
    }

    /// <summary>
    /// The status's chance times its force of failure: each life's force, where its death would end it.
    /// </summary>
    private double FailureRate(Status status, ReadOnlySpan<double> alive, int year)
    {
        var (rate, holds) = (0.0, status.Chance(alive));
        for (var i = 0; i < _count; i++)
        {
            var without = Surviving(alive, 0, constantForce: false);
            without[i] = 0;
            rate += basis.Lives[i].Force(year) * (holds - status.Chance(without));
        }

        return rate;
    }

    private double Refund(in Leg leg, ReadOnlySpan<double> alive)
    {
        var sum = 0.0;
        for (var j = 0; j < leg.Frequency; j++)
        {
            sum += Failure(leg, alive, PartAt((double)j / leg.Frequency));
        }

        return sum / leg.Frequency;
    }

    /// <summary>The value of 1 on a failure after a part of the period, with deaths uniform.</summary>
    private double Failure(in Leg leg, ReadOnlySpan<double> alive, double from)
    {
        var immediate = leg.Timing == DeathTiming.Immediate;
        if (leg.Cause != Leg.AnyCause)
        {
            var sum = 0.0;
            for (var k = 0; k < Quadrature.Points; k++)
            {
                var part = from + ((1 - from) * Quadrature.Nodes[k]);
                var others = Surviving(alive, part, constantForce: false);
                others[leg.Cause] = 1;
                sum += Quadrature.Weights[k] * (immediate ? DiscountTo(part) : Discount) * leg.Status.Chance(others);
            }

            return sum * (1 - from) * alive[leg.Cause] * _rates[leg.Cause];
        }

        // Paying at once is paying at the end, plus interest for as long as the status has failed.
        var before = Holds(leg.Status, alive, from);
        var value = Discount * (before - Holds(leg.Status, alive, 1));
        for (var k = 0; immediate && k < Quadrature.Points; k++)
        {
            var part = from + ((1 - from) * Quadrature.Nodes[k]);
            var years = Quadrature.Weights[k] * (1 - from) * (1 - _start);
            value += _force * years * DiscountTo(part) * (before - Holds(leg.Status, alive, part));
        }

        return Math.Max(0, value);
    }

    /// <summary>A time in the year, as a part of what is left of it.</summary>
    private double PartAt(double time) => Math.Max(0, (time - _start) / (1 - _start));

    private double DiscountTo(double part) => part == 0 ? 1 : Math.Exp(-_force * part * (1 - _start));

    private double Holds(Status status, ReadOnlySpan<double> alive, double part, bool constantForce = false)
    {
        if (part == 0)
        {
            return status.Chance(alive);
        }

        var surviving = Surviving(alive, part, constantForce);
        return status.Chance(surviving);
    }

    private ByLife Surviving(ReadOnlySpan<double> alive, double part, bool constantForce)
    {
        var surviving = default(ByLife);
        for (var i = 0; i < _count; i++)
        {
            surviving[i] = alive[i] * (constantForce ? Math.Pow(1 - _rates[i], part) : 1 - (part * _rates[i]));
        }

        return surviving;
    }
}
