namespace PremiumGrid.Actuarial;

/// <summary>The bounds on what is priced.</summary>
internal static class Limits
{
    public const int MaxAge = 150;
    public const int MaxLives = 9;
    public const int MaxStages = 150;
    public const int MaxBenefits = 32;
    public const int MaxFrequency = 1000;
    public const int MaxBlendedTables = 20;

    /// <summary>The longest term, deferral or list of yearly values.</summary>
    public const int MaxYears = 1000;

    /// <summary>More years than anyone lives: ages 0 to 150, and the year that closes an open table.</summary>
    public const int Lifetime = MaxAge + 2;

    public const double MaxAmount = 1e15;
    public const double MaxMortalityFactor = 1000;
    public const int FirstCalendarYear = 1600;
    public const int LastCalendarYear = 2400;

    /// <summary>Interest must be above this.</summary>
    public const double InterestFloor = -0.1;

    /// <summary>Interest must be below this.</summary>
    public const double InterestCeiling = 1;
}
