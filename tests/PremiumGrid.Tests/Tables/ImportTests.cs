using System.IO.Compression;
using System.Text;
using ClosedXML.Excel;
using Google.Protobuf;
using Grpc.Core;
using PremiumGrid.Contracts.Tables.V1;

namespace PremiumGrid.Tests.Tables;

/// <summary>Small made-up files of each shape. Nearly all hold the rates 0.1, 0.2 and 0.5 from age 90.</summary>
public sealed class ImportTests(Rig rig)
{
    private const string Plain = "age,qx\n90,0.1\n91,0.2\n92,0.5\n";
    private const string Cells = """<Axis><Y t="90">1E-1</Y><Y t=" 91 ">0.2</Y><Y t="92">0.5</Y></Axis>""";

    private static readonly string[] Shapes =
    [
        Plain,
        "qx,age\n0.1,90\n0.2,91\n0.5,92\n",
        "A title\r\rAge;mx;qx;ex\r90 Jahre;0,11;0,1;3,1\r91 Jahre;0,22;0,2;2,2\r92 Jahre;0,66;0,5;1,4\r93 und mehr;1;1;1\rSource: made up",
        "Some country, period 1x1\n\n Year Age  mx  qx\n 2001 90 0.11 0.1\n 2001 91 0.22 0.2\n 2001 92 0.66 0.5\n 2001 93+ 0.9 1.0\n",
        "x\tq(x) per mille\n90–91\t100\n91–92\t200\nx\tq(x) per mille\n92–93\t500\n",
        ",x,Lx\n1,90,\"100,000\"\n2,91,\"90,000\"\n3,92,\"72,000\"\n4,93,\"36,000\"\n",
        "age,qx\n90,０．１\n91,0.2\n92,0.5\n",
        "Age,px\n90,90%\n91,80%\n92,50%\n",
        "age,qx\n89,\n90,0.1\n91,0.2\n92,0.5\n93,0\n94,0\n",
        "Table Identity:,9\nContent Type:,Annuitant Mortality\n\nRow\\Column,1\n90,0.1\n91,0.2\n92,0.5\n",
        Xtbml("Population Mortality", Cells),
    ];

    public static TheoryData<int> ShapeNumbers => [.. Enumerable.Range(0, Shapes.Length)];

    private ImportService.ImportServiceClient Client => new(rig.Channel);

    [Theory]
    [MemberData(nameof(ShapeNumbers))]
    public void Each_shape_gives_the_same_open_table_in_each_encoding(int shape)
    {
        foreach (var encoding in new[] { Encoding.UTF8, Encoding.Unicode })
        {
            AssertPlain(Read([.. encoding.Preamble, .. encoding.GetBytes(Shapes[shape])]).Single());
        }
    }

    [Fact]
    public void Spreadsheets_give_the_same_table()
    {
        AssertPlain(Read(Xlsx()).Single());
        var rows = Plain.Split('\n').Select(line =>
            $"<table:table-row>{string.Concat(line.Split(',').Select(Cell))}</table:table-row>");
        static string Cell(string text) => $"<table:table-cell><p>{text}</p></table:table-cell>";
        AssertPlain(
            Read(
                    Zip(
                        "content.xml",
                        Encoding.UTF8.GetBytes($"<table:table xmlns:table='t'>{string.Concat(rows)}</table:table>")))
                .Single());
    }

    [Fact]
    public void A_spreadsheet_may_mix_true_numbers_with_decimal_commas_typed_as_text()
    {
        using var book = new XLWorkbook();
        using var file = new MemoryStream();
        book.AddWorksheet()
            .Cell("A1")
            .InsertData(new object[][] { ["age", "qx"], [90, "0,1"], [91, 0.2], [92, "0,500"] });
        book.SaveAs(file);
        AssertPlain(Read(file.ToArray()).Single());
    }

    [Fact]
    public async Task XTbML_in_a_declared_code_page_is_read_by_a_process_that_has_read_nothing_else()
    {
        var folder = Directory.CreateTempSubdirectory("premiumgrid-test-");
        var path = Path.Combine(folder.FullName, "table.xml");
        var xml = $"<?xml version='1.0' encoding='windows-1252'?><!-- é -->{Xtbml("Population Mortality", Cells)}";
        await File.WriteAllBytesAsync(path, Encoding.Latin1.GetBytes(xml));
        var run = await Command.RunAsync(
            new Dictionary<string, string?> { ["PREMIUMGRID_DATA"] = folder.FullName },
            "tables",
            "import",
            path);
        folder.Delete(recursive: true);
        Assert.Contains("ages 90 to 93", run.Output + run.Error);
    }

