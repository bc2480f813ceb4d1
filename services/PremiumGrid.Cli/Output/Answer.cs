using PremiumGrid.Cli.Policies;
using PremiumGrid.Contracts.Pricing.V1;

namespace PremiumGrid.Cli.Output;

/// <summary>One row's answer: its figures, or else its error. The stages are null when there is only one.</summary>
internal record struct Answer(
    double SinglePremium,
    double AnnualPremium,
    double Instalment,
    double[]? Stages,
    double? Reserve,
    string? Tables,
    string? Warning,
    string? Error,
    QuoteResponse? Quote)
{
    public static Answer Of(QuoteResponse quote) => new(
        quote.SinglePremium,
        quote.AnnualPremium,
        quote.Instalment,
        [.. quote.Stages.Select(stage => stage.AnnualPremium)],
        quote.HasReserve ? quote.Reserve : null,
        string.Join('|', quote.Provenance.Tables),
        string.Join("; ", quote.Warnings.Select(warning => warning.Message)),
        null,
        quote);

    /// <summary>Puts each of these rows' answers at its place.</summary>
    public static void Unpack(PricedRows rows, Answer[] answers, Func<int, int> place)
    {
        var tables = rows.Provenances.Select(provenance => string.Join('|', provenance.Tables))
            .DefaultIfEmpty()
            .ToArray();
        for (int row = 0, stage = 0; row < rows.SinglePremiums.Count; row++)
        {
            var count = rows.StageCounts.Count > 0 ? rows.StageCounts[row] : 0;
            answers[place(row)] = new()
            {
                SinglePremium = rows.SinglePremiums[row],
                AnnualPremium = rows.AnnualPremiums[row],
                Instalment = rows.Instalments[row],
                Stages = count > 1 ? [.. rows.StagePremiums.Skip(stage).Take(count)] : null,
                Reserve = rows.Reserves.Count > 0 ? rows.Reserves[row] : null,
                Tables = tables[rows.ProvenanceIndexes.Count > 0 ? rows.ProvenanceIndexes[row] : 0],
            };
            stage += count;
        }

        foreach (var warning in rows.Warnings)
        {
            ref var answer = ref answers[place(warning.Row)];
            answer.Warning = answer.Warning is null
                ? warning.Warning.Message
                : $"{answer.Warning}; {warning.Warning.Message}";
        }

        foreach (var full in rows.Quotes)
        {
            answers[place(full.Row)] = Of(full.Quote);
        }

        foreach (var refused in rows.Errors)
        {
            var messages = refused.Errors.Select(error =>
                PolicyColumns.Translate($"{error.Field}: {error.Description}"));
            answers[place(refused.Row)] = new() { Error = string.Join("; ", messages) };
        }
    }
}
