using System.Text;
using ClosedXML.Excel;

namespace PremiumGrid.Tests.Commands;

public sealed class PolicyFileTests(Rig rig) : IDisposable
{
    private readonly string _path = Path.GetTempFileName();

    [Theory]
    [InlineData("utf-8", "id,table,age,interest,plan,sum\nZoë,sult,40,3.5%,whole-life,\"100,000\"\n")]
    [InlineData(
        "latin1",
        "Our policies\r\n\r\nID;Table;Age;Interest;Plan;Sum\r\n;;;;;\r\nZoë;sult;40;0,035;Whole Life;100.000\r\n")]
    [InlineData("utf-16", "id\ttable\t Age \tinterest\tplan\tsum\rZoë\tsult\t40,0\t3,5 %\twhole-life\t100 000\r")]
    public async Task However_it_was_saved_a_file_gives_the_same_premium(string encoding, string text)
    {
        await File.WriteAllTextAsync(_path, text, Encoding.GetEncoding(encoding));
        await AssertPricedAsync();
    }

    [Fact]
    public async Task A_workbook_gives_the_same_premium()
    {
        using (var book = new XLWorkbook())
        await using (var file = File.Create(_path))
        {
            book.AddWorksheet()
                .Cell("A2")
                .InsertData(
                    new object[][]
                    {
                        ["id", "table", "age", "interest", "plan", "sum", "term"],
                        ["Zoë", "sult", 40, 0.035, "whole-life", 100_000],
                    });
            book.SaveAs(file);
        }

        await AssertPricedAsync();
    }

    [Fact]
    public async Task A_number_that_could_be_either_is_refused_until_the_mark_is_given()
    {
        await File.WriteAllTextAsync(_path, "table;age;interest;plan;sum\nsult;40;3%;whole-life;100.000\n");
        Assert.Contains("--decimal-mark", Csv.Parse((await Command.RunAsync(rig, "price", _path)).Output)[0]["error"]);
        var answer = Csv.Parse((await Command.RunAsync(rig, "price", _path, "--decimal-mark", "comma")).Output)[0];
        Rig.Close(
            100_000 * rig.Value(Rig.Policy(Plan.WholeLife, 0.03, "sult", 40)),
            Csv.Number(answer["single_premium"]),
            1e-12);
    }

    [Fact]
    public async Task A_number_typed_as_text_in_a_workbook_is_not_guessed_and_true_numbers_keep_their_value()
    {
        using (var book = new XLWorkbook())
        await using (var file = File.Create(_path))
        {
            book.AddWorksheet().Cell("A1").InsertData(new object[][]
            {
                ["id", "table", "age", "interest", "plan", "sum"], ["Zoë", "sult", 40, 0.035, "whole-life", "100.000"],
            });
            book.SaveAs(file);
        }

        Assert.Contains("--decimal-mark", Csv.Parse((await Command.RunAsync(rig, "price", _path)).Output)[0]["error"]);
        await AssertPricedAsync("--decimal-mark", "comma");
    }

    public void Dispose() => File.Delete(_path);

    private async Task AssertPricedAsync(params string[] flags)
    {
        var run = await Command.RunAsync(rig, ["price", _path, .. flags]);
        Assert.Equal(0, run.ExitCode);
        var answer = Assert.Single(Csv.Parse(run.Output));
        Assert.Equal("Zoë", answer["id"]);
        Rig.Close(
            100_000 * rig.Value(Rig.Policy(Plan.WholeLife, 0.035, "sult", 40)),
            Csv.Number(answer["single_premium"]),
            1e-12);
    }
}
