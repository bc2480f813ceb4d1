using Wire = PremiumGrid.Contracts.Pricing.V1;

namespace PremiumGrid.Pricing.Portfolios;

/// <summary>Gathers the answers for small batches into messages of a useful size.</summary>
internal static class BatchResponses
{
    private const int EnoughBytes = RowPacker.MessageBytes / 8;

    public static async IAsyncEnumerable<Wire.PriceBatchesResponse> Of(
        IAsyncEnumerable<(int Batch, Wire.PricedRows Rows)> answers,
        long firstBatch)
    {
        var response = new Wire.PriceBatchesResponse();
        var bytes = 0;
        await foreach (var (batch, rows) in answers)
        {
            response.Results.Add(new Wire.BatchResult { BatchIndex = firstBatch + batch, Rows = rows });
            bytes += rows.CalculateSize();
            if (bytes > EnoughBytes)
            {
                yield return response;
                response = new();
                bytes = 0;
            }
        }

        if (response.Results.Count > 0)
        {
            yield return response;
        }
    }
}
