using System.IO.Compression;
using PremiumGrid.Contracts.Tables.V1;
using PremiumGrid.Tests.Commands;
using PremiumGrid.Tests.Tables;

namespace PremiumGrid.Tests.Compatibility;

/// <summary>Each folder of tests/Baselines holds what a release stored, and the answers that it gave from it.</summary>
public sealed class StoredDataTests(PostgresServer postgres) : IClassFixture<PostgresServer>, IDisposable
{
    private static readonly string Baselines = Path.Combine(Command.Repository, "tests", "Baselines");

    private readonly DirectoryInfo _data = Directory.CreateTempSubdirectory("premiumgrid-test-");

    public static TheoryData<string> Releases =>
        [.. new DirectoryInfo(Baselines).GetDirectories().Select(each => each.Name)];

    [Theory]
    [MemberData(nameof(Releases))]
    public Task A_releases_SQLite_file_opens_whole_and_quotes_identically(string release)
    {
        File.Copy(Path.Combine(Baselines, release, "premiumgrid.db"), Path.Combine(_data.FullName, "premiumgrid.db"));
        return AssertUnchangedAsync(release, $"--PREMIUMGRID_DATA={_data.FullName}");
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task A_releases_PostgreSQL_dump_opens_whole_and_quotes_identically(string release)
    {
        await using var packed = File.OpenRead(Path.Combine(Baselines, release, "postgres.sql.gz"));
        using var dump = new StreamReader(new GZipStream(packed, CompressionMode.Decompress));
        var database = await postgres.NewDatabaseAsync(await dump.ReadToEndAsync());
        await AssertUnchangedAsync(release, $"--ConnectionStrings:Tables={database}");
    }

    public void Dispose() => _data.Delete(recursive: true);

    private static async Task AssertUnchangedAsync(string release, string store)
    {
        using var stack = TestStack.With(store);
        foreach (var expected in File.ReadLines(PathOf("tables.jsonl")).Select(Table.Parser.ParseJson))
        {
            var stored = await stack.Tables.GetTableAsync(new() { Name = expected.Version });
            expected.CreateTime = stored.CreateTime;
            Assert.Equal(expected, stored);
        }

        var answers = Csv.Parse((await Command.RunAsync(stack, "price", PathOf("policies.csv"))).Output);
        var given = Csv.Parse(await File.ReadAllTextAsync(PathOf("answers.csv")));
        Assert.Equal(given.Count, answers.Count);
        Assert.All(given.Zip(answers), rows =>
            Assert.All(rows.First, cell => Assert.Equal(cell.Value, rows.Second[cell.Key])));

        string PathOf(string file) => Path.Combine(Baselines, release, file);
    }
}
