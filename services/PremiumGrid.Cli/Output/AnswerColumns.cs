using System.Globalization;
using PremiumGrid.Cli.Policies;
using PremiumGrid.Contracts.Pricing.V1;

namespace PremiumGrid.Cli.Output;

/// <summary>The output columns of a priced row: the fixed ones, then those that some input column asks for.</summary>
internal sealed class AnswerColumns
{
    private const string Office = "policy.premium.rounding policy.premium.policy_fee policy.premium.modal_loading";
    private const string Values = "valuation.surrender_charges";

    private static readonly (string Name, string AskedBy, Func<QuoteResponse, object?> Read)[] Optional =
    [
        ("sum", "policy.premium.given_premium", quote => quote.Sum),
        ("billed_instalment", Office, quote => quote.BilledInstalment),
        ("benefit_part", Office, quote => quote.Split.Benefit),
        ("expense_part", Office, quote => quote.Split.Expense),
        ("commission_part", Office, quote => quote.Split.Commission),
        ("tax_part", Office, quote => quote.Split.Tax),
        ("fee_part", Office, quote => quote.Split.PolicyFee),
        ("loading_part", Office, quote => quote.Split.ModalLoading),
        ("surrender_value", Values, quote => quote.HasReserve ? quote.PolicyValues[0].SurrenderValue : null),
        ("paid_up_sum", Values, quote =>
            quote is { HasReserve: true, PolicyValues: [{ HasPaidUpSum: true } v, ..] } ? v.PaidUpSum : null),
        ("policy_values", "valuation.schedule valuation.every_state", quote =>
            string.Join('|', quote.PolicyValues.Select(Describe))),
        ("net_cash_flows", "cash_flows", quote => List(quote.CashFlows.Select(flow => flow.Net))),
        ("loss_standard_deviation", "risk", quote => quote.Risk?.LossStandardDeviation),
        ("premium_interest_up", "risk", quote => Moved(quote, 0)),
        ("premium_interest_down", "risk", quote => Moved(quote, 1)),
        ("premium_mortality_up", "risk", quote => Moved(quote, 2)),
        ("premium_mortality_down", "risk", quote => Moved(quote, 3)),
        ("profit_signature", "profit_test", quote => List(quote.ProfitTest?.Signature)),
        ("npv", "profit_test", quote => quote.ProfitTest?.NetPresentValue),
        ("irr", "profit_test", quote =>
            quote.ProfitTest is { HasInternalRateOfReturn: true } test ? test.InternalRateOfReturn : null),
        ("margin", "profit_test", quote => quote.ProfitTest?.Margin),
        ("target_premiums", "profit_test.target_margin", quote => List(quote.ProfitTest?.TargetStagePremiums)),
    ];

    private readonly (string Name, string AskedBy, Func<QuoteResponse, object?> Read)[] _asked;

    public AnswerColumns(IEnumerable<PolicyColumn> given) =>
        _asked = Array.FindAll(Optional, output =>
            output.AskedBy.Split(' ')
                .Any(path => given.Any(column => column.Path.StartsWith(path, StringComparison.Ordinal))));

    public bool NeedsFullQuotes => _asked.Length > 0;

    public string[] Header =>
    [
        "single_premium", "annual_premium", "instalment", "stage_premiums", "reserve", "tables", "warning", "error",
        .. _asked.Select(column => column.Name),
    ];

    public static string List(IEnumerable<double>? values) =>
        string.Join('|', (values ?? []).Select(value => value.ToString(CultureInfo.InvariantCulture)));

    /// <summary>The columns that follow the fixed ones.</summary>
    public IEnumerable<(string Name, object? Value)> Asked(Answer answer) =>
        _asked.Select(column => (column.Name, answer.Quote is null ? null : column.Read(answer.Quote)));

    public void Write(CsvWriter csv, in Answer answer)
    {
        if (answer.Error is null)
        {
            csv.Number(answer.SinglePremium);
            csv.Number(answer.AnnualPremium);
            csv.Number(answer.Instalment);
            if (answer.Stages is null)
            {
                csv.Number(answer.AnnualPremium);
            }
            else
            {
                csv.Text(List(answer.Stages));
            }
        }

        for (var blank = 0; answer.Error is not null && blank < 4; blank++)
        {
            csv.Text("");
        }

        csv.Cell(answer.Reserve);
        csv.Text(answer.Tables);
        csv.Text(answer.Warning);
        csv.Text(answer.Error);
        foreach (var column in _asked)
        {
            csv.Cell(answer.Quote is null ? null : column.Read(answer.Quote));
        }

        csv.EndRow();
    }

    private static double? Moved(QuoteResponse quote, int index) =>
        quote.Risk?.Sensitivities[index] is { Error: "" } moved ? moved.AnnualPremium : null;

    private static string Describe(PolicyValue value) => FormattableString.Invariant(
        $"{value.DurationYears}:{string.Join('+', value.AliveIndexes.Select(index => index + 1))}:{value.Reserve}");
}
