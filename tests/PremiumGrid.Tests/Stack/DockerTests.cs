using System.Collections.Concurrent;
using Grpc.Core;
using PremiumGrid.Contracts.Tables.V1;
using PremiumGrid.Tests.Commands;

namespace PremiumGrid.Tests.Stack;

/// <summary>The whole stack through its gateway, while its parts are killed. Each test leaves every part running.</summary>
public sealed class DockerTests(DockerRig docker, Rig embedded) : IClassFixture<DockerRig>, IAsyncLifetime
{
    private static readonly Policy Warm = Rig.Policy(Plan.WholeLife, 0.03, "seventeen-offices", 31);

    private PricingService.PricingServiceClient Pricing => new(docker.Gateway);

    private TableService.TableServiceClient Tables => new(docker.Gateway);

    public async ValueTask InitializeAsync()
    {
        Assert.SkipUnless(DockerRig.HasEngine, "The stack runs in Docker, and no engine is reachable.");
        await OnBothReplicasAsync(Warm);
        await EventuallyAsync(async () => (await Tables.ListTablesAsync(new())).Tables.Count > 0);
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    [Fact]
    public async Task Both_replicas_give_the_historical_cases_to_the_last_bit()
    {
        var path = Path.Combine(Command.Repository, "tests", "ReferenceCases", "historical.csv");
        var expected = await Command.RunAsync(embedded, "price", path);
        Assert.Equal(145, Csv.Parse(expected.Output).Count);

        // Each run is one call, so consecutive runs go to different replicas.
        for (var run = 0; run < 2; run++)
        {
            Assert.Equal(expected, await Command.RunAsync(embedded, "price", path, "--server", docker.Gateway.Target));
        }

        Assert.Equal(embedded.Quote(Warm), await OnBothReplicasAsync(Warm));
        var sets = await docker.Postgres.ExecAsync(["psql", "-U", "postgres", "-Atc", "SELECT count(*) - count(DISTINCT key) FROM column_sets"]);
        Assert.Equal("0", sets.Stdout.Trim());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Losing_a_replica_under_load_costs_no_quote(bool killed)
    {
        var answered = 0;
        using var done = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        var load = Task.WhenAll(Enumerable.Range(0, 4).Select(async _ =>
        {
            while (!done.IsCancellationRequested)
            {
                await Pricing.QuoteAsync(new() { Policy = Warm });
                Interlocked.Increment(ref answered);
            }
        }));
        await (killed ? DockerRig.KillAsync(docker.Pricing[0]) : docker.Pricing[0].StopAsync());
        var (exitCode, atLoss) = (await docker.Pricing[0].GetExitCodeAsync(), answered);
        await EventuallyAsync(() => Task.FromResult(answered > atLoss + 500 || load.IsCompleted));
        await done.CancelAsync();
        await docker.Pricing[0].StartAsync();
        await load;
        Assert.Equal(killed ? 137 : 0, exitCode);
    }

    [Theory]
    [InlineData(true, 0.061)]
    [InlineData(false, 0.062)]
    public async Task In_an_outage_warm_bases_price_and_a_new_one_waits_for_recovery(bool ofDatabase, double newRate)
    {
        var (before, cold) = (await OnBothReplicasAsync(Warm), Rig.Policy(Plan.WholeLife, newRate, "seventeen-offices", 31));
        var down = ofDatabase ? [docker.Postgres] : docker.Tables;
        await Task.WhenAll(down.Select(DockerRig.KillAsync));
        var during = await OnBothReplicasAsync(Warm);
        var error = await Record.ExceptionAsync(async () => await Pricing.QuoteAsync(new() { Policy = cold }, deadline: DateTime.UtcNow.AddSeconds(5)));
        await Task.WhenAll(down.Select(container => container.StartAsync()));
        Assert.Equal(before, during);
        Assert.Equal(StatusCode.Unavailable, Assert.IsType<RpcException>(error).StatusCode);
        Assert.Equal(embedded.Quote(cold), await OnBothReplicasAsync(cold));
    }

    [Fact]
    public async Task Killing_the_database_during_writes_loses_no_acknowledged_table_and_leaves_no_half()
    {
        var acknowledged = new ConcurrentQueue<Table>();
        var writing = Record.ExceptionAsync(async () =>
        {
            for (var i = 0; i < 20_000; i++)
            {
                acknowledged.Enqueue(await Tables.CreateTableAsync(Small($"written-{i}", 0.25), deadline: DateTime.UtcNow.AddSeconds(5)));
            }
        });
        await EventuallyAsync(() => Task.FromResult(acknowledged.Count > 5));
        await DockerRig.KillAsync(docker.Postgres);
        Assert.IsType<RpcException>(await writing);
        await docker.Postgres.StartAsync();
        foreach (var table in acknowledged)
        {
            await EventuallyAsync(async () => table.Equals(await Tables.GetTableAsync(new() { Name = table.Name })));
        }

        const string Halves = "SELECT count(*) FROM table_versions WHERE name NOT IN (SELECT name FROM table_names)";
        Assert.Equal("0", (await docker.Postgres.ExecAsync(["psql", "-U", "postgres", "-Atc", Halves])).Stdout.Trim());
    }

    [Fact]
    public async Task Replicas_follow_a_name_and_a_pinned_quote_outlives_a_restart()
    {
        var policy = Rig.Policy(Plan.WholeLife, 0.03, "moving", 0);
        await EventuallyAsync(async () => (await Tables.CreateTableAsync(Small("moving", 0.25))).Current);
        var old = await OnBothReplicasAsync(policy);
        var corrected = await Tables.CreateTableAsync(Small("moving", 0.3));
        await EventuallyAsync(async () => (await OnBothReplicasAsync(policy)).Provenance.Tables[0] == corrected.Version);
        await Task.WhenAll(docker.Pricing.Select(container => container.StopAsync()));
        await Task.WhenAll(docker.Pricing.Select(container => container.StartAsync()));
        policy.Lives[0].Table = old.Provenance.Tables[0];
        Assert.Equal(old, await OnBothReplicasAsync(policy));
    }

    private static CreateTableRequest Small(string name, double rate) => new() { Name = name, FirstAge = 0, Rates = new() { Qx = { rate, 1 } } };

    private static async Task EventuallyAsync(Func<Task<bool>> test)
    {
        for (var attempt = 0; attempt < 400; attempt++)
        {
            try
            {
                if (await test())
                {
                    return;
                }
            }
            catch (RpcException error) when (error.StatusCode == StatusCode.Unavailable)
            {
                // A part is still starting.
            }

            await Task.Delay(TimeSpan.FromMilliseconds(200));
        }

        Assert.Fail("The stack did not settle.");
    }

    /// <summary>The answer, once two replicas in turn have given the same one.</summary>
    private async Task<QuoteResponse> OnBothReplicasAsync(Policy policy)
    {
        var answers = new List<(string? Replica, QuoteResponse Quote)>();
        await EventuallyAsync(async () =>
        {
            using var call = Pricing.QuoteAsync(new() { Policy = policy });
            var quote = await call;
            answers.Add(((await call.ResponseHeadersAsync).GetValue("x-served-by"), quote));
            return answers is [.., var one, var other] && one.Replica != other.Replica && one.Quote.Equals(other.Quote);
        });
        return answers[^1].Quote;
    }
}
