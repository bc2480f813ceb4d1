using PremiumGrid.Actuarial.Mortality;
using PremiumGrid.Hosting;
using Wire = PremiumGrid.Contracts.Tables.V1;

namespace PremiumGrid.Pricing.Catalogue;

/// <summary>What a name resolved to: a table or a scale, named by its version, or else why there is none.</summary>
internal sealed record KnownTable(string Version, MortalityTable? Table, ImprovementScale? Scale, string? Error)
{
    public static KnownTable Missing(string error) => new("", null, null, error);

    public static KnownTable From(Wire.Table table) => table.Kind == Wire.TableKind.ImprovementScale
        ? new(table.Version, null, table.ToScale(table.Version), null)
        : new(table.Version, table.ToEngine(table.Version), null, null);
}
