namespace PremiumGrid.Files;

/// <summary>Spreadsheets keep a date as a count of days, with the time of day as its fraction.</summary>
public static class SerialDates
{
    /// <summary>Day 0 of the usual count, for dates from March 1900.</summary>
    public static DateOnly From1900 { get; } = new(1899, 12, 30);

    /// <summary>Day 0 of the count that early Macintosh workbooks used, and that any workbook may choose.</summary>
    public static DateOnly From1904 { get; } = new(1904, 1, 1);

    /// <summary>Null if it is outside the calendar.</summary>
    public static DateOnly? Date(double serial, DateOnly dayZero)
    {
        // A sum of fractions can fall a hair short of midnight.
        const double HalfMillisecond = 0.5 / 86_400_000;
        var day = dayZero.DayNumber + Math.Floor(serial + HalfMillisecond);

        // Excel counts a 29 February 1900 that never was.
        day += dayZero == From1900 && serial is >= 1 and < 60 ? 1 : 0;
        return day >= 0 && day <= DateOnly.MaxValue.DayNumber ? DateOnly.FromDayNumber((int)day) : null;
    }
}
