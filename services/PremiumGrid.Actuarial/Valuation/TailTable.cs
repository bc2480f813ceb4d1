using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using PremiumGrid.Actuarial.Columns;

namespace PremiumGrid.Actuarial.Valuation;

/// <summary>A status's columns at each anniversary, as one vector (D, N, M, M of both dying) over D at issue.</summary>
internal interface ITails
{
    Vector256<double> At(int year);
}

/// <summary>
/// Commutation columns laid out for valuing: a vector (D, N, M, M of both dying) for each age, then zeros.
/// </summary>
internal sealed class TailTable
{
    private readonly (double[] First, double[] Second)? _survivorship;
    private readonly Vector256<double>[]?[] _byCause = new Vector256<double>[2][];

    public TailTable(SingleLifeColumns columns, double interest)
        : this(columns.FirstAge, columns.D, columns.N, columns.M, null, interest)
    {
    }

    public TailTable(JointLifeColumns columns, double interest)
        : this(columns.FirstAge, columns.D, columns.N, columns.M, columns.MBoth, interest)
    {
        _survivorship = (columns.MFirst, columns.MSecond);
    }

    private TailTable(int firstAge, double[] d, double[] n, double[] m, double[]? both, double interest)
    {
        FirstAge = firstAge;
        Weights = new ColumnWeights(interest);
        Rows = new Vector256<double>[d.Length + 1];
        for (var i = 0; i < d.Length; i++)
        {
            Rows[i] = Vector256.Create(d[i], n[i], m[i], both?[i] ?? 0);
        }
    }

    public int FirstAge { get; }

    public Vector256<double>[] Rows { get; }

    public ColumnWeights Weights { get; }

    /// <summary>The joint rows with M¹ of the first or the second life in place of M.</summary>
    public Vector256<double>[] RowsOnDeathOf(int life) => _byCause[life] ??= WithM(life);

    private Vector256<double>[] WithM(int life)
    {
        var m = life == 0 ? _survivorship!.Value.First : _survivorship!.Value.Second;
        return [.. Rows.Select((row, i) => row.WithElement(ColumnWeights.M, i < m.Length ? m[i] : 0))];
    }
}

/// <summary>One life or joint lives, from an age.</summary>
internal readonly struct Tails(Vector256<double>[] rows, int start) : ITails
{
    /// <summary>Below this D has underflowed, or a rating has left nobody to reach the age.</summary>
    private const double LeastD = 1e-250;

    /// <summary>
    /// Above this N/D, which takes deeply negative interest, a difference of tail sums loses too many digits.
    /// </summary>
    private const double GreatestAnnuity = 2e4;

    private readonly double _scale = 1 / rows[start][ColumnWeights.D];

    public bool IsAccurate => Raw(0)[ColumnWeights.D] > LeastD && At(0)[ColumnWeights.N] < GreatestAnnuity;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<double> Raw(int year) => rows[Math.Min(start + year, rows.Length - 1)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<double> At(int year) => Raw(year) * _scale;
}

/// <summary>The last survivor of two: x + y − xy.</summary>
internal readonly struct LastSurvivorTails(Tails x, Tails y, Tails joint) : ITails
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<double> At(int year) => x.At(year) + y.At(year) - joint.At(year);
}
