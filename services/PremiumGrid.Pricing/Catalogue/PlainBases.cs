using Google.Protobuf;
using PremiumGrid.Actuarial.Mortality;
using PremiumGrid.Actuarial.Valuation;
using Wire = PremiumGrid.Contracts.Pricing.V1;

namespace PremiumGrid.Pricing.Catalogue;

/// <summary>A request's lives and basis as the engine's, and the table versions that they use.</summary>
internal sealed record ResolvedBasis(Life[] Lives, Basis Basis, string[] Versions);

/// <summary>
/// Recent bases of the commonest kind: one or two lives that are just a table and an age, at one rate. A key holds the
/// tables' versions, not their names, so nothing here goes stale. Each key has one slot, which a later key may take.
/// </summary>
internal sealed class PlainBases(PricingMetrics metrics)
{
    private const int Slots = 4096;

    private readonly Entry?[] _entries = new Entry?[Slots];

    /// <summary>Null when the policy is of another kind, or its tables are not in hand.</summary>
    public static Key? KeyOf(Wire.Policy policy, CallScope scope)
    {
        if (policy
            is not { Lives.Count: 1 or 2, IssueDate: "", HasIssueYear: false, AgeRule: 0, Basis.HasInterestRate: true })
        {
            return null;
        }

        var (first, last) = (policy.Lives[0], policy.Lives[^1]);
        return
            IsPlain(first)
            && IsPlain(last)
            && first.Table.Length > 0
            && scope.Table(first.Table)?.Table is { } x
            && scope.Table(last.Table.Length > 0 ? last.Table : first.Table)?.Table is { } y
            ? new(
                x,
                first.Age,
                policy.Lives.Count == 2 ? y : null,
                last.Age,
                policy.Basis.InterestRate,
                policy.Basis.Method)
            : null;
    }

    public ResolvedBasis? Find(in Key key)
    {
        if (_entries[SlotOf(key)] is not { } entry || entry.Key != key)
        {
            return null;
        }

        metrics.CacheHits.Add(key.SecondTable is null ? 1 : 3);
        return entry.Basis;
    }

    public void Add(in Key key, ResolvedBasis basis) => _entries[SlotOf(key)] = new(key, basis);

    private static int SlotOf(in Key key) =>
        HashCode.Combine(key.Table, key.Age, key.SecondAge, key.Interest) & (Slots - 1);

    /// <summary>By its size, so that a field added to the API later cannot be overlooked.</summary>
    private static bool IsPlain(Wire.Life life) => life.HasAge && life.CalculateSize()
        == 1 + CodedOutputStream.ComputeInt32Size(life.Age)
        + (life.Table.Length > 0 ? 1 + CodedOutputStream.ComputeStringSize(life.Table) : 0);

    internal readonly record struct Key(
        MortalityTable Table, int Age, MortalityTable? SecondTable, int SecondAge, double Interest, Wire.Method Method);

    private sealed record Entry(Key Key, ResolvedBasis Basis);
}
