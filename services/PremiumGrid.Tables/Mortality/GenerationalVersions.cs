using PremiumGrid.Actuarial;
using PremiumGrid.Contracts.Tables.V1;
using Engine = PremiumGrid.Actuarial.Mortality;

namespace PremiumGrid.Tables.Mortality;

/// <summary>Checks and closes each year of a generational table as an aggregate table would be.</summary>
internal static class GenerationalVersions
{
    /// <exception cref="RefusalException">The table is not valid.</exception>
    public static void Finish(Table table, CreateTableRequest request)
    {
        Check(request);
        var years = table.Rates.Years;
        var closed = years.Select(year => Close(year, request.End)).ToList();
        table.Kind = TableKind.Generational;
        table.Radix = Engine.MortalityTable.DefaultRadix;
        table.FirstAge = closed.Min(year => year.FirstAge);
        table.LastAge = closed.Max(year => year.LastAge);
        table.LastGivenAge = closed.Max(year => year.LastGivenAge);
        table.End = closed.Find(year => year.End != TableEnd.Complete)?.End ?? TableEnd.Complete;
        table.Version = VersionName.Of(table);
    }

    private static void Check(CreateTableRequest request)
    {
        var (problems, rates) = (new Problems(), request.Rates);
        if (rates.Qx.Count + rates.SelectRows.Count + rates.ScaleRows.Count > 0 || rates.HasFirstYear)
        {
            problems.Add("rates", $"a generational table has only years and a year key; leave out the rest");
        }

        if (rates.YearKey is not (YearKey.CalendarYear or YearKey.BirthYear))
        {
            problems.Add("rates.year_key", $"is required; say whether the years are calendar years or years of birth");
        }

        if (rates.Years.Count == 0
            || rates.Years.Any(year => year.Year is < Limits.FirstCalendarYear or > Limits.LastCalendarYear))
        {
            problems.Add("rates.years", $"give some, from {Limits.FirstCalendarYear} to {Limits.LastCalendarYear}");
        }
        else if (request.HasFirstAge && request.FirstAge != rates.Years.Min(year => year.FirstAge))
        {
            problems.Add("first_age", $"{request.FirstAge} is not the youngest age of the years; leave it out");
        }

        var gaps = rates.Years.Zip(rates.Years.Skip(1)).Where(pair => pair.Second.Year != pair.First.Year + 1);
        foreach (var (before, after) in gaps.Take(1))
        {
            problems.Add("rates.years", $"{after.Year} follows {before.Year}; give rates for every year, in order");
        }

        problems.ThrowIfAny();
    }

    private static Table Close(YearRates year, TableEnd end)
    {
        var alone = new Table
        {
            FirstAge = year.FirstAge,
            Radix = Engine.MortalityTable.DefaultRadix,
            Rates = new() { Qx = { year.Qx } },
        };
        try
        {
            TableVersions.FinishMortality(alone, end);
        }
        catch (RefusalException refusal)
        {
            throw new RefusalException("rates.years", $"in {year.Year}, {refusal.Problems[0].Description}");
        }

        year.Qx.Clear();
        year.Qx.Add(alone.Rates.Qx);
        year.LastGivenAge = alone.LastGivenAge;
        return alone;
    }
}
