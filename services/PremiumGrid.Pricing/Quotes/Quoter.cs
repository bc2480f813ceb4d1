using Grpc.Core;
using PremiumGrid.Actuarial;
using PremiumGrid.Actuarial.Premiums;
using PremiumGrid.Pricing.Catalogue;
using PremiumGrid.Pricing.Requests;
using Wire = PremiumGrid.Contracts.Pricing.V1;

namespace PremiumGrid.Pricing.Quotes;

/// <summary>A request, its solution and its answer.</summary>
internal readonly record struct PricedQuote(ResolvedRequest Resolved, Quote Quote, Wire.QuoteResponse Response);

/// <summary>Prices one policy, fetching what it needs.</summary>
internal sealed class Quoter(TableDirectory directory, ColumnCache cache, PlainBases bases, PricingMetrics metrics)
{
    public CallScope Begin(ServerCallContext context) => new(directory, cache, bases, context);

    /// <exception cref="RpcException">INVALID_ARGUMENT for a bad request; UNAVAILABLE if a fetch fails.</exception>
    public async ValueTask<PricedQuote> PriceAsync(Wire.QuoteRequest request, ServerCallContext context)
    {
        try
        {
            return await PriceAsync(request, Begin(context));
        }
        catch (RefusalException refusal)
        {
            throw Field.InRequest(refusal).ToRpcException();
        }
    }

    /// <exception cref="RefusalException">The request is bad.</exception>
    public async ValueTask<PricedQuote> PriceAsync(Wire.QuoteRequest request, CallScope scope)
    {
        metrics.Quotes.Add(1);
        ResolvedRequest? resolved;
        while ((resolved = ResolvedRequest.TryResolve(request, scope)) is null)
        {
            await scope.FetchMissingAsync();
        }

        scope.Release();
        var quote = Quote.Solve(resolved.Policy, resolved.Basis);
        return new(resolved, quote, QuoteWriter.Write(resolved, quote));
    }
}
