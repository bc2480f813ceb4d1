namespace PremiumGrid.Files;

/// <summary>Which comes first in a date such as 03/04/1980.</summary>
public enum DateOrder
{
    DayFirst,
    MonthFirst,
}

/// <summary>How a date was written.</summary>
public enum DateForm
{
    NotADate,

    /// <summary>With its year first or its month named, so that it has one meaning.</summary>
    Certain,

    /// <summary>With its day and month as numbers before the year.</summary>
    Ordered,

    /// <summary>As a spreadsheet's count of days.</summary>
    Serial,

    /// <summary>With a year of two digits, which has no century.</summary>
    ShortYear,
}

/// <summary>What some text means in each order; null where it is no date in that order.</summary>
public readonly record struct DateReading(DateForm Form, DateOnly? DayFirst = null, DateOnly? MonthFirst = null)
{
    public bool IsAmbiguous => DayFirst is not null && MonthFirst is not null && DayFirst != MonthFirst;

    public DateOnly? In(DateOrder order) => order == DateOrder.DayFirst ? DayFirst : MonthFirst;
}
