using PremiumGrid.Actuarial.Mortality;
using PremiumGrid.Actuarial.Policies;
using PremiumGrid.Hosting;
using Wire = PremiumGrid.Contracts.Tables.V1;

namespace PremiumGrid.Pricing.Catalogue;

/// <summary>What a name resolved to: a table or a scale, named by its version, or else why there is none.</summary>
internal sealed record KnownTable(string Version, MortalityTable? Table, ImprovementScale? Scale, string? Error)
{
    public static KnownTable Missing(string error) => new("", null, null, error);

    public static KnownTable From(Wire.Table stored)
    {
        if (stored.Kind == Wire.TableKind.ImprovementScale)
        {
            var scale = stored.ToScale(stored.Version);
            scale.Doubts = DoubtsOf(stored);
            return new(stored.Version, null, scale, null);
        }

        var table = stored.ToEngine(stored.Version);
        table.Doubts = DoubtsOf(stored);
        table.AgeBasis = AgeBasisOf(stored);
        return new(stored.Version, table, null, null);
    }

    /// <summary>Whether this is the stored version, with the review and the age basis that it has now.</summary>
    public bool IsAs(Wire.Table stored) =>
        Version == stored.Version
        && (Table?.Doubts ?? Scale?.Doubts ?? []).SequenceEqual(DoubtsOf(stored))
        && (Table is null || Table.AgeBasis == AgeBasisOf(stored));

    private static string[] DoubtsOf(Wire.Table stored) =>
        [.. stored.Review?.Doubts.Select(doubt => $"{doubt.Suspicion}; {doubt.Remedy}") ?? []];

    private static AgeRule? AgeBasisOf(Wire.Table stored) => stored.AgeBasis switch
    {
        Wire.AgeBasis.LastBirthday => AgeRule.LastBirthday,
        Wire.AgeBasis.NearestBirthday => AgeRule.NearestBirthday,
        Wire.AgeBasis.NextBirthday => AgeRule.NextBirthday,
        _ => null,
    };
}
