using System.Text;
using ClosedXML.Excel;
using Google.Rpc;
using Grpc.Core;
using PremiumGrid.Hosting;
using PremiumGrid.Policies.Messages;
using PremiumGrid.Policies.Rows;
using PremiumGrid.Policies.Vocabulary;
using PremiumGrid.Tests.Commands;

namespace PremiumGrid.Tests.Words;

/// <summary>Each caller reads an error or a warning in their own names and units.</summary>
public sealed class WordingTests(Rig rig)
{
    private const string Term = "table=sult age=40 interest=5% plan=term term=20 sum=1000";

    [Theory]
    [InlineData(
        "interest=3",
        "policy.basis.interest_rate: 3 is not allowed; give a rate above -0.1 and below 1, such as 0.03 (3%)",
        "interest: 3 (300%) is not allowed; give a rate above -0.1 (-10%) and below 1 (100%), such as 3% or 0.03")]
    [InlineData(
        "plan2=annuity-due sum2=5 return_premiums2=true",
        "policy.benefits[1].return_premiums: an annuity returns premiums only while deferred; give defer_years",
        "return_premiums2: an annuity returns premiums only while deferred; give defer2")]
    [InlineData(
        "premium=50",
        "policy.benefits[0].sum: 1000 was given, but policy.premium.given_premium asks for the sum; "
        + "give one or the other",
        "sum: 1000 was given, but premium asks for the sum; give one or the other")]
    [InlineData(
        "age2=40 benefit_lives=3",
        "policy.benefits[0].life_indexes: 2 is not allowed; give a whole number from 0 to 1",
        "benefit_lives: 3 is not allowed; give a whole number from 1 to 2")]
    [InlineData(
        "duration=1 zillmer_rate=2%",
        "valuation.zillmer_rate: it applies only when method is VALUATION_METHOD_ZILLMER; "
        + "choose that, or leave this out",
        "zillmer_rate: it applies only when reserve_method is zillmer; choose that, or leave this out")]
    public void An_error_reads_one_way_by_the_API_and_another_in_columns(string cells, string api, string columns)
    {
        var request = Request(cells);
        Assert.Equal(api, Rig.Refusal(() => rig.Pricing.Quote(request)));
        var refused = Assert.Throws<RpcException>(() => rig.Pricing.Quote(request));
        Assert.Equal(columns, Wording.Columns.Describe(refused.FieldErrors()[0]));
    }

    [Fact]
    public async Task The_rows_of_a_file_have_their_errors_and_warnings_in_columns()
    {
        var file = Path.GetTempFileName();
        await File.WriteAllTextAsync(file, """
            table,age,age2,interest,plan,sum,duration,alive,renewal_expense,valuation_initial_expense
            sult,40,41,5%,whole-life,1000,1,3,,
            sult,40,41,0.5,whole-life,1000,,,,
            sult,40,41,5%,whole-life,1000,1,,7,9
            """);
        var rows = Csv.Parse((await Command.RunAsync(rig, "price", file)).Output);
        File.Delete(file);
        Assert.Equal("alive: 3 is not allowed; give a whole number from 1 to 2", rows[0]["error"]);
        Assert.Equal("interest: it is priced as 50%; if you meant 0.5%, give 0.5% or 0.005", rows[1]["warning"]);
        Assert.Matches("^valuation_keep_expenses: .* has no valuation_renewal_expense;", rows[2]["warning"]);
    }

    [Theory]
    [InlineData("grid --table sult --age 40 --interest 3,0.04 --plan whole-life --sum 1", "interest: 3 (300%) is not")]
    [InlineData("convert --interest 3 --annuity-due 10", "interest: 3 (300%) is not allowed")]
    [InlineData("convert --interest 0 --single-premium 1", "give annuity-due or annual-premium instead")]
    [InlineData("columns --table sult --interest 3", "such as 3% or 0.03")]
    [InlineData("elements --table sult --interest 3% --age 40 --age2 5", "age2: 5 is below")]
    [InlineData("elements --table sult --interest 3% --age 40 --age2 45 --other-interest 4", "other-interest: 4 (400%)")]
    [InlineData("quote --plan term --sum-growth 1% --amounts 1|2", "amounts: contradicts sum_growth;")]
    public async Task Every_command_speaks_of_its_own_flags(string command, string expected)
    {
        var run = await Command.RunAsync(rig, command.Split(' '));
        Assert.Equal(1, run.ExitCode);
        Assert.Contains(expected, run.Error);
    }

