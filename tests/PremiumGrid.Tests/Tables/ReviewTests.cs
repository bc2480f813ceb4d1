using Google.Protobuf;
using Microsoft.Data.Sqlite;
using PremiumGrid.Contracts.Tables.V1;
using PremiumGrid.Tests.Commands;
using PremiumGrid.Tests.Stack;
using static PremiumGrid.Tests.Tables.MadeUp;

namespace PremiumGrid.Tests.Tables;

public sealed class ReviewTests(TestStack stack) : IClassFixture<TestStack>
{
    [Theory]
    [InlineData(100, 65)]
    [InlineData(100, 100)]
    [InlineData(1000, 30)]
    [InlineData(1000, 100)]
    [InlineData(100_000, 100)]
    public void Rates_in_an_unstated_unit_are_refused_with_the_option_that_reads_them(int per, int lastAge)
    {
        var file = Csv("age,qx", x => $"{x},{Times(Women(x), per)}", 18, lastAge);
        Assert.Matches($@"--per {per}\b", stack.Refused(file));
        AssertRates(stack.Import(file, new() { Per = per }).Only(), Women, 18, lastAge);
    }

    [Fact]
    public void Rates_divided_twice_are_refused()
    {
        var file = Csv("age,qx per mille", x => $"{x},{Men(x)}");
        Assert.Contains("too low", stack.Refused(file));
        AssertRates(stack.Import(file, new() { Per = 1 }).Only(), Men);
    }

    [Fact]
    public void What_is_not_mortality_is_known_by_its_figures_under_any_heading()
    {
        Assert.Contains("low in old age", stack.Refused(Csv("age,qx", x => $"{x},{x * 0.00005}")));
        Assert.Contains("only 3 of", stack.Refused(Csv("age,qx", x => $"{x},{(x < 23 ? Men(x) : 0)}")));
        var found = stack.Import(Csv("age,qx,qx hiba", x => $"{x},{Men(x)},{Men(x) / 12}")).Tables;
        AssertRates(found[0].Table, Men);
        Assert.Contains("standard errors", found[1].Error);
    }

    [Fact]
    public void Columns_either_side_of_another_are_doubted_unless_they_are_the_sexes()
    {
        IEnumerable<int?> Doubts(string heading) =>
            stack.Import(Csv(heading, x => $"{x},{Men(x)},{Men(x) * 0.9},{Men(x) * 1.1}"))
                .Tables.Select(found => found.Table?.Review.Doubts.Count);
        Assert.Equal([0, 1, 1], Doubts("age,qx,qx alsó,qx felső"));
        Assert.Equal([0, null, null], Doubts("age,qx,qx inf,qx sup"));
        Assert.Equal([0, 0, 0], Doubts("age,qx,qx female,qx male"));
    }

    [Fact]
    public void A_column_that_the_user_names_is_believed()
    {
        var named = new ImportTablesRequest { Column = "qx", ColumnContent = ColumnContent.Rates };
        Assert.Contains("--column and --holds", stack.Refused(Csv("age,qx", x => $"{x},0.02")));
        AssertRates(stack.Import(Csv("age,qx", x => $"{x},0.02"), named).Only(), _ => 0.02);
        AssertRates(stack.Import(Csv("age,qx", x => $"{x},{1.0 / x}"), named).Only(), x => 1.0 / x);
    }

    [Fact]
    public void Any_lifelike_law_passes_and_is_doubted_when_a_hundred_times_out()
    {
        var random = new Random(13);
        for (var i = 0; i < 60; i++)
        {
            var (floor, at60) = (0.005 * Math.Pow(random.NextDouble(), 3), 0.003 + (0.025 * random.NextDouble()));
            var (growth, first) = (1.08 + (0.035 * random.NextDouble()), random.Next(0, 46));
            double Rate(int age) => 1 - Math.Exp(-floor - (at60 * Math.Pow(growth, age - 60)));
            Assert.Empty(Store("law", first, Ages(first).Select(Rate)).Review.Doubts);
            var tiny = Store("law", first, Ages(first).Select(age => Rate(age) / 1000));
            Assert.Equal(DoubtKind.Unit, Assert.Single(tiny.Review.Doubts).Kind);
            var huge = Csv("age,qx", x => $"{x},{100 * Rate(x)}", first);
            Assert.Contains("--per", stack.Refused(huge));
        }
    }

