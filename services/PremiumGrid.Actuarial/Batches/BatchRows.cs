namespace PremiumGrid.Actuarial.Batches;

/// <summary>Policies as arrays, with an element for each row. An array may be longer than is used.</summary>
/// <param name="Count">The number of rows.</param>
/// <param name="Policies">Each row's terms, as <see cref="BatchPricer.AddPolicy"/> numbered them.</param>
/// <param name="Bases">Each row's lives and interest, as <see cref="BatchPricer.AddBasis"/> numbered them.</param>
/// <param name="Amounts">An array for each of the pricer's amounts, in their order.</param>
public sealed record BatchRows(int Count, int[] Policies, int[] Bases, params double[][] Amounts)
{
    /// <summary>The time of each row's reserve, in years from issue. Give this, both kinds of date, or neither.</summary>
    public double[]? DurationYears { get; init; }

    /// <summary>Each row's date of issue, from which its valuation date is counted.</summary>
    public DateOnly[]? IssueDates { get; init; }

    /// <summary>The date of each row's reserve.</summary>
    public DateOnly[]? ValuationDates { get; init; }

    internal bool HasTimes => DurationYears is not null || ValuationDates is not null;

    /// <exception cref="ArgumentException">An array is missing or too short, or the time is given twice.</exception>
    internal void Check(int amountCount)
    {
        if (Amounts.Length != amountCount)
        {
            throw new ArgumentException($"The pricer has {amountCount} amounts, and the rows have {Amounts.Length}.");
        }

        if ((IssueDates is null) != (ValuationDates is null) || (DurationYears is not null && IssueDates is not null))
        {
            throw new ArgumentException("Give durations, or dates of both issue and valuation, or neither.");
        }

        Array?[] arrays = [Policies, Bases, .. Amounts, DurationYears, IssueDates, ValuationDates];
        if (Count < 0 || Array.Exists(arrays, array => array?.Length < Count))
        {
            throw new ArgumentException($"Each array needs an element for each of the {Count} rows.");
        }
    }
}