    [Theory]
    [InlineData("age,qx\n80,0.1\n85,0.2\n90,0.5\n", "grouped")]
    [InlineData("age,qx\n88,0.1\n89,0.1\n90,0.1\n91,0.2\n93,0.5\n", "93 follows 91 at row 6")]
    [InlineData("age,qx\n90,0.1\n91,\n92,0.5\n93,0.6\n94,0.7\n", "91")]
    [InlineData("age,qx\n90,0.1\n91,2\n92,0.5\n", "row 3, column B")]
    [InlineData("age,lx\n90,100\n91,101\n92,0\n", "rise at age 91")]
    [InlineData("age,mx,ex\n90,0.1,3\n91,0.2,2\n92,0.5,1\n", "no mortality")]
    [InlineData("age,Duration 0,Duration 1+\n90,0.1,0.2\n91,0.2,0.3\n", "select key")]
    [InlineData("<!DOCTYPE a [<!ENTITY b 'c'>]><XTbML>&b;</XTbML>", "DTD")]
    [InlineData("<XTbML><ContentType>Termination Voluntary</ContentType></XTbML>", "not mortality")]
    public void What_would_be_misread_is_refused_with_its_cause(string file, string cause) =>
        Assert.Contains(cause, Outcome(Encoding.UTF8.GetBytes(file)));

    [Fact]
    public void A_zip_bomb_is_refused_unopened() =>
        Assert.Contains("256 MB", Outcome(Zip("content.xml", new byte[1 << 20], repeats: 257)));

    [Fact]
    public void Select_rates_are_read_by_the_key_that_keeps_selection_beneficial()
    {
        // By attained age x, the first year's rate is 0.95 and the second's 0.97 of the ultimate x²/20000.
        var ages = Enumerable.Range(60, 12).ToArray();
        var select = string.Concat(ages.Select(x =>
            $"<Axis t='{x}'><Axis><Y t='1'>{0.95 * x * x / 20000}</Y><Y t='2'>{0.97 * x * x / 20000}</Y></Axis></Axis>"));
        var file = Encoding.UTF8.GetBytes(
            Xtbml(
                "Mortality",
                select,
                $"<Axis>{string.Concat(ages.Select(x => $"<Y t='{x}'>{x * x / 20000.0}</Y>"))}</Axis>"));
        var found = Read(file).Single();
        Assert.Contains("select rates are keyed by attained age", found.Notes);
        Assert.Equal([0.95 * 60 * 60 / 20000, 0.97 * 61 * 61 / 20000], found.Table.Rates.SelectRows[0].Qx);
        Assert.Equal(
            0.97 * 60 * 60 / 20000,
            Read(file, new() { SelectKey = SelectKey.IssueAge }).Single().Table.Rates.SelectRows[0].Qx[1]);
    }

    [Fact]
    public void Several_tables_are_listed_until_one_or_all_are_chosen()
    {
        var file =
            "Year,Age,Men,,Women\n,,qx,ex,qx\n2001,90,0.1,3,0.05\n2001,91,0.2,2,0.1\n2002,90,0.3,3,0.15\n2002,91,0.4,2,0.2\n"u8.ToArray();
        ImportTablesRequest Request() => new() { FileName = "both.csv", Content = ByteString.CopyFrom(file) };
        var listed = Client.ImportTables(Request()).Tables;
        Assert.Equal(
            ["both-2001-men", "both-2001-women", "both-2002-men", "both-2002-women"],
            listed.Select(found => found.Name));
        Assert.Throws<RpcException>(() => rig.Tables.GetTable(new() { Name = "both-2002-women" }));
        var request = Request();
        request.Pick = "both-2002-women";
        Assert.True(Client.ImportTables(request).Tables.Single().Stored);
        var stored = rig.Tables.GetTable(new() { Name = "both-2002-women" });
        Assert.Equal([0.15, 0.2, 1], stored.Rates.Qx);
        Assert.Equal("both.csv", stored.Source.FileName);
    }

