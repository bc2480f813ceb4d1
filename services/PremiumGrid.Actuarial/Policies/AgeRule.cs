namespace PremiumGrid.Actuarial.Policies;

/// <summary>How a whole age follows from a birth date.</summary>
public enum AgeRule
{
    /// <summary>Completed years.</summary>
    LastBirthday,

    /// <summary>The next age from six calendar months after a birthday.</summary>
    NearestBirthday,

    /// <summary>Completed years plus one.</summary>
    NextBirthday,
}

/// <summary>
/// Ages and durations from dates. A day that a month lacks, such as 29 February, falls on the 1st of the next.
/// </summary>
public static class PolicyDates
{
    private const int MonthsInYear = 12;

    /// <summary>The whole age on a date.</summary>
    /// <param name="birth">The date of birth.</param>
    /// <param name="date">Not before the birth.</param>
    /// <param name="rule">Last, nearest or next birthday.</param>
    public static int Age(DateOnly birth, DateOnly date, AgeRule rule)
    {
        var months = WholeMonths(birth, date);
        return rule switch
        {
            AgeRule.NearestBirthday => (months + (MonthsInYear / 2)) / MonthsInYear,
            AgeRule.NextBirthday => (months / MonthsInYear) + 1,
            _ => months / MonthsInYear,
        };
    }

    /// <summary>
    /// Whole policy years, plus the days since the last anniversary over the days in that policy year.
    /// </summary>
    /// <param name="issue">The date of issue.</param>
    /// <param name="date">Not before issue.</param>
    public static double Duration(DateOnly issue, DateOnly date)
    {
        var years = WholeMonths(issue, date) / MonthsInYear;
        var (last, next) = (Anniversary(issue, years), Anniversary(issue, years + 1));
        return years + ((double)(date.DayNumber - last) / (next - last));
    }

    private static int WholeMonths(DateOnly from, DateOnly to)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(to, from);
        return ((to.Year - from.Year) * MonthsInYear) + to.Month - from.Month - (to.Day < from.Day ? 1 : 0);
    }

    private static int Anniversary(DateOnly issue, int years) =>
        new DateOnly(issue.Year + years, issue.Month, 1).DayNumber + issue.Day - 1;
}
