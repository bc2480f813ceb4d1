using System.Globalization;
using PremiumGrid.Files;
using static PremiumGrid.Tests.Files.Priced;

namespace PremiumGrid.Tests.Files;

public sealed class DateTests(Rig rig)
{
    [Theory]
    [InlineData("yyyy-MM-dd", "yyyy/M/d", "yyyy.MM.dd", "yyyyMMdd", "yyyy-MMM-dd", "yyyy年M月d日", "yyyyMMddHHmmss")]
    [InlineData("d MMM yyyy", "dd-MMM-yyyy", "MMMM d, yyyy", "ddMMMyyyy:HH:mm:ss", "dddd, d MMMM yyyy")]
    [InlineData("yyyy-MM-dd HH:mm:ss.fff", "yyyy-MM-ddTHH:mm:ss'+02:00'", "yyyy-MM-ddTHH:mm'Z'", "MMM d yyyy h:mmtt")]
    [InlineData("dd/MM/yyyy", "d.M.yyyy", "dd-MM-yyyy", "d/M/yyyy h:mm tt", "ddMMyyyy", "d. M. yyyy")]
    public void Any_date_reads_back_from_any_spelling(params string[] formats)
    {
        var random = new Random(1);
        for (var i = 0; i < 500; i++)
        {
            var moment = new DateTime(1900, 1, 1).AddDays(random.NextDouble() * 70_000);
            Assert.All(formats, format => Assert.Equal(
                DateOnly.FromDateTime(moment),
                Read(moment.ToString(format, CultureInfo.InvariantCulture)).DayFirst));
        }
    }

    [Theory]
    [InlineData("29314")]
    [InlineData("29314.75")]
    [InlineData("3rd of April 1980")]
    [InlineData("03-APR-1980")]
    [InlineData("3 avr. 1980")]
    [InlineData("3 de abril de 1980")]
    public void These_are_the_third_of_April_in_either_order(string text) =>
        Assert.Equal((new(1980, 4, 3), new(1980, 4, 3)), (Read(text).DayFirst, Read(text).MonthFirst));

    [Theory]
    [InlineData("1980", "198004", "April 1980", "1980-04", "1980-13-01", "31/02/1980", "13/13/1980", "3 jui 1980")]
    [InlineData("03/04/80", "3-Apr-80", "80-04-03", "-29314", "0", "00000000", "3 Apr 1980 or so", "1980-04-03-1")]
    public void Nothing_is_made_up_for_what_is_not_a_whole_date(params string[] texts) =>
        Assert.All(texts, text => Assert.Null(Read(text).DayFirst ?? Read(text).MonthFirst));

    [Theory]
    [InlineData("03.04.1980", "25.04.1980")]
    [InlineData("04/03/1980", "04/25/1980")]
    public async Task The_last_date_of_a_long_file_settles_the_order_of_the_first(string either, string telling)
    {
        var priced = await BornAsync([.. Enumerable.Repeat(either, 9000), telling]);
        priced.Expect([.. Enumerable.Repeat<object>(Standard, 9001)]);
    }

    [Fact]
    public async Task Where_no_date_tells_the_order_must_be_given()
    {
        (await BornAsync(["03/04/1980", "04/04/1980"])).Expect("--date-order day-first or month-first", Standard);
        (await BornAsync(["03/04/1980"], "--date-order", "day-first")).Expect(Standard);
        (await BornAsync(["04/03/1980", "25/04/1980"], "--date-order", "month-first"))
            .Expect(Standard, "birth_date: '25/04/1980' is not a date in the order");
    }

    [Fact]
    public async Task Dates_in_both_orders_settle_nothing() =>
        (await BornAsync(["03/04/1980", "25/04/1980", "04/25/1980"]))
            .Expect("both 25/04/1980 (line 3) and 04/25/1980 (line 4)", Standard, Standard);

    [Fact]
    public async Task A_century_is_not_guessed_and_a_short_date_is_not_taken_for_a_serial() =>
        (await BornAsync(["25/04/80", "30480", "250480"])).Expect("four digits", "like 250480", "four digits");

    private static DateReading Read(string text) => Dates.Read(text, SerialDates.From1900);

    /// <summary>A life born in April 1980 is 39 at issue; one born on 4 March is 40.</summary>
    private Task<Priced> BornAsync(string[] dates, params string[] flags) => LinesAsync(
        rig,
        dates.Select(date => $"sult,{date},2020-03-20,4%,term,100000,20")
            .Prepend("table,birth_date,issue_date,interest,plan,sum,term"),
        flags);
}
