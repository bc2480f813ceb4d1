namespace PremiumGrid.Pricing;

/// <summary>The settings under "Pricing".</summary>
internal sealed class PricingOptions
{
    /// <summary>How often the names in use are checked for a new version.</summary>
    public double NameRefreshSeconds { get; set; } = 2;

    /// <summary>The most column sets kept in memory; each is about 6 kB.</summary>
    public int CachedColumnSets { get; set; } = 10_000;
}
