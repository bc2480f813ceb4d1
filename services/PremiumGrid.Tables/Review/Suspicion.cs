using PremiumGrid.Contracts.Tables.V1;

namespace PremiumGrid.Tables.Review;

/// <summary>A doubt, and whether it is strong enough to refuse a file for.</summary>
/// <param name="Kind">The test that raised it.</param>
/// <param name="Facts">What is suspected, and why.</param>
/// <param name="Cure">The options that put the table right, if it is wrong.</param>
internal sealed record Suspicion(DoubtKind Kind, FormattableString Facts, string Cure)
{
    public bool IsGrave { get; init; }

    public Doubt ToDoubt()
    {
        var word = System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName(Kind.ToString());
        return new()
        {
            Kind = Kind,
            Suspicion = FormattableString.Invariant(Facts),
            Remedy = $"{Cure}; or, if the figures are right, import it with --accept {word}",
        };
    }
}
