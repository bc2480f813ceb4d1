using System.Globalization;

namespace PremiumGrid.Tests.Files;

public sealed class BookTests(Rig rig)
{
    private const string Header = "id,table,birth_date,issue_date,plan,term,sum,frequency,interest,mortality_factor,"
        + "initial_expense,renewal_expense,initial_commission,renewal_commission,valuation_date";

    [Fact]
    public async Task A_book_in_force_prices_alike_as_xlsx_and_with_dates_in_any_order()
    {
        var random = new Random(1);
        object?[][] book = [[.. Header.Split(',')], .. Enumerable.Range(0, 300).Select(id => Policy(id, random))];
        var iso = await Priced.LinesAsync(rig, Lines(book, "yyyy-MM-dd"));
        Assert.Equal(300, iso["reserve"].Count(reserve => reserve.Length > 0));
        Assert.Equal(iso.Run, (await Priced.SheetsAsync(rig, [book])).Run);
        Assert.Equal(iso.Run, (await Priced.LinesAsync(rig, Lines(book, "dd/MM/yyyy"))).Run);
        Assert.Equal(iso.Run, (await Priced.LinesAsync(rig, Lines(book, "M/d/yyyy"))).Run);
    }

    private static object?[] Policy(int id, Random random)
    {
        var valued = new DateTime(2026, 12, 31);
        var issued = valued.AddDays(-random.Next(1, 3600));
        var born = issued.AddDays(-random.Next(21 * 365, 60 * 365));
        var plan = Pick("term", "endowment", "whole-life");
        return
        [
            id, Pick("sult", "standard-select"), born, issued, plan, plan == "whole-life" ? null : Pick(10, 20, 30),
            random.Next(10, 1000) * 1000, Pick(1, 2, 12), Pick(0.02, 0.03, 0.04), Pick(1, 1.5, 2), 300, 40, 0.4, 0.03,
            valued,
        ];

        T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
    }

    private static IEnumerable<string> Lines(object?[][] book, string dateFormat) =>
        book.Select(row => string.Join(',', row.Select(cell => cell is DateTime date
            ? date.ToString(dateFormat, CultureInfo.InvariantCulture)
            : Convert.ToString(cell, CultureInfo.InvariantCulture))));
}