    [Fact]
    public async Task A_doubt_is_stored_checked_and_repeated_in_quotes_until_it_is_accepted()
    {
        var file = Csv("age,qx", x => $"{x},{(x == 57 ? Men(x) / 10 : Men(x))}");
        var table = stack.Import(file, new() { Name = "misprinted" }).Only();
        var results = stack.Tables.ReviewTable(new() { Name = "misprinted" }).Results;
        Assert.Equal([DoubtKind.Outlier], results.Where(each => each.Doubt is not null).Select(each => each.Kind));
        Assert.Contains("age 57", (await Command.RunAsync(stack, "tables", "check", "misprinted")).Output);

        var policy = Rig.Policy(Plan.Term, 0.04, table.Version, 40, 45);
        policy.Benefits[0].TermYears = 20;
        var warning = Assert.Single(stack.Pricing.Quote(new() { Policy = policy }).Warnings);
        Assert.Equal(WarningKind.TableDoubt, warning.Kind);
        Assert.Contains("age 57", warning.Message);
        string[] grid = ["grid", "--table", "misprinted", "--interest", "4%", "--plan", "term", "--sum", "1"];
        var cells = await Command.RunAsync(stack, [.. grid, "--term", "5", "--age", "40,41,42", "--format", "csv"]);
        Assert.Equal(3, Commands.Csv.Parse(cells.Output).Count(row => row["warning"].Contains("age 57")));

        var accepted = stack.Import(file, new() { Name = "misprinted", AcceptedDoubts = { DoubtKind.Outlier } }).Only();
        Assert.Equal(table.Version, accepted.Version);
        Assert.Contains(stack.Tables.ReviewTable(new() { Name = "misprinted" }).Results, each => each.Accepted);
        await Eventually.TrueAsync(() => stack.Pricing.Quote(new() { Policy = policy }).Warnings.Count == 0);
    }

    [Fact]
    public void A_doubt_reaches_a_quote_that_only_values_on_the_table_or_improves_by_the_scale()
    {
        var low = Store("far-too-low", 20, Ages(20, 130).Select(x => x == 130 ? 1 : Men(Math.Min(x, 100)) / 100));
        var scale = stack.Tables.CreateTable(
            new() { Name = "steep", FirstAge = 20, Rates = new() { ScaleRows = { new ScaleRow { Rates = { 0.5 } } } } });
        var policy = Rig.Policy(Plan.WholeLife, 0.04, "sult", 40);
        var valuation = new ValuationOptions { DurationYears = 5, Basis = new() { Tables = { low.Name } } };
        Assert.StartsWith(low.Version, DoubtOf(new() { Policy = policy, Valuation = valuation }));
        policy.IssueYear = 2030;
        policy.Lives[0].Improvement = new() { Scale = scale.Name, BaseYear = 2030 };
        Assert.StartsWith(scale.Version, DoubtOf(new() { Policy = policy }));

        string DoubtOf(QuoteRequest request) =>
            stack.Pricing.Quote(request).Warnings.Single(each => each.Kind == WarningKind.TableDoubt).Message;
    }

    [Fact]
    public void A_version_stored_without_a_review_keeps_its_hash_and_figures_and_gains_the_warnings()
    {
        var folder = Directory.CreateTempSubdirectory("premiumgrid-test-");
        var file = Path.Combine(folder.FullName, "premiumgrid.db");
        File.Copy(Path.Combine(Command.Repository, "tests", "Baselines", "1.0", "premiumgrid.db"), file);
        var old = Store("old", 18, Ages(18, 60).Select(x => 100 * Women(x)));
        var rates = old.Rates;
        old.Description = "Ours, ANB";
        (old.Review, old.Rates) = (null, null);
        using (var connection = new SqliteConnection($"Data Source={file};Pooling=false"))
        {
            connection.Open();
            using var insert = new SqliteCommand(
                "INSERT INTO table_versions VALUES (@v, 'old', '2026-01-01', @s, @r); "
                + "INSERT INTO table_names VALUES ('old', @v)",
                connection);
            insert.Parameters.AddWithValue("v", old.Version);
            insert.Parameters.AddWithValue("s", old.ToByteArray());
            insert.Parameters.AddWithValue("r", rates.ToByteArray());
            insert.ExecuteNonQuery();
        }

        using (var upgraded = TestStack.With($"--PREMIUMGRID_DATA={folder.FullName}"))
        {
            var listed = upgraded.Tables.ListTables(new()).Tables.Single(table => table.Name == "old");
            Assert.Equal((old.Version, AgeBasis.NearestBirthday), (listed.Version, listed.AgeBasis));
            Assert.Contains("--per 100;", Assert.Single(listed.Review.Doubts).Remedy);
            var policy = Rig.Policy(Plan.Term, 0, "old", 40);
            policy.Benefits[0].TermYears = 1;
            var quote = upgraded.Pricing.Quote(new() { Policy = policy });
            Rig.Close(100 * Women(40), quote.SinglePremium, 1e-12);
            Assert.Equal(WarningKind.TableDoubt, Assert.Single(quote.Warnings).Kind);
        }

        folder.Delete(recursive: true);
    }

    [Fact]
    public void The_bundled_tables_pass_every_test() => Assert.All(
        ["carlisle", "seventeen-offices", "standard-select", "sult"],
        name =>
        {
            var results = stack.Tables.ReviewTable(new() { Name = name }).Results;
            Assert.True(results.Count >= 3);
            Assert.All(results, result => Assert.Null(result.Doubt));
        });

    private Table Store(string name, int firstAge, IEnumerable<double> rates) =>
        stack.Tables.CreateTable(new() { Name = name, FirstAge = firstAge, Rates = new() { Qx = { rates } } });
}
