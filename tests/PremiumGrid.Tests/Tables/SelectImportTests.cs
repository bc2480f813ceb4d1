using PremiumGrid.Contracts.Tables.V1;
using static PremiumGrid.Tests.Tables.MadeUp;

namespace PremiumGrid.Tests.Tables;

/// <summary>
/// However it is printed, a life selected at 40 must meet q[40], q[40]+1… and then the ultimate rates.
/// </summary>
public sealed class SelectImportTests(Rig rig)
{
    private static readonly Dictionary<string, (string File, SelectKey Key)> Files = new()
    {
        ["long, by duration"] = (
            "Our table\nage,duration,qx\n"
            + string.Concat(Enumerable.Range(0, 3).Select(t => Lines(x => $"{x},{t},{Q(x, t)}"))),
            SelectKey.AttainedAge),
        ["long, by age"] = (
            Csv("issue_age,policy_year,q", x => $"{x},1,{Q(x, 0)}\n{x},2,{Q(x + 1, 1)}\n{x},3,{Q(x + 2, 2)}"),
            default),
        ["long, the duration first"] = (
            Csv("Duration,Attained age,qx", x => $"ult,{x},{Q(x, 2)}\n0,{x},{Q(x, 0)}\n1,{x},{Q(x, 1)}"),
            default),
        ["long, in symbols"] =
            (Csv("x,t,qx", x => $"{x},0,{Q(x, 0)}\n{x},1,{Q(x, 1)}\n{x},2,{Q(x, 2)}"), SelectKey.AttainedAge),
        ["no ultimate heading"] = (Csv("Age,0,1,2", x => $"{x},{Q(x, 0)},{Q(x, 1)},{Q(x, 2)}"), SelectKey.AttainedAge),
        ["no ultimate heading, by issue age"] =
            (Csv("Age,1.0,2.0,3.0", x => $"{x},{Q(x, 0)},{Q(x + 1, 1)},{Q(x + 2, 2)}"), SelectKey.IssueAge),
        ["a textbook's"] = (Csv("x,q[x],q[x]+1,qx+2", x => $"{x},{Q(x, 0)},{Q(x + 1, 1)},{Men(x + 2)}"), default),
        ["durations down"] = (
            $"Attained age,{string.Join(',', Ages())}\n" + Lines(t => $"Year {t},{Across(t)}", 0, 2),
            SelectKey.AttainedAge),
        ["XTbML whose part says q[x-t]+t"] = (
            Xtbml("Ours", Part("q[x-t]+t", Ages(), [1, 2], (x, t) => Q(x, t - 1)), Part("", Ages(), x => Men(x))),
            default),
    };

    public static TheoryData<string> Shapes => [.. Files.Keys];

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Each_shape_gives_the_same_rates_from_selection(string shape)
    {
        var table = rig.Import(Files[shape].File, new() { SelectKey = Files[shape].Key }).Only();
        Assert.Equal([Q(40, 0), Q(41, 1), Men(42), Men(43)], From40(table).Take(4));
        Assert.Empty(table.Review.Doubts);
    }

    [Fact]
    public void A_long_table_is_parted_by_its_other_labels()
    {
        var file = Csv("issue age,duration,smoker,q", x => $"{Both(x, 0)}\n{Both(x, 1)}\n{Both(x, 2)}", 20, 80);
        var found = rig.Import(file, new() { FileName = "ours.csv" }).Tables;
        Assert.Equal(["ours-n", "ours-s"], found.Select(each => each.Name));
        Assert.Equal([2 * Q(40, 0), 2 * Q(41, 1), 2 * Men(42)], From40(found[1].Table).Take(3));

        static string Both(int x, int t) => $"{x},{t},N,{Q(x + t, t)}\n{x},{t},S,{2 * Q(x + t, t)}";
    }

    [Fact]
    public void Two_select_tables_may_share_a_column_of_ages()
    {
        var file = Csv(
            ",Men,,Women,\nIssue age,1,Ultimate,1,Ultimate",
            x => $"{x},{Men(x) * 0.8},{Men(x + 1)},{Women(x) * 0.8},{Women(x + 1)}");
        var found = rig.Import(file, new() { FileName = "ours.csv" }).Tables;
        Assert.Equal(["ours-men", "ours-women"], found.Select(each => each.Name));
        Assert.Equal([Women(40) * 0.8, Women(41)], From40(found[1].Table).Take(2));
    }

