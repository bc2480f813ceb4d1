using PremiumGrid.Actuarial.Policies;
using PremiumGrid.Actuarial.Reserves;

namespace PremiumGrid.Actuarial.Batches;

/// <summary>The terms that some rows of a batch share. Each row's own amounts replace those given here.</summary>
/// <param name="Policy">What is paid, and how it is paid for.</param>
public sealed record BatchPolicy(Policy Policy)
{
    /// <summary>How reserves are found; null for gross. Its basis belongs with the lives, so leave that out.</summary>
    public ValuationOptions? Valuation { get; init; }

    /// <summary>The lives alive at the time of the reserve, as indexes from 0; null for all.</summary>
    public IReadOnlyList<int>? AliveIndexes { get; init; }

    /// <exception cref="RefusalException">An amount has no place in this policy, or is out of range.</exception>
    internal BatchPolicy With(IReadOnlyList<RowAmount> amounts, ReadOnlySpan<double> values)
    {
        var policy = this;
        for (var i = 0; i < values.Length; i++)
        {
            policy = amounts[i].Set(policy, values[i]);
        }

        return policy;
    }
}
