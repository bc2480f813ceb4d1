using System.Text;
using ClosedXML.Excel;
using PremiumGrid.Tests.Commands;

namespace PremiumGrid.Tests.Files;

/// <summary>What the real command made of a policy file.</summary>
internal sealed record Priced(Command Run, List<Dictionary<string, string>> Rows)
{
    /// <summary>The yearly premium for 100,000 of term cover for 20 years at age 39, on sult at 4%.</summary>
    public const double Standard = 106.568144;

    /// <summary>The same with mortality doubled.</summary>
    public const double Rated = 212.40446;

    public const string Header = "id,table,age,interest,plan,sum,term";
    public const string Cover = "sult,39,4%,term,100000,20";

    public IEnumerable<string> this[string column] => Rows.Select(row => row[column]);

    public static async Task<Priced> FileAsync(Rig rig, string path, params string[] flags)
    {
        var run = await Command.RunAsync(rig, ["price", path, .. flags]);
        return new(run, run.Output.Length > 0 ? Csv.Parse(run.Output) : []);
    }

    public static async Task<Priced> BytesAsync(Rig rig, byte[] bytes, params string[] flags)
    {
        var path = Path.GetTempFileName();
        try
        {
            await File.WriteAllBytesAsync(path, bytes);
            return await FileAsync(rig, path, flags);
        }
        finally
        {
            File.Delete(path);
        }
    }

    public static Task<Priced> LinesAsync(Rig rig, IEnumerable<string> lines, params string[] flags) =>
        BytesAsync(rig, Encoding.UTF8.GetBytes(string.Join('\n', lines)), flags);

    /// <summary>Prices a workbook with a sheet for each set of rows.</summary>
    public static Task<Priced> SheetsAsync(Rig rig, object?[][][] sheets, params string[] flags)
    {
        using var book = new XLWorkbook();
        using var file = new MemoryStream();
        Array.ForEach(sheets, rows => book.AddWorksheet().Cell("A1").InsertData(rows));
        book.SaveAs(file);
        return BytesAsync(rig, file.ToArray(), flags);
    }

    /// <summary>For each row in turn, its yearly premium, or some words of the error that refuses it.</summary>
    public void Expect(params object[] expected)
    {
        Assert.True(expected.Length == Rows.Count, $"{Rows.Count} rows. {Run.Error}");
        foreach (var (wanted, row) in expected.Zip(Rows))
        {
            if (wanted is double premium)
            {
                Assert.Equal("", row["error"]);
                Rig.Close(premium, Csv.Number(row["annual_premium"]), 1e-7, context: row["id"]);
            }
            else
            {
                Assert.Equal("", row["annual_premium"]);
                Assert.Contains((string)wanted, row["error"]);
            }
        }

        Assert.Equal(expected.All(wanted => wanted is double) ? 0 : 1, Run.ExitCode);
    }
}
