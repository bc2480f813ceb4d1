using ClosedXML.Excel;
using PremiumGrid.Contracts.Tables.V1;
using static PremiumGrid.Tests.Tables.MadeUp;

namespace PremiumGrid.Tests.Tables;

/// <summary>The same rates from 20 to 100, laid out as publishers and users lay them out.</summary>
public sealed class LayoutTests(Rig rig)
{
    private static readonly string Plain = Csv("age,qx", x => $"{x},{Men(x)}");

    private static readonly Dictionary<string, string> OfMen = new()
    {
        ["two panels"] = Csv("age,qx,,age,qx", x => $"{x},{Men(x)},,{Panel(x + 41)}", 20, 60),
        ["three panels under a title"] =
            Csv("Our table\nage,qx,age,qx,age,qx", x => $"{x},{Men(x)},{Panel(x + 27)},{Panel(x + 54)}", 20, 46),
        ["panels that repeat an age"] = Csv("age,qx,age,qx", x => $"{x},{Men(x)},{Panel(x + 40)}", 20, 60),
        ["panels on two pages"] = Csv("age,qx,,age,qx", x => $"{x},{Men(x)},,{Panel(x + 20)}", 20, 39)
            + Csv("age,qx,,age,qx", x => $"{x},{Men(x)},,{Panel(x + 21)}", 60, 80),
        ["a last panel of one row"] =
            Csv("age,qx,age.1,qx.1,age.2,qx.2", x => $"{x},{Men(x)},{Panel(x + 40)},{Panel(x + 80)}", 20, 59),
        ["panels with their ages on the right"] =
            Csv("qx,age,qx,age", x => $"{Men(x)},{x},{Men(x + 40)},{x + 40}", 20, 60),
        ["panels from right to left"] = Csv("age,qx,age,qx", x => $"{Panel(x + 41)},{x},{Men(x)}", 20, 60),
        ["panels, and a remark"] = Csv("age,qx,age,qx,source", x => $"{x},{Men(x)},{Panel(x + 41)},census", 20, 60),
        ["panels, and another column"] = Csv("age,qx,age,qx,page", x => $"{x},{Men(x)},{Panel(x + 41)},7", 20, 60),
        ["ages with exponents"] = Csv("age,qx", x => $"{x:0.00E+00},{Men(x)}"),
        ["numbered columns"] = Csv("age,lx,qx\n1,2,3", x => $"{x},{1000 - x},{Men(x)}"),
        ["ages across"] = $"age,{Across(x => x)}\nqx,{Across(Men)}\nex,{Across(x => (110 - x) * 0.6)}\n",
        ["ages across, per mille in the title"] =
            $"Deaths per 1000\n\n,{Across(x => x)}\nAll lives,{Across(x => (double)Times(Men(x), 1000))}\n",
        ["Cyrillic letters"] = Csv("х,lх,qх,pх,px check", x => $"{x},{1000 - x},{Men(x)},{1 - Men(x)},0"),
        ["per cent in the title"] = Csv("Mortality rates (%)\nage,qx", x => $"{x},{Times(Men(x), 100)}"),
        ["per 10,000 over the ages"] = Csv("age (rates per 10 000),qx", x => $"{x},{Times(Men(x), 10_000)}"),
        ["a title's unit that is the survivors'"] = Csv("Survivors per 100 000 born\nage,qx", x => $"{x},{Men(x)}"),
        ["per cent signs under (%)"] = Csv("age,qx (%)", x => $"{x},{Times(Men(x), 100)}%"),
        ["footnote marks"] = Csv("age,qx", x => $"{x},{Men(x)}{(x % 20 == 0 ? "*" : x == 55 ? " (a)" : "")}"),
        ["a total"] = $"{Plain}Total,4.9\n",
        ["a standard error"] = Csv("age,qx,SE(qx)", x => $"{x},{Men(x)},{Men(x) / 20}"),
        ["confidence limits"] =
            Csv("age,qx_lower,qx,qx_upper", x => $"{x},{Men(x) * 0.9},{Men(x)},{Men(x) * 1.1}"),
        ["limits under a heading of their own"] =
            Csv(",,95% confidence interval,\nage,qx,from qx,to qx", x => $"{x},{Men(x)},{Men(x) * 0.9},{Men(x) * 1.1}"),
        ["a trend"] = Csv("age,qx,trend of qx", x => $"{x},{Men(x)},{0.002 + (x * 0.0001)}"),
        ["rates that have been improved"] = Csv("age,qx with improvement", x => $"{x},{Men(x)}"),
        ["a measure in each row"] = Csv("age,measure,value", x => $"{x},qx,{Men(x)}\n{x},ex,{(110 - x) * 0.61}"),
    };

