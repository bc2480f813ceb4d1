using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using PremiumGrid.Actuarial.Legs;
using PremiumGrid.Actuarial.Policies;

namespace PremiumGrid.Actuarial.Valuation;

/// <summary>
/// A level leg is worth a weighted sum of the falls in D, N, M and M(both) over its years. With deaths uniform, a part
/// s of a year is survived by (l − s·d)(l′ − s·d′), so the weights are the moments of s under v^s.
/// </summary>
internal readonly struct ColumnWeights
{
    public const int D = 0;
    public const int N = 1;
    public const int M = 2;
    public const int Both = 3;

    private const int Monthly = 12;

    private readonly double _accumulation;

    /// <summary>(1 + i)·∫v^s ds, which is i/δ.</summary>
    private readonly double _mean;

    /// <summary>(1 + i)·∫(1 − 2s)·v^s ds.</summary>
    private readonly double _tilt;

    /// <summary>Most instalments are monthly, so their weights under uniform deaths are worked out once.</summary>
    private readonly Vector256<double> _monthly;

    public ColumnWeights(double interest)
    {
        _accumulation = 1 + interest;
        for (var k = 0; k < Quadrature.Points; k++)
        {
            var accumulated = Quadrature.Weights[k] * Math.Pow(_accumulation, 1 - Quadrature.Nodes[k]);
            _mean += accumulated;
            _tilt += accumulated * (1 - (2 * Quadrature.Nodes[k]));
        }

        _monthly = Uniform(Monthly);
    }

    /// <summary>Applies weights to the fall in the columns. Rounding may not make a value negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Apply(Vector256<double> weights, Vector256<double> from, Vector256<double> to)
    {
        var value = Vector256.Dot(weights, from - to);
        return value > 0 ? value : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<double> For(in Leg leg, Method method)
    {
        if (leg.Kind != LegKind.Assurance)
        {
            var due = leg.Frequency == 1 ? Vector256.Create(0, 1.0, 0, 0) : Instalments(leg.Frequency, method);
            return leg.InArrears ? due - Vector256.Create(1.0 / leg.Frequency, 0, 0, 0) : due;
        }

        return leg.Timing == DeathTiming.EndOfYear
            ? Vector256.Create(0, 0, 1.0, 0)
            : Vector256.Create(0, 0, _mean, leg.Cause == Leg.AnyCause ? _tilt : _tilt / 2);
    }

    private Vector256<double> Instalments(int frequency, Method method)
    {
        if (method == Method.Woolhouse2)
        {
            return Vector256.Create(-(frequency - 1.0) / (2 * frequency), 1, 0, 0);
        }

        return frequency == Monthly ? _monthly : Uniform(frequency);
    }

    private Vector256<double> Uniform(int frequency)
    {
        var step = Math.Pow(_accumulation, -1.0 / frequency);
        var (value, level, linear, square) = (1.0 / frequency, 0.0, 0.0, 0.0);
        for (var j = 0; j < frequency; j++)
        {
            var s = (double)j / frequency;
            level += value;
            linear += value * s;
            square += value * s * s;
            value *= step;
        }

        return Vector256.Create(0, level, -_accumulation * linear, _accumulation * (square - linear));
    }
}
