using PremiumGrid.Actuarial;
using Wire = PremiumGrid.Contracts.Pricing.V1;

namespace PremiumGrid.Pricing.Portfolios;

/// <summary>Packs priced rows into messages that stay well under gRPC's default limit of 4 MiB.</summary>
internal static class RowPacker
{
    public const int MessageBytes = 1 << 20;
    private const int GreatestQuoteBytes = 2 * MessageBytes;
    private const int PlainRowBytes = 48;

    public static IEnumerable<Wire.PricedRows> Pack(BatchPricer batch)
    {
        if (batch.Details.Count > 0)
        {
            return Pack(batch.FirstRow, [.. Enumerable.Range(0, batch.Singles.Length).Select(row => (batch, row))]);
        }

        var frequency = batch.Frequency;
        var rows = new Wire.PricedRows { FirstRow = batch.FirstRow, Provenances = { batch.Provenance } };
        rows.SinglePremiums.AddRange(batch.Singles);
        rows.AnnualPremiums.AddRange(batch.Annuals);
        rows.Instalments.AddRange(frequency == 1 ? batch.Annuals : Array.ConvertAll(batch.Annuals, a => a / frequency));
        return [rows];
    }

    public static IEnumerable<Wire.PricedRows> Pack(int firstRow, (BatchPricer Batch, int Row)[] cells)
    {
        var (rows, bytes) = (new Wire.PricedRows { FirstRow = firstRow }, 0);
        var indexes = new Dictionary<BatchPricer, int>();
        for (var i = 0; i < cells.Length; i++)
        {
            var (batch, row) = cells[i];
            if (!indexes.TryGetValue(batch, out var index) && batch.Provenance is { } provenance)
            {
                if (!rows.Provenances.Contains(provenance))
                {
                    rows.Provenances.Add(provenance);
                    bytes += provenance.CalculateSize();
                }

                indexes[batch] = index = rows.Provenances.IndexOf(provenance);
            }

            rows.ProvenanceIndexes.Add(index);
            bytes += Add(rows, batch, row);
            if (bytes > MessageBytes || i == cells.Length - 1)
            {
                yield return Trimmed(rows);
                (rows, bytes, indexes) = (new() { FirstRow = firstRow + i + 1 }, 0, []);
            }
        }
    }

    private static int Add(Wire.PricedRows rows, BatchPricer batch, int row)
    {
        var position = rows.SinglePremiums.Count;
        var (quote, errors) = batch.Details.GetValueOrDefault(row) ?? new(null, []);
        var quoteBytes = quote?.CalculateSize() ?? 0;
        if (batch.FullQuotes && quoteBytes > GreatestQuoteBytes)
        {
            errors =
            [
                new() { Field = "valuation", Description = "the answer is over 2 MiB; ask for it in a single quote" },
            ];
        }

        var refused = errors.Length > 0;
        rows.SinglePremiums.Add(refused ? BatchPricer.Refused : batch.Singles[row]);
        rows.AnnualPremiums.Add(refused ? BatchPricer.Refused : batch.Annuals[row]);
        rows.Instalments.Add(refused ? BatchPricer.Refused : batch.Annuals[row] / batch.Frequency);
        rows.Reserves.Add(!refused && quote is { HasReserve: true } ? quote.Reserve : double.NaN);
        rows.StageCounts.Add(refused ? 0 : quote?.Stages.Count ?? 1);
        if (refused)
        {
            rows.Errors.Add(new Wire.RowError { Row = position, Errors = { errors } });
            return PlainRowBytes + rows.Errors[^1].CalculateSize();
        }

        if (quote is null)
        {
            rows.StagePremiums.Add(batch.Annuals[row]);
            return PlainRowBytes;
        }

        rows.StagePremiums.Add(quote.Stages.Select(stage => stage.AnnualPremium));
        rows.Warnings.Add(quote.Warnings.Select(warning => new Wire.RowWarning { Row = position, Warning = warning }));
        if (batch.FullQuotes)
        {
            rows.Quotes.Add(new Wire.RowQuote { Row = position, Quote = quote });
        }

        return PlainRowBytes + Math.Min(quoteBytes, batch.FullQuotes ? quoteBytes : Limits.MaxStages * PlainRowBytes);
    }

    /// <summary>Drops the arrays that say nothing.</summary>
    private static Wire.PricedRows Trimmed(Wire.PricedRows rows)
    {
        double[] reserves = rows.Reserves.All(double.IsNaN)
            ? []
            : [.. rows.Reserves.Select(reserve => double.IsNaN(reserve) ? BatchPricer.Refused : reserve)];
        rows.Reserves.Clear();
        rows.Reserves.AddRange(reserves);
        if (rows.StageCounts.Max() <= 1)
        {
            rows.StageCounts.Clear();
            rows.StagePremiums.Clear();
        }

        if (rows.Provenances.Count <= 1)
        {
            rows.ProvenanceIndexes.Clear();
        }

        return rows;
    }
}
