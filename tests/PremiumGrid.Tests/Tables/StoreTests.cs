using Grpc.Core;
using PremiumGrid.Contracts.Tables.V1;

namespace PremiumGrid.Tests.Tables;

/// <summary>The store's behaviour, which is the same on each database.</summary>
public abstract class StoreTests
{
    /// <summary>The setting that points a stack at a new, empty store.</summary>
    protected abstract Task<string> NewStoreAsync();

    [Fact]
    public async Task A_corrected_table_is_a_new_version_and_old_quotes_survive_a_restart()
    {
        var store = await NewStoreAsync();
        QuoteResponse before;
        ColumnSet columns;
        using (var stack = TestStack.With(store))
        {
            var first = stack.Tables.CreateTable(
                new()
                {
                    Name = "ours",
                    FirstAge = 60,
                    Survivors = new() { Lx = { 8, 6, 3, 0 } },
                });
            Assert.Equal([0.25, 0.5, 1], first.Rates.Qx);
            Assert.Equal(
                first,
                stack.Tables.CreateTable(
                    new()
                    {
                        Name = "ours",
                        FirstAge = 60,
                        Rates = new() { Qx = { 0.25, 0.5, 1, 0 } },
                    }));
            before = stack.Pricing.Quote(new() { Policy = Rig.Policy(Plan.WholeLife, 0.03, "ours", 60, 61) });
            columns = stack.Tables.BuildColumnSet(new() { Key = Key(0.07) });
            stack.Tables.CreateTable(new() { Name = "ours", FirstAge = 60, Rates = new() { Qx = { 0.3, 0.5, 1 } } });
        }

        using var again = TestStack.With(store);
        Assert.Equal(columns, again.Tables.GetColumnSet(new() { Id = columns.Id }));
        Assert.Equal(
            [false, true],
            again.Tables.ListTableVersions(new() { Name = "ours" }).Tables.Select(table => table.Current));
        Assert.Equal(
            before,
            again.Pricing.Quote(
                new() { Policy = Rig.Policy(Plan.WholeLife, 0.03, before.Provenance.Tables[0], 60, 61) }));
        Assert.NotEqual(
            before.SinglePremium,
            again.Pricing.Quote(new() { Policy = Rig.Policy(Plan.WholeLife, 0.03, "ours", 60, 61) }).SinglePremium);
    }

    [Fact]
    public async Task Two_services_migrate_one_empty_store_and_build_the_same_columns_once()
    {
        var store = await NewStoreAsync();
        using TestStack one = TestStack.With(store), two = TestStack.With(store);
        var built = await Task.WhenAll(Enumerable.Range(0, 12).Select(
            i => (i % 2 == 0 ? one : two).Tables.BuildColumnSetAsync(new() { Key = Key(0.03) }).ResponseAsync));
        Assert.Single(built.Distinct());
        Assert.Single(one.Tables.ListColumnSets(new()).ColumnSets);
        var page = two.Tables.ListTables(new() { PageSize = 3 });
        var last = two.Tables.ListTables(new() { PageToken = page.NextPageToken });
        Assert.Equal(
            ["carlisle", "seventeen-offices", "standard-select", "sult"],
            page.Tables.Concat(last.Tables).Select(table => table.Name));
    }

    [Fact]
    public async Task A_sweep_of_interest_rates_stays_within_the_cap()
    {
        using var stack = TestStack.With(await NewStoreAsync(), "--Tables:MaxColumnSets=10");
        using var call = stack.Tables.BatchGetColumnSets(
            new() { Keys = { Enumerable.Range(0, 40).Select(i => Key(0.001 * i)) } });
        Assert.Equal(
            40,
            (await call.ResponseStream.ReadAllAsync().ToListAsync()).Sum(answer => answer.ColumnSets.Count));
        Assert.InRange(stack.Tables.ListColumnSets(new()).ColumnSets.Count, 1, 10);
    }

    [Fact]
    public async Task A_bad_table_is_refused_and_nothing_is_stored()
    {
        using var stack = TestStack.With(await NewStoreAsync());
        Assert.Contains(
            "age 1",
            Rig.Refusal(() =>
                stack.Tables.CreateTable(
                    new()
                    {
                        Name = "bad",
                        FirstAge = 0,
                        Survivors = new() { Lx = { 5, 6, 0 } },
                    })));
        Assert.Contains(
            "1.2",
            Rig.Refusal(() =>
                stack.Tables.CreateTable(
                    new()
                    {
                        Name = "bad",
                        FirstAge = 0,
                        Rates = new() { Qx = { 1.2, 1 } },
                    })));
        Assert.Equal(
            StatusCode.NotFound,
            Assert.Throws<RpcException>(() => stack.Tables.GetTable(new() { Name = "bad" })).StatusCode);
        Assert.Contains(
            "nearest is carlisle",
            Assert.Throws<RpcException>(() => stack.Tables.GetTable(new() { Name = "carlile\0" })).Status.Detail);
    }

    private static ColumnKey Key(double interest) =>
        new()
        {
            InterestRate = interest,
            Lives = { new ColumnLife { Tables = { new ColumnTable { Table = "sult" } } } },
        };
}

public sealed class SqliteStoreTests : StoreTests, IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("premiumgrid-test-");

    public void Dispose() => _folder.Delete(recursive: true);

    protected override Task<string> NewStoreAsync() => Task.FromResult($"--PREMIUMGRID_DATA={_folder.FullName}");
}

public sealed class PostgresStoreTests(PostgresServer server) : StoreTests, IClassFixture<PostgresServer>
{
    protected override async Task<string> NewStoreAsync() =>
        $"--ConnectionStrings:Tables={await server.NewDatabaseAsync()}";
}
