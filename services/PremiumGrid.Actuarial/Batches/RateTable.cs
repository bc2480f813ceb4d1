using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace PremiumGrid.Actuarial.Batches;

/// <summary>
/// The cells' <see cref="Cell.Rates"/>, copied into arrays by policy and basis, so that rows of plain cells are priced
/// a column at a time with no search. It is only a short cut: a row that is not in it gets the same figures from its
/// cell.
/// </summary>
// The loops are fully optimised at once: a command prices its whole file before tiered compilation would catch up.
internal sealed class RateTable(int amountCount)
{
    /// <summary>Few enough that a run's arrays stay in the processor's cache.</summary>
    public const int RunRows = 2048;

    /// <summary>An amount below this is so small that its figures could underflow.</summary>
    public const double LeastAmount = 1e-9;

    /// <summary>Four megabytes at most.</summary>
    private const int MostRates = 1 << 18;

    /// <summary>A place that holds no cell, for a row that cannot use the table.</summary>
    private const int Nowhere = 0;

    /// <summary>The rates that every row starts with, and then those of each amount; null where all are 0.</summary>
    private readonly double[]?[] _singles = new double[]?[amountCount + 1];
    private readonly double[]?[] _annuals = new double[]?[amountCount + 1];
    private readonly int[] _places = new int[RunRows];
    private int _policies;
    private int _bases;

    public long Bytes => _singles.Concat(_annuals).Sum(rates => (rates?.Length ?? 0) * 8L);

    /// <summary>The single and the yearly premium of a row.</summary>
    public static Vector128<double> Apply(ReadOnlySpan<Vector128<double>> rates, ReadOnlySpan<double> amounts)
    {
        var premiums = rates[0];
        for (var i = 0; i < amounts.Length; i++)
        {
            premiums += rates[i + 1] * amounts[i];
        }

        return premiums;
    }

    /// <summary>A position at or before the first row that <see cref="Price"/> could not price.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int FirstUnpriced(ReadOnlySpan<double> singlePremiums)
    {
        var row = 0;
        while (row <= singlePremiums.Length - Vector<double>.Count
            && Vector.GreaterThanAll(new Vector<double>(singlePremiums[row..]), Vector<double>.Zero))
        {
            row += Vector<double>.Count;
        }

        return row;
    }

    /// <summary>Makes room for so many policies and bases if it can, and empties the table when it does.</summary>
    public void Fit(int policies, int bases)
    {
        var policyRoom = BitOperations.RoundUpToPowerOf2((uint)policies);
        var basisRoom = BitOperations.RoundUpToPowerOf2((uint)bases);
        if ((policyRoom > _policies || basisRoom > _bases) && (double)policyRoom * basisRoom * _singles.Length <= MostRates)
        {
            Array.Clear(_singles);
            Array.Clear(_annuals);
            _policies = (int)policyRoom;
            _bases = (int)basisRoom;
        }
    }

    public void Add(int policy, int basis, Vector128<double>[] rates)
    {
        for (var i = 0; policy < _policies && basis < _bases && i < rates.Length; i++)
        {
            Store(ref _singles[i], 1 + (policy * _bases) + basis, rates[i][0]);
            Store(ref _annuals[i], 1 + (policy * _bases) + basis, rates[i][1]);
        }
    }

    /// <summary>Prices a run of rows. One that it cannot price gets a single premium that is not above 0.</summary>
    public void Price(BatchRows rows, int from, int count, BatchResults results)
    {
        var places = _places.AsSpan(0, count);
        Locate(rows.Policies.AsSpan(from, count), rows.Bases.AsSpan(from, count), places);
        foreach (var amounts in rows.Amounts)
        {
            LeaveOutUnusual(amounts.AsSpan(from, count), places);
        }

        AddUp(_singles, rows, from, places, results.SinglePremiums.AsSpan(from, count));
        AddUp(_annuals, rows, from, places, results.AnnualPremiums.AsSpan(from, count));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void LeaveOutUnusual(ReadOnlySpan<double> amounts, Span<int> places)
    {
        var (least, most) = (new Vector<double>(LeastAmount), new Vector<double>(Limits.MaxAmount));
        var row = 0;
        for (; row <= amounts.Length - Vector<double>.Count; row += Vector<double>.Count)
        {
            var some = new Vector<double>(amounts[row..]);
            if (!Vector.GreaterThanOrEqualAll(some, least) || !Vector.LessThanOrEqualAll(some, most))
            {
                break;
            }
        }

        for (; row < amounts.Length; row++)
        {
            places[row] = amounts[row] is >= LeastAmount and <= Limits.MaxAmount ? places[row] : Nowhere;
        }
    }

    private static void AddUp(double[]?[] rates, BatchRows rows, int from, ReadOnlySpan<int> places, Span<double> totals)
    {
        var isStarted = rates[0] is not null;
        for (var row = 0; rates[0] is { } constants && row < places.Length; row++)
        {
            totals[row] = constants[places[row]];
        }

        for (var i = 1; i < rates.Length; i++)
        {
            if (rates[i] is { } ofAmount)
            {
                Scale(ofAmount, places, rows.Amounts[i - 1].AsSpan(from, places.Length), totals, isStarted);
                isStarted = true;
            }
        }

        if (!isStarted)
        {
            totals.Clear();
        }
    }

    /// <summary>Each row's rate times its amount, four rows at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Scale(
        double[] rates,
        ReadOnlySpan<int> places,
        ReadOnlySpan<double> amounts,
        Span<double> totals,
        bool isAdded)
    {
        var placesByFour = MemoryMarshal.Cast<int, FourPlaces>(places);
        var amountsByFour = MemoryMarshal.Cast<double, Vector256<double>>(amounts)[..placesByFour.Length];
        var totalsByFour = MemoryMarshal.Cast<double, Vector256<double>>(totals)[..placesByFour.Length];
        for (var i = 0; i < placesByFour.Length; i++)
        {
            ref readonly var at = ref placesByFour[i];
            var scaled = Vector256.Create(rates[at.A], rates[at.B], rates[at.C], rates[at.D]) * amountsByFour[i];
            totalsByFour[i] = isAdded ? totalsByFour[i] + scaled : scaled;
        }

        for (var row = 4 * placesByFour.Length; row < places.Length; row++)
        {
            totals[row] = (isAdded ? totals[row] : 0) + (rates[places[row]] * amounts[row]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Locate(ReadOnlySpan<int> policies, ReadOnlySpan<int> bases, Span<int> places)
    {
        var (policyRoom, basisRoom) = (new Vector<uint>((uint)_policies), new Vector<uint>((uint)_bases));
        var row = 0;
        for (; row <= places.Length - Vector<int>.Count; row += Vector<int>.Count)
        {
            var (policy, basis) = (new Vector<int>(policies[row..]), new Vector<int>(bases[row..]));
            var fits = Vector.LessThan((Vector<uint>)policy, policyRoom) & Vector.LessThan((Vector<uint>)basis, basisRoom);
            ((Vector<int>.One + (policy * _bases) + basis) & (Vector<int>)fits).CopyTo(places[row..]);
        }

        for (; row < places.Length; row++)
        {
            var fits = (uint)policies[row] < _policies && (uint)bases[row] < _bases;
            places[row] = fits ? 1 + (policies[row] * _bases) + bases[row] : Nowhere;
        }
    }

    private void Store(ref double[]? rates, int place, double rate)
    {
        if (rate != 0)
        {
            rates ??= new double[1 + (_policies * _bases)];
            rates[place] = rate;
        }
    }

    private readonly record struct FourPlaces(int A, int B, int C, int D);
}
