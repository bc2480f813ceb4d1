using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using Google.Protobuf;
using Grpc.Core;
using Grpc.Net.Client;
using Grpc.Reflection.V1;
using Microsoft.Data.Sqlite;
using Npgsql;
using PremiumGrid.Contracts.Tables.V1;
using PremiumGrid.Tests.Tables;

namespace PremiumGrid.Tests.Stack;

/// <summary>What an operator sees of the two real executables: traces, logs, health, memory and the database.</summary>
public sealed class OperationTests : IClassFixture<PostgresServer>, IAsyncDisposable
{
    private readonly DirectoryInfo _data = Directory.CreateTempSubdirectory("premiumgrid-test-");
    private readonly PostgresServer _postgres;
    private readonly ServiceProcess _tables;
    private readonly ServiceProcess _pricing;
    private readonly GrpcChannel _channel;
    private readonly HttpClient _http = new();

    public OperationTests(PostgresServer postgres)
    {
        (_postgres, _tables) = (postgres, ServiceProcess.Tables(_data.FullName));
        _pricing = ServiceProcess.Pricing(_tables);
        _channel = GrpcChannel.ForAddress(_pricing.GrpcAddress);
    }

    private PricingService.PricingServiceClient Pricing => new(_channel);

    [Fact]
    public async Task One_trace_crosses_both_services_and_PostgreSQL_and_the_metrics_are_exported()
    {
        _tables.Settings["ConnectionStrings__Tables"] = await _postgres.NewDatabaseAsync();
        await using var collector = new Collector();
        await StartAsync(Exporting(collector));
        using var caller = new System.Diagnostics.Activity("caller");
        caller.ActivityTraceFlags = System.Diagnostics.ActivityTraceFlags.Recorded;
        caller.Start();
        await Pricing.QuoteAsync(Request(0.03));
        await Pricing.QuoteAsync(Request(0.03));
        await Task.WhenAll(_tables.StopAsync(), _pricing.StopAsync());
        Assert.Superset(
            new HashSet<string>
            {
                "PremiumGrid.Pricing Microsoft.AspNetCore",
                "PremiumGrid.Tables Microsoft.AspNetCore",
                "PremiumGrid.Tables Npgsql",
            },
            collector.SourcesOf(caller.TraceId.ToHexString()));
        Assert.All(
            ["premiumgrid.quotes", "premiumgrid.cache.hits", "premiumgrid.cache.misses", "premiumgrid.columns.builds"],
            metric => Assert.Contains(metric, collector.Text));
    }

