namespace PremiumGrid.Actuarial.Policies;

/// <summary>The years from one anniversary up to another, counted from issue.</summary>
internal readonly record struct PolicyYears(int From, int To)
{
    /// <summary>The end of what runs for life: later than any term and deferral.</summary>
    public const int ForLife = 1_000_000;

    public bool IsEmpty => To <= From;

    public static PolicyYears Of(int deferYears, int? termYears) =>
        new(deferYears, (deferYears + termYears) ?? ForLife);

    /// <summary>Whether the year that starts at an anniversary is among these.</summary>
    public bool Contains(int year) => year >= From && year < To;

    public PolicyYears Within(int from, int to) => new(Math.Max(From, from), Math.Min(To, to));

    public override string ToString() => (To, To - From) switch
    {
        (ForLife, _) => FormattableString.Invariant($"from year {From + 1}"),
        (_, 1) => FormattableString.Invariant($"year {To}"),
        _ => FormattableString.Invariant($"years {From + 1} to {To}"),
    };
}