    [Theory]
    [InlineData("defer_years")]
    [InlineData("{0}{field}")]
    [InlineData("PLAN_TERM")]
    public void What_a_user_wrote_is_quoted_as_it_was(string text)
    {
        var refused = Assert.Throws<RpcException>(() => rig.Pricing.Quote(Request($"issue_date={text}")));
        Assert.StartsWith($"issue_date: '{text}' is not a date", Wording.Columns.Describe(refused.FieldErrors()[0]));
    }

    [Fact]
    public void A_phrase_with_a_part_from_a_later_release_gives_way_to_the_plain_text()
    {
        var phrase = new Phrase { Parts = { new PhrasePart { Text = "give " }, new PhrasePart() } };
        var error = new FieldError { Field = "policy.lives[1].age", Description = "give more", Phrase = phrase };
        Assert.Equal("age2: give more", Wording.Columns.Describe(error));
    }

    [Theory]
    [InlineData("")]
    [InlineData("表")]
    public void Many_errors_at_once_fit_the_trailers_that_clients_allow(string letter)
    {
        var cells = Enumerable.Range(2, 8).Select(n => letter.Length > 0
            ? $"age{n}=40 table{n}={string.Concat(Enumerable.Repeat(letter, 60))} birth_date{n}={letter}"
            : $"plan{n}=term sum{n}=-1 survivor_share{n}=2 guarantee_years{n}=1 annuity_frequency{n}=2");
        var refused = Assert.Throws<RpcException>(() => rig.Pricing.Quote(Request(string.Join(' ', cells))));
        var details = refused.Trailers.GetValueBytes("grpc-status-details-bin")!;
        var message = Encoding.UTF8.GetBytes(refused.Status.Detail).Sum(each => each > '~' || each == '%' ? 3 : 1);
        Assert.InRange(Convert.ToBase64String(details).Length + message, 2000, 7100);
        Assert.InRange(refused.FieldErrors().Count, 4, 12);
        Assert.True(refused.GetRpcStatus()!.Details[0].Is(BadRequest.Descriptor));
    }

    [Fact]
    public void Workbooks_give_labels_with_each_column_beside_them()
    {
        var request = Request("age2=38 mortality_factor2=150 policy_fee=12 stage_years=5 steps=1 step=2");
        using var audit = Open(rig.Pricing.ExportWorkbook(new() { Quote = request }));
        var inputs = Lines(audit.Worksheet("Inputs"));
        Assert.Contains("Policy fee|12|policy_fee|Added to each year's premium.", inputs);
        Assert.Contains("Age (life 2)|38|age2", inputs);
        Assert.Contains("Each change|2|step", inputs);
        Assert.Contains(inputs, line => line.StartsWith("Warning|Mortality (life 2): it is", StringComparison.Ordinal));

        var axis = new Axis { Field = AxisField.InterestRate, Values = { 0.04, 3 } };
        var grid = new PriceGridRequest { Template = request, Axes = { axis } };
        using var rates = Open(rig.Pricing.ExportRateBook(new() { Grid = grid }));
        Assert.Contains("Interest|4%, 300%|interest", Lines(rates.Worksheet(1)));
        Assert.Contains("Within a year|udd|method", Lines(rates.Worksheet(1)));
        Assert.Contains(Lines(rates.Worksheet(2)), line => line.Contains("|Interest: 3 (300%) is not allowed"));

        static XLWorkbook Open(Google.Api.HttpBody file) => new(new MemoryStream(file.Data.ToByteArray()));

        static List<string> Lines(IXLWorksheet sheet) =>
            [.. sheet.RowsUsed().Select(row => string.Join('|', row.CellsUsed().Select(cell => cell.GetString())))];
    }

    /// <summary>A term policy, with some cells added or replaced.</summary>
    private static QuoteRequest Request(string cells) => RequestBuilder.Build(
    [
        .. $"{cells} {Term}".Split(' ').Select(cell => cell.Split('=')).DistinctBy(cell => cell[0])
            .Select(cell => (PolicyColumns.Find(cell[0])!, cell[1])),
    ]);
}