    [Fact]
    public async Task Even_at_the_debug_level_no_key_or_policyholder_detail_is_logged_or_exported()
    {
        const string Key = "a-key-to-keep-out-of-logs", WrongKey = "a-mistyped-key-to-keep-out", Birth = "1971-13-09";
        await using var collector = new Collector();
        await StartAsync([
            .. Exporting(collector),
            ("Logging__LogLevel__Default", "Debug"),
            ("Logging__Console__FormatterName", "json"),
            ("Access__ApiKeys__a__Key", Key),
            ("Access__ApiKeys__a__Rights", "read"),
            ("Tables__ApiKey", Key),
        ]);
        var (good, bad) = (Request(0.03), Request(0.03));
        good.Policy.Benefits[0].Sum = 918_273_645;
        bad.Policy.Lives[0].BirthDate = Birth;
        await Pricing.QuoteAsync(good, [new("x-api-key", Key)]);
        Assert.Contains(Birth, Rig.Refusal(() => Pricing.Quote(bad, [new("x-api-key", Key)])));
        Assert.Throws<RpcException>(() => Pricing.Quote(good, [new("x-api-key", WrongKey)]));
        _http.DefaultRequestHeaders.Add("x-api-key", Key);
        var json = JsonFormatter.Default.Format(bad);
        foreach (var body in new[] { json, json.Replace("40", $"\"{Birth}\"") })
        {
            using var content = new StringContent(body, Encoding.UTF8, "application/json");
            Assert.Equal(
                HttpStatusCode.BadRequest,
                (await _http.PostAsync($"{_pricing.HttpAddress}/v1/quote", content)).StatusCode);
        }

        await Task.WhenAll(_tables.StopAsync(), _pricing.StopAsync());
        var lines = $"{_tables.Log}\n{_pricing.Log}".Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.All(lines, line => Assert.NotNull(JsonNode.Parse(line)!["Category"]));
        Assert.All([string.Concat(lines), collector.Text], text =>
        {
            Assert.Contains("PricingService/Quote", text);
            Assert.All([Key, WrongKey, Birth, "918273645"], secret => Assert.DoesNotContain(secret, text));
        });
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_callers_cancellation_or_deadline_ends_its_query(bool cancelled)
    {
        var database = _tables.Settings["ConnectionStrings__Tables"] = await _postgres.NewDatabaseAsync();

        // Longer than the test waits, so that only the caller can end the query.
        _tables.Settings["ConnectionStrings__Tables"] += ";Command Timeout=600";
        await StartAsync();
        await Pricing.QuoteAsync(Request(0.03));
        await using var source = NpgsqlDataSource.Create(database);
        await using var holder = await source.OpenConnectionAsync();
        await using var hold = new NpgsqlCommand("BEGIN; LOCK TABLE column_sets", holder);
        await hold.ExecuteNonQueryAsync();
        await using var waiting = source.CreateCommand(
            "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'");

        using var call = Pricing.QuoteAsync(Request(0.04), deadline: DateTime.UtcNow.AddSeconds(cancelled ? 600 : 10));
        await Eventually.TrueAsync(async () => await waiting.ExecuteScalarAsync() is 1L);
        if (cancelled)
        {
            call.Dispose();
        }

        var error = await Assert.ThrowsAsync<RpcException>(() => call.ResponseAsync);
        Assert.Equal(cancelled ? StatusCode.Cancelled : StatusCode.Unavailable, error.StatusCode);
        await Eventually.TrueAsync(async () => await waiting.ExecuteScalarAsync() is 0L);
    }

    [Fact]
    public async Task Without_its_database_the_table_service_is_live_but_not_ready_and_pricing_is_both()
    {
        _tables.Settings["ConnectionStrings__Tables"] = $"Host={_data.FullName};Username=u;Password=not-to-be-logged";
        await StartAsync();
        Assert.Equal("Healthy", await _http.GetStringAsync($"{_tables.HttpAddress}/health/live"));
        Assert.Equal(
            HttpStatusCode.ServiceUnavailable,
            (await _http.GetAsync($"{_tables.HttpAddress}/health/ready")).StatusCode);
        Assert.Equal("Healthy", await _http.GetStringAsync($"{_pricing.HttpAddress}/health/ready"));
        await Eventually.TrueAsync(() => _tables.Log.Contains("cannot be used"));
        Assert.DoesNotContain("not-to-be-logged", _tables.Log);
    }

    [Fact]
    public async Task A_stopping_replica_says_that_it_is_not_ready_while_it_still_answers()
    {
        _pricing.Settings["Shutdown__DrainSeconds"] = "20";
        await _pricing.StartAsync();
        var stopping = _pricing.StopAsync();
        await Eventually.TrueAsync(async () =>
            !(await _http.GetAsync($"{_pricing.HttpAddress}/health/ready")).IsSuccessStatusCode);
        Assert.Equal(20, (await Pricing.ConvertAsync(new() { InterestRate = 0.03, AnnuityDue = 20 })).AnnuityDue);
        await _pricing.KillAsync();
        await stopping;
    }

    [Fact]
    public async Task A_pricing_replica_describes_both_services_for_the_gateway()
    {
        await _pricing.StartAsync();
        var paths = JsonNode.Parse(await _http.GetStringAsync($"{_pricing.HttpAddress}/openapi/v1.json"))![
            "paths"
        ]!.AsObject();
        Assert.All(["/v1/quote", "/v1/tables", "/v1/tables:import"], path =>
            Assert.True(paths.ContainsKey(path), path));
        using var call = new ServerReflection.ServerReflectionClient(_channel).ServerReflectionInfo();
        await call.RequestStream.WriteAsync(new() { ListServices = "" });
        await call.ResponseStream.MoveNext();
        Assert.Contains(
            TableService.Descriptor.FullName,
            call.ResponseStream.Current.ListServicesResponse.Service.Select(s => s.Name));
    }

    [Fact]
    public async Task A_hundred_thousand_interest_rates_leave_memory_and_the_database_within_their_caps()
    {
        await StartAsync();
        var rates = new AxisRange { First = 0.000001, Last = 0.1, Step = 0.000001 };
        using var call = Pricing.PriceGrid(
            new() { Template = Request(0), Axes = { new Axis { Field = AxisField.InterestRate, Range = rates } } });
        var answers = await call.ResponseStream.ReadAllAsync().ToListAsync();
        Assert.Equal(
            100_000,
            answers.SelectMany(answer => answer.Cells.SinglePremiums).Where(p => p > 0).Distinct().Count());

        // The limits in the Kubernetes manifests. Keeping every set would take over 600 MB in each service.
        Assert.InRange(_pricing.PeakMemoryBytes, 1, 512L << 20);
        Assert.InRange(_tables.PeakMemoryBytes, 1, 512L << 20);
        await using var connection = new SqliteConnection($"Data Source={_data.FullName}/premiumgrid.db;Pooling=False");
        await connection.OpenAsync();
        await using var count = new SqliteCommand("SELECT count(*) FROM column_sets", connection);
        Assert.InRange((long)(await count.ExecuteScalarAsync())!, 19_000, 20_000);
        Assert.InRange(_data.GetFiles().Sum(file => file.Length), 1, 256L << 20);
    }

    public async ValueTask DisposeAsync()
    {
        _channel.Dispose();
        _http.Dispose();
        await _pricing.DisposeAsync();
        await _tables.DisposeAsync();
        _data.Delete(recursive: true);
    }

    private static QuoteRequest Request(double interest) =>
        new() { Policy = Rig.Policy(Plan.WholeLife, interest, "sult", 40) };

    private static (string, string)[] Exporting(Collector collector) =>
        [("OTEL_EXPORTER_OTLP_ENDPOINT", collector.Address), ("OTEL_EXPORTER_OTLP_PROTOCOL", "http/protobuf")];

    private Task StartAsync(params (string Name, string Value)[] settings)
    {
        foreach (var (name, value) in settings)
        {
            _tables.Settings[name] = _pricing.Settings[name] = value;
        }

        return Task.WhenAll(_tables.StartAsync(), _pricing.StartAsync());
    }
}
