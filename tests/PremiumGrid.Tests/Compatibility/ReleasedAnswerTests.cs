using System.Globalization;
using PremiumGrid.Policies.Rows;
using PremiumGrid.Policies.Vocabulary;
using PremiumGrid.Tests.Commands;

namespace PremiumGrid.Tests.Compatibility;

/// <summary>
/// Policies that between them use every column of release 1.0, for later lives and benefits too, with the figures of
/// that release's single quotes.
/// </summary>
public sealed class ReleasedAnswerTests(Rig rig)
{
    private static readonly string Folder = Path.Combine(Command.Repository, "tests", "Baselines", "1.0");
    private static readonly List<Dictionary<string, string>> Cases = Read("cases.csv");
    private static readonly List<Dictionary<string, string>> Answers = Read("case-answers.csv");

    [Fact]
    public async Task A_file_of_them_has_the_released_columns_and_figures_to_twelve_digits()
    {
        var priced = Csv.Parse((await Command.RunAsync(rig, "price", Path.Combine(Folder, "cases.csv"))).Output);
        Assert.Equal(Answers.Select(row => row["id"]), priced.Select(row => row["id"]));
        foreach (var (released, row) in Answers.Zip(priced))
        {
            // A reserve is a difference, so its error is a share of what was subtracted.
            var floor = 1e-12 * Csv.Number(released["single_premium"]);
            Assert.All(released, cell => AssertClose(cell.Value, row[cell.Key], floor, $"{row["id"]} {cell.Key}"));
        }
    }

    [Fact]
    public void Each_single_quote_keeps_every_bit() => Assert.All(Cases.Zip(Answers), each =>
    {
        var (row, released) = each;
        var quote = rig.Pricing.Quote(RequestOf(row));
        (string Column, IEnumerable<double>? Figures)[] figures =
        [
            ("single_premium", [quote.SinglePremium]),
            ("instalment", [quote.Instalment]),
            ("stage_premiums", quote.Stages.Select(stage => stage.AnnualPremium)),
            ("sum", [quote.Sum]),
            ("expense_part", [quote.Split.Expense]),
            ("reserve", quote.HasReserve ? [quote.Reserve] : null),
            ("surrender_value", quote.HasReserve ? [quote.PolicyValues[0].SurrenderValue] : null),
            ("net_cash_flows", quote.CashFlows.Select(flow => flow.Net)),
            ("loss_standard_deviation", quote.Risk is { } risk ? [risk.LossStandardDeviation] : null),
            ("profit_signature", quote.ProfitTest?.Signature),
            ("target_premiums", quote.ProfitTest?.TargetStagePremiums),
        ];
        Assert.All(figures, figure =>
            Assert.Equal(released[figure.Column], string.Join('|', (figure.Figures ?? []).Select(CellText.Number))));
        Assert.Equal(released["billed_instalment"], quote.BilledInstalment);
    });

    [Fact]
    public void Each_request_is_written_back_as_cells_that_make_it_again() => Assert.All(
        Cases.Select(RequestOf),
        request => Assert.Equal(request, RequestBuilder.Build([.. RequestCells.Of(request)])));

    [Theory]
    [InlineData("stop_at_first_death")]
    [InlineData("ultimate")]
    [InlineData("ultimate2")]
    [InlineData("return_premiums")]
    [InlineData("return_premiums2")]
    [InlineData("schedule")]
    [InlineData("every_state")]
    [InlineData("cash_flows")]
    [InlineData("risk")]
    [InlineData("age9")]
    [InlineData("plan32")]
    public async Task As_flags_with_bare_switches_they_keep_every_bit(string column)
    {
        var index = Cases.FindIndex(row => row[column].Length > 0);
        var flags = Given(Cases[index]).SelectMany(IEnumerable<string> (cell) =>
            cell.Value == "true" ? [Flag(cell.Key)] : [Flag(cell.Key), cell.Value]);
        var run = await Command.RunAsync(rig, ["quote", .. flags, "--format", "csv"]);
        Assert.True(run.ExitCode == 0, run.Error);
        var released = Answers[index];
        var shared = Csv.Parse(run.Output).Single().Where(cell => released.ContainsKey(cell.Key)).ToList();
        Assert.InRange(shared.Count, 7, int.MaxValue);
        Assert.All(shared, cell => Assert.Equal(released[cell.Key], cell.Value));

        static string Flag(string name) => $"--{name.Replace('_', '-')}";
    }

    private static List<Dictionary<string, string>> Read(string file) =>
        Csv.Parse(File.ReadAllText(Path.Combine(Folder, file)));

    private static IEnumerable<KeyValuePair<string, string>> Given(Dictionary<string, string> row) =>
        row.Where(cell => cell.Key != "id" && cell.Value.Length > 0);

    private static QuoteRequest RequestOf(Dictionary<string, string> row) =>
        RequestBuilder.Build([.. Given(row).Select(cell => (PolicyColumns.Find(cell.Key)!, cell.Value))]);

    private static void AssertClose(string released, string cell, double floor, string context)
    {
        var (expected, actual) = (released.Split('|', ':'), cell.Split('|', ':'));
        Assert.True(expected.Length == actual.Length, $"{context}: {cell} was {released}");
        foreach (var (was, now) in expected.Zip(actual).Where(pair => pair.First != pair.Second))
        {
            Assert.True(double.TryParse(was, CultureInfo.InvariantCulture, out var number), $"{context}: {now}");
            Rig.Close(number, Csv.Number(now), 1e-12, floor, context);
        }
    }
}