    private static readonly Dictionary<string, string> OfBoth = new()
    {
        ["alternate rows"] = Csv("age,sex,qx", x => $"{x},M,{Men(x)}\n{x},F,{Women(x)}"),
        ["alternate rows, coded"] = Csv("sex,age,qx", x => $"1,{x},{Men(x)}\n2,{x},{Women(x)}"),
        ["alternate rows, the age typed once"] = Csv("Age,Sex,qx", x => $"{x},Male,{Men(x)}\n,Female,{Women(x)}"),
        ["alternate rows, no headings"] = Lines(x => $"{x},M,{Men(x)}\n{x},F,{Women(x)}"),
        ["ages across"] = $"sex,{Across(x => x)}\nm,{Across(Men)}\nf,{Across(Women)}\n",
        ["a unit over both"] =
            Csv(",qx (%),\nage,male,female", x => $"{x},{Times(Men(x), 100)},{Times(Women(x), 100)}"),
        ["a symbol over both"] = Csv(",qx,\nage,male,female", x => $"{x},{Men(x)},{Women(x)}"),
        ["stacked, with the unit in the first title"] =
            Csv("Rates per 1000\nMen\nage,qx", x => $"{x},{Times(Men(x), 1000)}")
            + Csv("Women", x => $"{x},{Times(Women(x), 1000)}"),
        ["each in two panels"] = Csv(
            "Men,,,,Women\nage,qx,age,qx,age,qx,age,qx",
            x => $"{x},{Men(x)},{Panel(x + 41)},{x},{Women(x)},{Panel(x + 41, Women)}",
            20,
            60),
        ["each with a trend"] = Csv(
            ",qx por mil,,qx: mejora anual,\nedad,H,M,H,M",
            x => $"{x},{Times(Men(x), 1000)},{Times(Women(x), 1000)},{x * 0.00014},{0.03 - (x * 0.0001)}"),
    };

    public static TheoryData<string> MensLayouts => [.. OfMen.Keys];

    public static TheoryData<string> Layouts => [.. OfBoth.Keys];

    [Theory]
    [MemberData(nameof(MensLayouts))]
    public void A_layout_gives_its_one_table(string layout) => AssertRates(rig.Import(OfMen[layout]).Only(), Men);

    [Theory]
    [MemberData(nameof(Layouts))]
    public void A_layout_gives_each_sex_its_own_name_and_description(string layout)
    {
        var found = rig.Import(OfBoth[layout]).Tables;
        Assert.Equal(["", ""], found.Select(each => each.Error));
        AssertRates(found[0].Table, Men);
        AssertRates(found[1].Table, Women);
        Assert.NotEqual(found[0].Name, found[1].Name);
        Assert.NotEqual(found[0].Table.Description, found[1].Table.Description);
    }

    [Fact]
    public void A_column_that_is_left_out_is_reported_and_can_be_asked_for()
    {
        Assert.Contains("left out column C ('trend of qx')", Assert.Single(rig.Import(OfMen["a trend"]).Notes));
        var scale = rig.Import(OfMen["a trend"], new() { Column = "C", ColumnContent = ColumnContent.Improvement })
            .Only();
        Assert.Equal((TableKind.ImprovementScale, 0.004), (scale.Kind, scale.Rates.ScaleRows[0].Rates.Single()));
    }

    [Fact]
    public void A_column_like_mortality_that_no_heading_reaches_is_reported()
    {
        var file = Csv(",,qx (‰)\nage,male,female", x => $"{x},{Times(Men(x), 1000)},{Times(Women(x), 1000)}");
        Assert.Contains("left out column B ('male')", Assert.Single(rig.Import(file).Notes));
    }

    [Fact]
    public void Tables_side_by_side_under_different_titles_are_not_panels()
    {
        var file = Csv("Employees,,Pensioners\nage,qx,age,qx", x => $"{x},{Men(x)},{Panel(x + 41)}", 20, 60);
        Assert.Equal([20, 61], rig.Import(file).Tables.Select(found => found.Table.FirstAge));
    }

    [Fact]
    public void Cells_formatted_as_percentages_are_not_divided_again()
    {
        using var book = new XLWorkbook();
        using var file = new MemoryStream();
        var sheet = book.AddWorksheet();
        sheet.Cell("A1").InsertData(Ages().Select(x => new object[] { x, Men(x) }).Prepend(["age", "qx (%)"]));
        sheet.Range("B2:B82").Style.NumberFormat.Format = "0.0000%";
        book.SaveAs(file);
        AssertRates(rig.Import(file.ToArray()).Only(), Men);
    }

