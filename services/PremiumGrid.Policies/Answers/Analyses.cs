using PremiumGrid.Contracts.Pricing.V1;

namespace PremiumGrid.Policies.Answers;

/// <summary>The parts of an answer that only a whole quote has, since a batch has no arrays for them.</summary>
public static class Analyses
{
    /// <summary>The fields by which a request asks for any of them.</summary>
    public static IReadOnlyList<string> AskedFor(QuoteRequest request)
    {
        (string Field, bool IsAsked)[] analyses =
        [
            ("explain", request.Explain),
            ("cash_flows", request.CashFlows),
            ("risk", request.Risk is not null),
            ("profit_test", request.ProfitTest is not null),
            ("valuation.schedule", request.Valuation is { Schedule: true }),
            ("valuation.every_state", request.Valuation is { EveryState: true }),
        ];
        return [.. analyses.Where(analysis => analysis.IsAsked).Select(analysis => analysis.Field)];
    }
}
