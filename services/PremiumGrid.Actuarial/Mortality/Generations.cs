using System.Collections.Immutable;

namespace PremiumGrid.Actuarial.Mortality;

/// <summary>What the years of a generational table are.</summary>
public enum YearKey
{
    /// <summary>A life aged x in year y has q(x, y), q(x+1, y+1)… After the last year, its rates go on.</summary>
    CalendarYear,

    /// <summary>A life has the rates of the year of its birth.</summary>
    BirthYear,
}

/// <summary>The rates of a generational table: an aggregate table for each of some consecutive years.</summary>
public sealed class Generations
{
    /// <summary>Puts the years together.</summary>
    /// <param name="key">What the years are.</param>
    /// <param name="firstYear">The year of the first table.</param>
    /// <param name="years">One aggregate table for each year.</param>
    /// <exception cref="RefusalException">A year is out of range, or a table is not aggregate.</exception>
    public Generations(YearKey key, int firstYear, IEnumerable<MortalityTable> years)
    {
        Key = key;
        FirstYear = firstYear;
        Years = [.. years];

        var problems = new Problems();
        problems.Whole("year_key", (int)key, 0, (int)YearKey.BirthYear);
        if (problems.Whole("years", firstYear, Limits.FirstCalendarYear, Limits.LastCalendarYear))
        {
            problems.Length("years", Years.Length, 1, Limits.LastCalendarYear + 1 - firstYear);
        }

        if (Years.Any(year => year.Generations is not null || !year.SelectRows.IsEmpty))
        {
            problems.Add("years", $"one is select or generational; give an aggregate table for each year");
        }

        problems.ThrowIfAny();
    }

    /// <summary>What the years are.</summary>
    public YearKey Key { get; }

    /// <summary>The year of the first table.</summary>
    public int FirstYear { get; }

    /// <summary>The year of the last table.</summary>
    public int LastYear => FirstYear + Years.Length - 1;

    /// <summary>Each year's table, in order.</summary>
    public ImmutableArray<MortalityTable> Years { get; }

    /// <summary>The rates of a life that is this age in this calendar year.</summary>
    internal RatePath PathFrom(string name, int age, int? calendarYear, int? birthYear)
    {
        var byBirth = Key == YearKey.BirthYear;
        var year = (byBirth ? birthYear ?? calendarYear - age : calendarYear) ?? throw new RefusalException(
            "table",
            $"{name} is generational, so its rates depend on the year; give the issue year or the issue date");
        var years = byBirth ? "those born in" : "the years";
        if (year < FirstYear || year > LastYear)
        {
            throw new RefusalException(
                "table",
                $"{name} has rates for {years} {FirstYear} to {LastYear}, not {year}; check the year of issue");
        }

        var table = Years[year - FirstYear];
        LifeRates.CheckAge(age, table.FirstAge, table.LastAge, $"{name} for {year}");
        var rates = new List<double>();
        for (var x = age; rates is not [.., 1]; x++)
        {
            var now = byBirth ? year : Math.Min(year + x - age, LastYear);
            table = Years[now - FirstYear];
            if (x < table.FirstAge)
            {
                throw new RefusalException(
                    "age",
                    $"{name} has no rate at {x} in {now}; that year's rates start at age {table.FirstAge}");
            }

            rates.Add(x < table.LastAge ? table.Rates[x - table.FirstAge] : 1);
        }

        var yearsGiven = LastYear + 1 - year;
        var held = byBirth || rates.Count - 1 <= yearsGiven ? null : new HeldRates(name, LastYear, age + yearsGiven);
        return new([.. rates], table.IsOpen, held);
    }
}
