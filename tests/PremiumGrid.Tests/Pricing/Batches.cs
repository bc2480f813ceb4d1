using Grpc.Core;

namespace PremiumGrid.Tests.Pricing;

/// <summary>Makes the streaming calls, and reads them to the end.</summary>
internal static class Batches
{
    public static async Task<List<PricedRows>> PriceAsync(this TestStack stack, params Batch[] batches)
    {
        using var call = stack.Pricing.PriceBatches();
        await call.RequestStream.WriteAsync(new() { Batches = { batches } });
        await call.RequestStream.CompleteAsync();
        var answers = await call.ResponseStream.ReadAllAsync().ToListAsync();
        return [.. answers.SelectMany(answer => answer.Results).Select(result => result.Rows)];
    }

    public static async Task<List<PricedRows>> PriceAsync(this TestStack stack, PriceGridRequest grid)
    {
        using var call = stack.Pricing.PriceGrid(grid);
        return await call.ResponseStream.ReadAllAsync().Select(answer => answer.Cells).ToListAsync();
    }

    public static int Digits(DateOnly date) => (date.Year * 10_000) + (date.Month * 100) + date.Day;
}
