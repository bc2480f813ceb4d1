using PremiumGrid.Actuarial.Policies;

namespace PremiumGrid.Actuarial.Mortality;

/// <summary>One insured life and its mortality.</summary>
/// <param name="Tables">One table, or several to blend.</param>
/// <param name="Age">Whole years at issue.</param>
public sealed record Life(IReadOnlyList<TableShare> Tables, int Age)
{
    /// <summary>A life on one table.</summary>
    /// <param name="table">Its rates.</param>
    /// <param name="age">Whole years at issue.</param>
    public Life(MortalityTable table, int age)
        : this([new TableShare(table)], age)
    {
    }

    /// <summary>On a select table, the whole years between selection and issue.</summary>
    public int YearsSinceSelection { get; init; }

    /// <summary>On a select table, use only the ultimate rates.</summary>
    public bool Ultimate { get; init; }

    /// <summary>Multiplies the rates, up to 1.</summary>
    public double MortalityFactor { get; init; } = 1;

    /// <summary>Years added to the age before the table is read.</summary>
    public int AgeShiftYears { get; init; }

    /// <summary>Added to each year's rate.</summary>
    public double FlatExtraRate { get; init; }

    /// <summary>Policy years for which the flat extra applies; null for life.</summary>
    public int? FlatExtraYears { get; init; }

    /// <summary>The calendar year of issue; needed with improvement or a generational table.</summary>
    public int? IssueYear { get; init; }

    /// <summary>For a table by year of birth; null for the year of issue less the age.</summary>
    public int? BirthYear { get; init; }

    internal int TableAge => Age + AgeShiftYears;

    /// <summary>
    /// The rates' recipe. It names the age only when they depend on it, so that most lives share columns.
    /// </summary>
    internal LifeBasis ToBasis()
    {
        var problems = new Problems();
        problems.Whole("age", Age, 0, Limits.MaxAge);
        problems.Whole("age_shift_years", AgeShiftYears, -Limits.MaxAge, Limits.MaxAge);
        problems.Whole("years_since_selection", YearsSinceSelection, 0, Math.Clamp(Age, 0, Limits.MaxAge));
        if (Ultimate && YearsSinceSelection > 0)
        {
            problems.Add("years_since_selection", $"{YearsSinceSelection} contradicts ultimate; give one or the other");
        }

        problems.ThrowIfAny();
        var (select, dated, byBirth) = (false, false, false);
        for (var i = 0; i < Tables.Count; i++)
        {
            select |= !Ultimate && !Tables[i].Table.SelectRows.IsEmpty;
            dated |= Tables[i].Improvement is not null || Tables[i].Table.Generations is not null;
            byBirth |= Tables[i].Table.Generations?.Key == YearKey.BirthYear;
        }

        return new LifeBasis(Tables)
        {
            FirstAge = select || dated || FlatExtraRate != 0 ? TableAge : null,
            SelectionAge = select ? TableAge - YearsSinceSelection : null,
            MortalityFactor = MortalityFactor,
            FlatExtraRate = FlatExtraRate,
            FlatExtraYears = FlatExtraYears,
            FirstYear = dated ? IssueYear : null,
            BirthYear = byBirth ? BirthYear ?? IssueYear - Age : null,
        };
    }
}

/// <summary>A life's rates, read from its age at issue.</summary>
internal readonly struct InsuredLife
{
    public InsuredLife(LifeRates rates, int age)
    {
        LifeRates.CheckAge(age, rates.FirstAge, rates.LastAge, rates.Name);
        (Rates, Age) = (rates, age);
    }

    public LifeRates Rates { get; }

    /// <summary>After any age shift.</summary>
    public int Age { get; }

    /// <summary>The policy years for which its table has a rate.</summary>
    public int YearsInTable => Rates.LastAge + 1 - Age;

    /// <summary>The policy year, from 0, whose rate was assumed to close an open table.</summary>
    public int? ClosingYear => Rates.Closing is { } closing ? Math.Max(0, closing.Age - Age) : null;

    /// <summary>The first policy year, from 0, that is after a generational table's last year.</summary>
    public int? HeldYear => Rates.Held?.Age - Age;

    /// <summary>The policy years whose rates its tables give. A policy that needs more is warned.</summary>
    public int YearsGiven => Math.Min(ClosingYear ?? PolicyYears.ForLife, HeldYear ?? PolicyYears.ForLife);

    /// <summary>q in the year that starts at an anniversary; 1 outside the table.</summary>
    public double Rate(int year)
    {
        var index = Age - Rates.FirstAge + year;
        return (uint)index < (uint)Rates.Rates.Length ? Rates.Rates[index] : 1;
    }

    /// <summary>
    /// μ at an anniversary: the mean of −ln p over those of the two neighbouring years that have one.
    /// </summary>
    public double Force(int year) => (Rate(year - 1), Rate(year)) switch
    {
        (1, 1) => 1,
        (1, var after) => -Math.Log(1 - after),
        (var before, 1) => -Math.Log(1 - before),
        var (before, after) => -Math.Log((1 - before) * (1 - after)) / 2,
    };
}
