using PremiumGrid.Contracts.Tables.V1;
using Engine = PremiumGrid.Actuarial.Mortality;

namespace PremiumGrid.Policies.Mortality;

/// <summary>A stored version as the engine's, which calls it by its own name unless it is given another.</summary>
public static class StoredTables
{
    public static Engine.MortalityTable ToEngine(this Table table, string? name = null)
    {
        name ??= table.Name;
        var rates = table.Rates;

        // The engine closes an open table itself, and so knows which rate was assumed.
        var isOpen = table.End == TableEnd.Open;
        if (rates.Years.Count == 0)
        {
            var select = rates.SelectRows.Select(row => new Engine.SelectRow(row.Age, row.FirstDuration, [.. row.Qx]));
            return new(name, table.FirstAge, isOpen ? rates.Qx.SkipLast(1) : rates.Qx, select, table.Radix);
        }

        var years = rates.Years.Select(year =>
            new Engine.MortalityTable(name, year.FirstAge, isOpen ? year.GivenRates() : year.Qx));
        var key = rates.YearKey == YearKey.BirthYear ? Engine.YearKey.BirthYear : Engine.YearKey.CalendarYear;
        return new(name, new Engine.Generations(key, rates.Years[0].Year, years));
    }

    /// <summary>Without any closing year or extension.</summary>
    public static IEnumerable<double> GivenRates(this YearRates year) =>
        year.Qx.Take(year.LastGivenAge + 1 - year.FirstAge);

    public static Engine.ImprovementScale ToScale(this Table table, string? name = null) => new(
        name ?? table.Name,
        table.FirstAge,
        table.Rates.ScaleRows.Select(row => row.Rates),
        table.Rates.HasFirstYear ? table.Rates.FirstYear : null);
}
