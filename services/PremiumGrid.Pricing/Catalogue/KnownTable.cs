using PremiumGrid.Actuarial.Mortality;
using Wire = PremiumGrid.Contracts.Tables.V1;

namespace PremiumGrid.Pricing.Catalogue;

/// <summary>What a name resolved to: a table or a scale, named by its version, or else why there is none.</summary>
internal sealed record KnownTable(string Version, MortalityTable? Table, ImprovementScale? Scale, string? Error)
{
    public static KnownTable Missing(string error) => new("", null, null, error);

    public static KnownTable From(Wire.Table table)
    {
        var rates = table.Rates;
        if (table.Kind == Wire.TableKind.ImprovementScale)
        {
            var rows = rates.ScaleRows.Select(row => row.Rates);
            var firstYear = rates.HasFirstYear ? rates.FirstYear : (int?)null;
            return new(table.Version, null, new ImprovementScale(table.Version, table.FirstAge, rows, firstYear), null);
        }

        // The engine closes an open table itself, and so knows which rate was assumed.
        var given = table.End == Wire.TableEnd.Open ? rates.Qx.SkipLast(1) : rates.Qx;
        var select = rates.SelectRows.Select(row => new SelectRow(row.Age, row.FirstDuration, [.. row.Qx]));
        return new(table.Version, new MortalityTable(table.Version, table.FirstAge, given, select, table.Radix), null, null);
    }
}
