using static PremiumGrid.Tests.Files.Priced;

namespace PremiumGrid.Tests.Files;

public sealed class HeadingTests(Rig rig)
{
    [Theory]
    [InlineData("MortalityFactor")]
    [InlineData("MORTALITY.FACTOR")]
    [InlineData("mortality - factor")]
    public async Task Case_and_separators_do_not_matter(string heading)
    {
        var priced = await WithAsync(heading);
        priced.Expect(Rated);
        Assert.Equal("", priced.Run.Error);
    }

    [Fact]
    public async Task Every_plain_misspelling_is_named_and_nothing_is_priced()
    {
        (string Typed, string Meant)[] slips =
        [
            ("mortalty_factor", "mortality_factor"), ("initial_expenses", "initial_expense"), ("metod", "method"),
            ("frequncy", "frequency"), ("inital_comission", "initial_commission"), ("age_shfit", "age_shift"),
            ("mortalty_factor2", "mortality_factor2"), ("Flat Extra (%)", "flat_extra"), ("deffer", "defer"),
            ("pay_year", "pay_years"), ("age_shift1", "age_shift"),
        ];
        var priced = await WithAsync(string.Join(',', slips.Select(slip => slip.Typed)));
        Assert.Equal((2, ""), (priced.Run.ExitCode, priced.Run.Output));
        Assert.All(slips, slip => Assert.Contains($"'{slip.Typed}' looks like {slip.Meant} ", priced.Run.Error));
        Assert.Contains("--ignore mortalty_factor --ignore initial_expenses", priced.Run.Error);
    }

    [Fact]
    public async Task Ignore_passes_over_a_misspelling_or_a_known_column_and_says_when_it_finds_neither()
    {
        var priced = await WithAsync(
            "mortalty_factor,Premium", "--ignore", "mortalty_factor", "--ignore", "premium", "--ignore", "branch");
        priced.Expect(Standard);
        Assert.Equal("warning: --ignore 'branch' has no effect: the file has no such heading", priced.Run.Error.Trim());
    }

    [Fact]
    public async Task Users_own_columns_pass_with_one_warning_and_no_hint()
    {
        string[] own =
        [
            "team", "sex", "branch", "name", "premium_paid", "terms_code", "agent", "age_band", "plan_code", "state",
            "states", "status", "stage", "amount", "pan", "issue_age", "issue_state", "mortgage_date", "premium_max",
            "policy_ref", "lapse_date", "annual_premium", "scheduled", "Notes", "Notes",
        ];
        var priced = await WithAsync(string.Join(',', own));
        priced.Expect(Standard);
        Assert.Equal([""], priced["warning"]);
        Assert.Equal(
            $"warning: the columns '{string.Join("', '", own.Distinct())}' are not known and are ignored",
            priced.Run.Error.Trim());
    }

    [Theory]
    [InlineData("mort_factor", "the column 'mort_factor' is ignored; if it means mortality_factor, rename it")]
    [InlineData("premium_frequency", "the column 'premium_frequency' is ignored; if it means frequency, rename it")]
    [InlineData("", "column H has no heading, and is ignored")]
    public async Task A_value_that_may_have_been_meant_to_count_is_warned_of_in_its_row(string heading, string warning)
    {
        var priced = await LinesAsync(rig, [$"{Header},{heading}", $"A,{Cover},2", $"B,{Cover},"]);
        priced.Expect(Standard, Standard);
        Assert.Equal([warning, ""], priced["warning"]);
        Assert.Contains(warning, priced.Run.Error);
    }

    [Fact]
    public async Task Beside_the_column_itself_a_likeness_is_ignored_and_a_repeat_is_refused()
    {
        var header = $"{Header},mortalty_factor,MortalityFactor,mortality_factor";
        var priced = await LinesAsync(rig, [header, $"A,{Cover},3,4,2"]);
        priced.Expect(Rated);
        Assert.Contains("'mortalty_factor'", priced.Run.Error);
        Assert.Contains("'MortalityFactor'", priced.Run.Error);
        Assert.Contains("term is there twice", (await WithAsync("Term")).Run.Error);
    }

    [Fact]
    public async Task Rows_under_a_second_header_with_other_columns_are_not_read_by_the_first()
    {
        string[] first = [$"{Header},mortality_factor", $"A,{Cover},2"];
        var priced = await LinesAsync(rig, [.. first, $"{Header},frequency", $"B,{Cover},2", .. first]);
        priced.Expect(Rated, "second header", "line 3 has other columns", "second header", Rated);
    }

    /// <summary>Prices the standard policy with a 2 under each of these headings.</summary>
    private Task<Priced> WithAsync(string headings, params string[] flags) => LinesAsync(
        rig,
        [$"{Header},{headings}", $"A,{Cover}{string.Concat(headings.Split(',').Select(_ => ",2"))}"],
        flags);
}
