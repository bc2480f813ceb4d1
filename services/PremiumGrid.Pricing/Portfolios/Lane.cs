using PremiumGrid.Pricing.Catalogue;

namespace PremiumGrid.Pricing.Portfolios;

/// <summary>
/// One thread's cells, for the length of a call. Lanes share nothing, so no row waits for a lock; and a row's figures
/// do not depend on which lane priced it, or on what that lane had seen.
/// </summary>
internal sealed class Lane(long mostBytes, PricingMetrics metrics)
{
    private readonly Bench _bench = new();
    private readonly Dictionary<string, TemplatePricer> _pricers = [];
    private long _bytes;

    /// <summary>Prices all of a part that it can with what the scope has in hand.</summary>
    public void Price(BatchPart part, CallScope scope)
    {
        _bench.Load(part.Run.Batch, part.FirstRowInBatch, part.Count);
        part.Left ??= FromCells(part, scope);
        var quoted = part.Left?.RemoveAll(row =>
        {
            scope.Cancellation.ThrowIfCancellationRequested();
            return RowQuoter.TryQuote(part, row, _bench, scope);
        });
        metrics.RowsQuotedAlone.Add(quoted ?? 0);
    }

    private List<int>? FromCells(BatchPart part, CallScope scope)
    {
        // When no two rows are alike nothing kept is of use, so nothing is lost by starting afresh.
        if (_bytes > mostBytes)
        {
            _pricers.Clear();
            _bytes = 0;
        }

        var batch = part.Run.Batch;
        if (!_pricers.TryGetValue(batch.Signature, out var pricer))
        {
            pricer = new(batch, _bench);
            _pricers[batch.Signature] = pricer;
            _bytes += pricer.Bytes + (batch.Signature.Length * sizeof(char));
        }

        var before = pricer.Bytes;
        var left = pricer.TryPrice(part, scope);
        _bytes += pricer.Bytes - before;
        return left;
    }
}
