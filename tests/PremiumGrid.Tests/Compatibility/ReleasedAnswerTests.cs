using System.Globalization;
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
