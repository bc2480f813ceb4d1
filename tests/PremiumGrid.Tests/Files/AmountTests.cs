using System.Globalization;
using PremiumGrid.Files;
using static PremiumGrid.Tests.Files.Priced;

namespace PremiumGrid.Tests.Files;

public sealed class AmountTests(Rig rig)
{
    [Fact]
    public void The_quick_reading_of_digits_gives_the_same_bits_as_the_parser()
    {
        var random = new Random(1);
        for (var i = 0; i < 20_000; i++)
        {
            var digits = new string(random.GetItems<char>("0123456789", random.Next(1, 15)));
            var text = digits.Insert(random.Next(1, digits.Length + 1), ".");
            Assert.True(Numbers.TryDigits(text, '.', out var value));
            Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), value);
        }
    }

    [Fact]
    public async Task Currency_signs_and_Indian_grouping_are_read_and_a_mixture_is_warned_of()
    {
        string[] sums = ["$100,000", "£100000", "100 000 €", "1,00,000", "Rs. 1,00,000/-", "USD 100,000.00", "100000円"];
        var priced = await SumsAsync(sums);
        priced.Expect([.. sums.Select(_ => Standard)]);
        Assert.Contains("amounts in $ and, on line 3, in £", priced.Run.Error);
    }

    [Fact]
    public async Task Letters_that_may_change_an_amounts_size_are_refused() =>
        (await SumsAsync(["100k€", "k€ 100", "$100k", "1 MIO", "50¢", "1,00,00", "€100.000", "-$5"])).Expect(
            "not a number", "not a number", "not a number", "not a number", "not a number", "not a number",
            "--decimal-mark", "sum:");

    [Fact]
    public async Task One_policy_has_one_currency_and_a_rate_has_none()
    {
        var priced = await LinesAsync(
            rig,
            [
                $"{Header},initial_expense", "A,sult,39,4%,term,$100000,20,USD 0", "B,sult,39,4%,term,€100000,20,USD 0",
                "C,sult,39,$0.04,term,100000,20,",
            ]);
        priced.Expect(Standard, "initial_expense: it is in USD and another amount in €", "not a rate");
    }

    [Fact]
    public async Task The_last_number_of_a_long_file_settles_the_decimal_mark_of_the_first()
    {
        var priced = await LinesAsync(
            rig,
            [
                Header.Replace(',', ';'), .. Enumerable.Repeat("A;sult;39;4%;term;100.000;20", 4000),
                "B;sult;39;0,04;term;100000;20",
            ]);
        priced.Expect([.. Enumerable.Repeat<object>(Standard, 4001)]);
    }

    [Fact]
    public async Task Identical_rows_are_each_priced_even_when_they_have_no_plain_number()
    {
        const string Twin = "sult,1980-04-03,2020-03-20,4%,whole-life,\"10,000\"";
        (await LinesAsync(rig, ["table,birth_date,issue_date,interest,plan,sum", Twin, Twin]))
            .Expect(79.41835, 79.41835);
        (await LinesAsync(rig, ["table,birth_date,issue_date,interest,plan,amounts", Twin, Twin, Twin]))
            .Expect(79.41835, 79.41835, 79.41835);
    }

    private Task<Priced> SumsAsync(string[] sums) =>
        LinesAsync(rig, [Header, .. sums.Select(sum => $"A,sult,39,4%,term,\"{sum}\",20")]);
}
