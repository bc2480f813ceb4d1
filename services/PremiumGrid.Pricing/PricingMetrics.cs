using System.Diagnostics.Metrics;

namespace PremiumGrid.Pricing;

/// <summary>Counts of quotes and of the cache's work.</summary>
internal sealed class PricingMetrics
{
    public PricingMetrics(IMeterFactory factory)
    {
        var meter = factory.Create("PremiumGrid.Pricing");
        Quotes = meter.CreateCounter<long>("premiumgrid.quotes", "{policy}", "Policies answered, priced or refused.");
        RowsQuotedAlone = meter.CreateCounter<long>(
            "premiumgrid.rows.quoted_alone",
            "{policy}",
            "Rows of batches and grids that were not priced from a cell.");
        CacheHits = meter.CreateCounter<long>("premiumgrid.cache.hits", "{set}", "Column sets found in memory.");
        CacheMisses = meter.CreateCounter<long>("premiumgrid.cache.misses", "{set}", "Column sets fetched.");
    }

    public Counter<long> Quotes { get; }

    public Counter<long> RowsQuotedAlone { get; }

    public Counter<long> CacheHits { get; }

    public Counter<long> CacheMisses { get; }
}