    [Theory]
    [InlineData(FileFormat.Csv)]
    [InlineData(FileFormat.Xtbml)]
    public void An_export_imports_to_the_same_hash(FileFormat format)
    {
        var law = new Actuarial.Mortality.MakehamLaw(0, 2.7e-6, 1.124);
        var rates = new TableRates { Qx = { Enumerable.Range(60, 30).Select(law.Rate) } };
        var extended = rig.Tables.CreateTable(
            new()
            {
                Name = "extended",
                Description = "=A1, \"x\"",
                FirstAge = 60,
                Rates = rates,
                End = TableEnd.Gompertz,
            });
        Rig.Close(law.Rate(105), extended.Rates.Qx[45], 1e-9);
        var closed = rig.Tables.CreateTable(
            new() { Name = "extended", FirstAge = 60, Rates = rates, End = TableEnd.Closed });
        Assert.NotEqual(extended.Version, closed.Version);
        foreach (var table in rig.Stored.Values.Append(extended).Append(closed))
        {
            var file = Client.ExportTable(new() { Name = table.Version, Format = format }).Data;
            Assert.Equal(table.Version, Read(file.ToByteArray()).Single().Table?.Version);
        }
    }

    [Fact]
    public void A_damaged_file_gives_a_result_or_a_described_refusal()
    {
        var random = new Random(1);
        byte[][] seeds = [.. Shapes.Select(Encoding.UTF8.GetBytes), Xlsx()];
        for (var i = 0; i < 1500; i++)
        {
            var bytes = seeds[i % seeds.Length].ToList();
            for (var edits = random.Next(1, 4); edits > 0; edits--)
            {
                var at = random.Next(bytes.Count);
                bytes.RemoveRange(at, Math.Min(random.Next(3), bytes.Count - at));
                bytes.Insert(
                    at,
                    random.Next(2) == 0 ? (byte)random.Next(256) : (byte)"0019,;\n\"-e.<%"[random.Next(13)]);
            }

            Assert.NotEmpty(Outcome([.. bytes]));
        }
    }

    private static void AssertPlain(FoundTable found)
    {
        Assert.Equal("", found.Error);
        Assert.Equal((90, TableEnd.Open), (found.Table.FirstAge, found.Table.End));
        Assert.Equal([0.1, 0.2, 0.5, 1], found.Table.Rates.Qx, (a, b) => Math.Abs(a - b) < 1e-15);
    }

    private static string Xtbml(string type, params string[] tables) =>
        $"<XTbML><ContentClassification><ContentType>{type}</ContentType></ContentClassification>"
        + $"{string.Concat(tables.Select(values => $"<Table><Values>{values}</Values></Table>"))}</XTbML>";

    private static byte[] Xlsx()
    {
        using var book = new XLWorkbook();
        book.AddWorksheet("Notes").Cell("A1").Value = "Made up";
        book.AddWorksheet("Table")
            .Cell("B3")
            .InsertData(new object[][] { ["Age", "qx"], [90, 0.1], [91, "0.2"], [92, 0.5] });
        using var bytes = new MemoryStream();
        book.SaveAs(bytes);
        return bytes.ToArray();
    }

    private static byte[] Zip(string name, byte[] content, int repeats = 1)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            using var entry = zip.CreateEntry(name, CompressionLevel.Fastest).Open();
            Enumerable.Range(0, repeats).ToList().ForEach(_ => entry.Write(content));
        }

        return bytes.ToArray();
    }

    private List<FoundTable> Read(byte[] file, ImportTablesRequest? request = null)
    {
        request ??= new();
        (request.Content, request.DryRun) = (ByteString.CopyFrom(file), true);
        return [.. Client.ImportTables(request).Tables];
    }

    /// <summary>The versions read or the causes of refusal. Any other failure is thrown.</summary>
    private string Outcome(byte[] file)
    {
        try
        {
            return string.Concat(Read(file).Select(found => found.Table?.Version ?? found.Error));
        }
        catch (RpcException error)
        {
            Assert.True(
                error.StatusCode == StatusCode.InvalidArgument,
                $"{error.StatusCode} on {Encoding.UTF8.GetString(file)}");
            return error.Status.Detail;
        }
    }
}
