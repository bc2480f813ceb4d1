using System.Globalization;
using PremiumGrid.Contracts.Tables.V1;
using static PremiumGrid.Tests.Tables.MadeUp;

namespace PremiumGrid.Tests.Tables;

/// <summary>
/// Rates that fall by 2% a year from 2020 to 2060, whether those are calendar years or years of birth.
/// </summary>
public sealed class GenerationalTests(TestStack stack) : IClassFixture<TestStack>
{
    private static readonly IEnumerable<int> Years = Ages(2020, 2060);

    private static readonly Dictionary<string, string> Files = new()
    {
        ["years across"] =
            Csv($"age,{string.Join(',', Years)}", x => $"{x},{string.Join(',', Years.Select(y => Q(x, y)))}"),
        ["years down"] = Csv(
            $"year,{string.Join(',', Ages())}",
            y => $"{y},{string.Join(',', Ages().Select(x => Q(x, y)))}",
            2020,
            2060),
        ["stacked"] = "Year,Age,qx\n" + string.Concat(Years.Select(y => Lines(x => $"{y},{x},{Q(x, y)}"))),
        ["a row for each age and year"] =
            "Age,Year,qx\n" + string.Concat(Ages().Select(x => Lines(y => $"{x},{y},{Q(x, y)}", 2020, 2060))),
        ["an edition in each heading"] = Csv(
            $"age,{string.Join(',', Years.Select(y => $"T2022 {y}"))}",
            x => $"{x},{string.Join(',', Years.Select(y => Q(x, y)))}"),
        ["XTbML"] = Xtbml("Ours", Part("", Ages(), Years, (x, y) => Q(x, y))),
        ["XTbML, years first"] = Xtbml("Ours", Part("", Years, Ages(), (y, x) => Q(x, y))),
    };

    public static TheoryData<string> Shapes => [.. Files.Keys];

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Each_shape_is_one_table_with_the_option_and_mentions_it_without(string shape)
    {
        var table = stack.Import(Files[shape], new() { Generational = true }).Only();
        Assert.Equal((TableKind.Generational, YearKey.CalendarYear), (table.Kind, table.Rates.YearKey));
        Assert.Equal(Years, table.Rates.Years.Select(year => year.Year));
        Assert.All(table.Rates.Years, year => Assert.Equal([.. Ages().Select(x => Q(x, year.Year)), 1], year.Qx));
        Assert.Contains(
            "--generational",
            shape.StartsWith("XTbML", StringComparison.Ordinal)
                ? stack.Refused(Files[shape])
                : Assert.Single(stack.Import(Files[shape]).Notes));
    }

    [Fact]
    public async Task Rows_of_one_age_keep_their_own_years_of_birth_and_issue()
    {
        var policy = Rig.Policy(Plan.AnnuityDue, 0.03, Store("by-birth", YearKey.BirthYear), 0);
        policy.Lives[0].ClearAge();
        (int Birth, int Issue)[] kinds = [(20300301, 20950601), (20291201, 20950601), (20301201, 20960601)];
        var rows = Enumerable.Range(0, 12).Select(row => kinds[row % 3]).ToArray();
        var priced = Assert.Single(await Pricing.Batches.PriceAsync(stack, new Batch
        {
            Template = new() { Policy = policy },
            Columns =
            {
                new Column { Field = "policy.lives[0].birth_date", Dates = { rows.Select(row => row.Birth) } },
                new Column { Field = "policy.issue_date", Dates = { rows.Select(row => row.Issue) } },
            },
        }));
        Assert.NotEqual(priced.SinglePremiums[0], priced.SinglePremiums[1]);
        foreach (var (row, (birth, issue)) in rows.Index())
        {
            policy.Lives[0].BirthDate = $"{birth:0000-00-00}";
            policy.IssueDate = $"{issue:0000-00-00}";
            Rig.Close(stack.Pricing.Quote(new() { Policy = policy }).SinglePremium, priced.SinglePremiums[row], 1e-12);
        }
    }

    [Fact]
    public void Every_life_is_priced_along_its_own_diagonal_or_down_its_own_column()
    {
        var (byYear, byBirth) = (Store("by-year", YearKey.CalendarYear), Store("by-birth", YearKey.BirthYear));
        var random = new Random(13);
        for (var i = 0; i < 25; i++)
        {
            var (age, year, shift) = (random.Next(25, 95), random.Next(2020, 2061), random.Next(-3, 4));
            Rig.Close(
                Annuity(age + shift, x => Q(x, Math.Min(year + x - age - shift, 2060))),
                Quote(byYear, new() { Age = age, AgeShiftYears = shift }, year).SinglePremium,
                1e-12);
            Rig.Close(
                Annuity(age + shift, x => Q(x, year)),
                Quote(byBirth, new() { Age = age, AgeShiftYears = shift }, year + age).SinglePremium,
                1e-12);
        }

        Assert.Contains(
            stack.Tables.ListColumnSets(new()).ColumnSets,
            set => set.Key.Lives[0] is { HasBirthYear: true } life && life.Tables[0].Table == byBirth);
    }

    [Fact]
    public void A_birth_date_gives_the_year_of_birth_whatever_the_age()
    {
        var policy = Rig.Policy(Plan.AnnuityDue, 0.03, Store("by-birth", YearKey.BirthYear), 0);
        policy.Lives[0] = new() { Table = policy.Lives[0].Table, BirthDate = "2030-12-01" };
        policy.IssueDate = "2096-01-01";
        Rig.Close(Annuity(65, x => Q(x, 2030)), stack.Pricing.Quote(new() { Policy = policy }).SinglePremium, 1e-12);
    }