    [Fact]
    public void A_key_that_nothing_settles_is_a_doubt_that_the_option_removes()
    {
        var file = Files["long, by duration"].File;
        var doubt = Assert.Single(rig.Import(file).Only().Review.Doubts);
        Assert.Equal(DoubtKind.SelectKey, doubt.Kind);
        Assert.Contains("--select-key", doubt.Remedy);
    }

    [Fact]
    public void Ultimate_rates_headed_by_the_rows_own_age_are_doubted_until_they_are_keyed()
    {
        var file = Csv("x,q[x],q[x]+1,qx", x => $"{x},{Q(x, 0)},{Q(x + 1, 1)},{Men(x)}");
        Assert.Contains("--ultimate-key", Assert.Single(rig.Import(file).Only().Review.Doubts).Remedy);
        var keyed = rig.Import(file, new() { UltimateKey = SelectKey.AttainedAge }).Only();
        Assert.Equal([Q(40, 0), Q(41, 1), Men(42)], From40(keyed).Take(3));
        Assert.Empty(keyed.Review.Doubts);
    }

    [Fact]
    public void One_select_year_is_not_a_second_table()
    {
        var file = Xtbml("Ours", Part("one year select", Ages(), x => Q(x, 0)), Part("males", Ages(), x => Men(x)));
        Assert.Equal([Q(40, 0), Men(41)], From40(rig.Import(file).Only()).Take(2));
    }

    [Fact]
    public void Ultimate_rates_keyed_by_issue_age_are_found_by_their_jump()
    {
        var file = Xtbml(
            "Ours",
            Part("", Ages(20, 80), Ages(1, 15), (x, t) => Select(x + t - 1, t - 1, 15)),
            Part("", Ages(20, 80), x => Men(x + 15)));
        var found = rig.Import(file).Tables.Single();
        Assert.Equal([Select(54, 14, 15), Men(55)], From40(found.Table).Skip(14).Take(2));
        Assert.Contains(found.Notes, note => note.Contains("ultimate rates are keyed by issue age"));
        Assert.Empty(found.Table.Review.Doubts);

        var forced = rig.Import(file, new() { UltimateKey = SelectKey.AttainedAge }).Only();
        Assert.Contains("--ultimate-key issue-age", Assert.Single(forced.Review.Doubts).Remedy);
    }

    [Fact]
    public void Rows_that_start_late_at_the_end_are_by_attained_age()
    {
        var select = Part("", Ages(20, 91), [1, 2], (x, t) => x == 91 && t == 1 ? null : Q(x, t - 1));
        var file = Xtbml("Ours", select, Part("", Ages(), x => Men(x)));
        Assert.Equal([Q(40, 0), Q(41, 1)], From40(rig.Import(file).Only()).Take(2));
        var forced = rig.Import(file, new() { SelectKey = SelectKey.IssueAge }).Only();
        Assert.Equal(DoubtKind.SelectKey, Assert.Single(forced.Review.Doubts).Kind);
    }

    [Theory]
    [InlineData("Age,0,1,2", "--select-key")]
    [InlineData("Issue age,1,5,Ultimate", "its durations are 1, 5")]
    [InlineData("x,l[x],l[x]+1,lx+2", "select table of survivors")]
    public void What_cannot_be_told_is_refused(string heading, string cause) =>
        Assert.Contains(cause, rig.Refused(Csv(heading, x => $"{x},{Q(x, 0)},{Q(x, 1)},{Q(x, 2)}")));

    private static double Q(int attainedAge, int duration) => Select(attainedAge, duration, period: 2);

    private static string Across(int duration) => string.Join(',', Ages().Select(x => Q(x, duration)));

    private static IEnumerable<double> From40(Table table)
    {
        var select = table.Rates.SelectRows.Single(row => row.Age == 40).Qx;
        return select.Concat(table.Rates.Qx.Skip(40 + select.Count - table.FirstAge));
    }
}
