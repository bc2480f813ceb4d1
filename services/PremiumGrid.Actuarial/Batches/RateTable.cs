using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PremiumGrid.Actuarial.Batches;

/// <summary>
/// The cells' <see cref="Cell.Rates"/>, copied into one array by policy and basis, so that a row of a plain cell is
/// found without a search. It is only a short cut: a row that is not in it gets the same figures from its cell.
/// </summary>
internal sealed class RateTable(int amountCount)
{
    /// <summary>An amount below this is so small that its figures could underflow.</summary>
    public const double LeastAmount = 1e-9;

    /// <summary>Four megabytes.</summary>
    private const int MostRates = 1 << 18;

    private Vector128<double>[] _rates = [];
    private uint _policies;
    private uint _bases;

    public long Bytes => _rates.Length * 16L;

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

    /// <summary>Makes room for so many policies and bases if it can, and empties the table when it does.</summary>
    public void Fit(int policies, int bases)
    {
        var policyRoom = BitOperations.RoundUpToPowerOf2((uint)policies);
        var basisRoom = BitOperations.RoundUpToPowerOf2((uint)bases);
        var length = (double)policyRoom * basisRoom * (amountCount + 1);
        if ((policyRoom > _policies || basisRoom > _bases) && length <= MostRates)
        {
            _rates = new Vector128<double>[(int)length];
            _policies = policyRoom;
            _bases = basisRoom;
        }
    }

    public void Add(int policy, int basis, Vector128<double>[] rates)
    {
        if (policy < _policies && basis < _bases)
        {
            rates.CopyTo(_rates, ((policy * _bases) + basis) * rates.Length);
        }
    }

    /// <summary>Prices rows from one on, and gives the first that it could not.</summary>
    // Fully optimised at once: a command prices its whole file before tiered compilation would catch up.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Price(BatchRows rows, int from, BatchResults results)
    {
        var policies = rows.Policies.AsSpan(0, rows.Count);
        var bases = rows.Bases.AsSpan(0, rows.Count);
        var singles = results.SinglePremiums.AsSpan(0, rows.Count);
        var annuals = results.AnnualPremiums.AsSpan(0, rows.Count);
        var (rates, amounts, policyRoom, basisRoom) = (_rates, rows.Amounts, _policies, _bases);
        for (var row = from; (uint)row < (uint)policies.Length; row++)
        {
            var (policy, basis) = ((uint)policies[row], (uint)bases[row]);
            if (policy >= policyRoom || basis >= basisRoom)
            {
                return row;
            }

            var at = (int)((policy * basisRoom) + basis) * (amounts.Length + 1);
            var premiums = rates[at];
            foreach (var column in amounts)
            {
                var amount = column[row];
                if (!(amount >= LeastAmount && amount <= Limits.MaxAmount))
                {
                    return row;
                }

                premiums += rates[++at] * amount;
            }

            // A cell that is not here has rates of 0.
            if (!(premiums[0] > 0))
            {
                return row;
            }

            singles[row] = premiums[0];
            annuals[row] = premiums[1];
        }

        return policies.Length;
    }
}