    [Fact]
    public async Task A_file_of_policies_is_priced_as_its_quotes_are_and_warned_only_past_the_last_year()
    {
        var path = Path.GetTempFileName();
        var table = Store("by-year", YearKey.CalendarYear);
        await File.WriteAllTextAsync(
            path,
            Csv("table,age,issue_year,interest,plan,term,sum", n => $"{table},{40 + n},2050,0,endowment,{n},1", 9, 13));
        var rows = Commands.Csv.Parse((await Command.RunAsync(stack, "price", path)).Output);
        File.Delete(path);
        Assert.Equal([false, false, false, true, true], rows.Select(row => row["warning"].Contains("ends in 2060")));
        var paid = Annuity(49, x => x < 57 ? Q(x, 2001 + x) : 1, interest: 0);
        Rig.Close(1 / paid, double.Parse(rows[0]["annual_premium"], CultureInfo.InvariantCulture), 1e-12);
    }

    [Fact]
    public void A_life_needs_a_year_that_the_table_has_and_no_scale()
    {
        var table = Store("by-year", YearKey.CalendarYear);
        var scale = stack.Import("age,improvement\n60,0.01\n61,0.02\n", new() { Name = "falling" }).Only();
        var improved = new Life { Age = 65, Improvement = new() { Scale = scale.Name, BaseYear = 2020 } };
        Assert.Contains("give the issue year", Rig.Refusal(() => Quote(table, new() { Age = 65 }, null)));
        Assert.Contains("2020 to 2060, not 2019", Rig.Refusal(() => Quote(table, new() { Age = 65 }, 2019)));
        Assert.Contains("already improve", Rig.Refusal(() => Quote(table, improved, 2025)));
    }

    [Fact]
    public void Survivors_that_start_in_steps_are_by_year_of_birth_and_others_must_say()
    {
        const string Level = "Age,1950,1951,1952\n90,1000,1000,1000\n91,500,600,700\n92,0,0,0\n";
        const string Stepped =
            "Age,1950,1951,1952\n90,0,0,1000\n91,0,1000,800\n92,1000,700,400\n93,500,350,100\n94,0,0,0\n";
        var table = stack.Import(Stepped, new() { Generational = true }).Only();
        Assert.Equal(YearKey.BirthYear, table.Rates.YearKey);
        Assert.Equal([92, 91, 90], table.Rates.Years.Select(year => year.FirstAge));
        Assert.Equal([0.3, 0.5, 1], table.Rates.Years[1].Qx);
        Assert.Contains("--year-key", stack.Refused(Level, new() { Generational = true }));
        var titled = stack.Import($"By year of birth\n{Level}", new() { Generational = true }).Only();
        Assert.Equal(YearKey.BirthYear, titled.Rates.YearKey);
    }

    [Fact]
    public void Missing_years_are_refused()
    {
        var file = Csv("age,2020,2030", x => $"{x},{Q(x, 2020)},{Q(x, 2030)}");
        Assert.Contains("2030 follows 2020", stack.Refused(file, new() { Generational = true }));
        Assert.Contains("several years", stack.Refused("age,qx\n90,0.1\n91,0.2\n", new() { Generational = true }));
    }

    [Theory]
    [InlineData(FileFormat.Csv)]
    [InlineData(FileFormat.Xtbml)]
    public void An_export_imports_to_the_same_hash(FileFormat format)
    {
        string[] versions =
            [Store("by-year", YearKey.CalendarYear), Store("by-year", YearKey.BirthYear, TableEnd.Gompertz)];
        foreach (var version in versions)
        {
            var export = new ImportService.ImportServiceClient(stack.Channel)
                .ExportTable(new() { Name = version, Format = format });
            Assert.Equal(version, stack.Import(export.Data.ToByteArray()).Only().Version);
        }
    }

    [Fact]
    public async Task Columns_and_elements_follow_the_diagonal()
    {
        var table = Store("by-year", YearKey.CalendarYear);
        string[] life = ["--table", table, "--interest", "0", "--age", "65", "--format", "csv"];
        var columns = Commands.Csv.Parse(
            (await Command.RunAsync(stack, ["columns", .. life, "--issue-year", "2025"])).Output);
        Assert.Equal($"{Q(70, 2030)}", columns[5]["qx"]);
        Assert.Contains("issue-year", (await Command.RunAsync(stack, ["columns", .. life])).Error);
        var elements = stack.Tables.ComputeElements(
            new() { Table = table, Age = 65, SecondAge = 60, InterestRate = 0, IssueYear = 2025 });
        Rig.Close((1 - Q(65, 2025)) * Q(66, 2026), elements.Years[1].Yearly.Assurance, 1e-12);
    }

    private static double Q(int age, int year) => Math.Round(Men(age) * Math.Pow(0.98, year - 2020), 7);

    /// <summary>Summed year by year; the table is closed at 101.</summary>
    private static double Annuity(int age, Func<int, double> rate, double interest = 0.03) =>
        age > 100 ? 1 : 1 + ((1 - rate(age)) / (1 + interest) * Annuity(age + 1, rate, interest));

    private string Store(string name, YearKey key, TableEnd end = TableEnd.Closed) => stack
        .Import(Files["years across"], new() { Name = name, Generational = true, YearKey = key, End = end })
        .Only()
        .Version;

    private QuoteResponse Quote(string table, Life life, int? issueYear)
    {
        var policy = Rig.Policy(Plan.AnnuityDue, 0.03, table);
        life.Table = table;
        policy.Lives.Add(life);
        policy.MergeFrom(issueYear is { } year ? new() { IssueYear = year } : new Policy());
        return stack.Pricing.Quote(new() { Policy = policy });
    }
}
