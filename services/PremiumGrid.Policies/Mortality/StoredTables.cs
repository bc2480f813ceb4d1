using PremiumGrid.Contracts.Tables.V1;
using Engine = PremiumGrid.Actuarial.Mortality;

namespace PremiumGrid.Policies.Mortality;

/// <summary>A stored version as the engine's, which calls it by its own name unless it is given another.</summary>
public static class StoredTables
{
    public static Engine.MortalityTable ToEngine(this Table table, string? name = null) => new(
        name ?? table.Name,
        table.FirstAge,

        // The engine closes an open table itself, and so knows which rate was assumed.
        table.End == TableEnd.Open ? table.Rates.Qx.SkipLast(1) : table.Rates.Qx,
        table.Rates.SelectRows.Select(row => new Engine.SelectRow(row.Age, row.FirstDuration, [.. row.Qx])),
        table.Radix);

    public static Engine.ImprovementScale ToScale(this Table table, string? name = null) => new(
        name ?? table.Name,
        table.FirstAge,
        table.Rates.ScaleRows.Select(row => row.Rates),
        table.Rates.HasFirstYear ? table.Rates.FirstYear : null);
}