    [Theory]
    [InlineData("age,qx\n<1")]
    [InlineData("age,qx\nUnder 1 year")]
    [InlineData("<1")]
    public void The_first_year_of_life_is_age_0(string start) => AssertRates(
        rig.Import(Csv($"{start},0.005", x => $"{x},{Men(x)}", 1)).Only(),
        x => x == 0 ? 0.005 : Men(x),
        first: 0);

    [Theory]
    [InlineData("\n100,", "\n1OO,", "'1OO' at row 82, column A")]
    [InlineData("\n100,", "\n10,", "'10' at row 82, column A")]
    [InlineData("\n100,", "\n,", "'' at row 82, column A")]
    [InlineData("\n20,", "\n2O,", "'2O' at row 2, column A")]
    [InlineData("\n20,", "\ntwenty,", "'twenty' at row 2, column A")]
    [InlineData("\n91,", "\n19,", "19 follows 90")]
    [InlineData("\n90,", "\n9O,", "91 follows 89")]
    [InlineData("20,0.000602", "20,0.0006O2", "'0.0006O2' at row 2, column B")]
    [InlineData("100,0.413818", "100,see note", "'see note' at row 82, column B")]
    [InlineData("100,0.413818", "100,#DIV/0!", "'#DIV/0!' at row 82, column B")]
    public void A_cell_that_cannot_be_read_is_quoted_and_its_row_never_dropped(string right, string wrong, string cause)
    {
        Assert.Contains(right, Plain);
        Assert.Contains(cause, rig.Refused(Plain.Replace(right, wrong)));
    }

    [Theory]
    [InlineData("NA", 1)]
    [InlineData("–", 1)]
    [InlineData("#N/A", 3)]
    [InlineData("not published", 3)]
    public void A_sign_for_no_figure_shortens_the_table_and_is_reported(string sign, int rows)
    {
        var response = rig.Import(Plain + Lines(x => $"{x},{sign}", 101, 100 + rows));
        AssertRates(response.Only(), Men);
        Assert.Contains($"rows at its ends with no figure: {rows}, '{sign}'", response.Tables[0].Notes);
    }

    [Fact]
    public void A_last_row_for_five_ages_is_no_rate_for_one() =>
        AssertRates(rig.Import($"{Plain}101-105,0.93\n").Only(), Men);

    [Fact]
    public void Survivors_start_after_their_zeros()
    {
        var table = rig.Import("Age,Men\n88,0\n89,0\n90,1000\n91,900\n92,720\n93,0\n").Only();
        Assert.Equal(90, table.FirstAge);
        Assert.Equal([0.1, 0.2, 1], table.Rates.Qx);
    }

    [Theory]
    [InlineData("age,improvement", 1)]
    [InlineData("Mortality improvement (%)\nage,all lives", 100)]
    public void One_column_of_improvement_is_a_scale(string heading, int per)
    {
        var scale = rig.Import(Csv(heading, x => $"{x},{(120 - x) * 0.0002m * per}")).Only();
        Assert.Equal(TableKind.ImprovementScale, scale.Kind);
        Assert.Equal(
            Ages().Select(x => (double)((120 - x) * 0.0002m)),
            scale.Rates.ScaleRows.Select(row => row.Rates[0]));
    }

    [Fact]
    public async Task Different_tables_in_one_import_never_share_a_name()
    {
        var folder = Directory.CreateTempSubdirectory("premiumgrid-test-");
        string[] names = ["男性", "女性", "東京", "大阪", "a/ours", "b/ours", "c/ours"];
        double[] factors = [1, 0.7, 0.9, 0.8, 0.6, 0.5, 0.6];
        var paths = names.Select(name => Path.Combine(folder.FullName, $"{name}.csv")).ToArray();
        foreach (var (path, factor) in paths.Zip(factors))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            await File.WriteAllTextAsync(path, Csv("age,qx", x => $"{x},{Men(x) * factor}"));
        }

        using var stack = new TestStack();
        var run = await Command.RunAsync(stack, ["tables", "import", .. paths]);
        folder.Delete(recursive: true);
        var stored = stack.Tables.ListTables(new()).Tables.Where(table => table.Source is not null).ToList();
        Assert.Equal((0, 6), (run.ExitCode, stored.Count));
        Assert.Contains("女性", stored.Single(table => table.Name == "female").Description);
        Assert.Contains("女性", run.Output);
        Assert.Equal(Men(20) * 0.6, stack.Tables.GetTable(new() { Name = "ours" }).Rates.Qx[0]);
        Assert.Equal(Men(20) * 0.5, stack.Tables.GetTable(new() { Name = "ours-2" }).Rates.Qx[0]);
    }

    private static string Panel(int age, Func<int, double>? rate = null) =>
        age <= 100 ? FormattableString.Invariant($"{age},{(rate ?? Men)(age)}") : ",";

    private static string Across(Func<int, double> figure) => string.Join(',', Ages().Select(figure));
}
