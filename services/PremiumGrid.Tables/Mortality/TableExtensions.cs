using PremiumGrid.Contracts.Tables.V1;
using Engine = PremiumGrid.Actuarial.Mortality;

namespace PremiumGrid.Tables.Mortality;

/// <summary>A stored version as the engine's.</summary>
internal static class TableExtensions
{
    public static Engine.MortalityTable ToEngine(this Table table) => new(
        table.Name,
        table.FirstAge,
        table.Rates.Qx,
        table.Rates.SelectRows.Select(row => new Engine.SelectRow(row.Age, row.FirstDuration, [.. row.Qx])),
        table.Radix);

    public static Engine.ImprovementScale ToScale(this Table table) => new(
        table.Name,
        table.FirstAge,
        table.Rates.ScaleRows.Select(row => row.Rates),
        table.Rates.HasFirstYear ? table.Rates.FirstYear : null);
}
