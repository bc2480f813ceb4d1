using Grpc.Net.Client;
using Microsoft.AspNetCore.Builder;
using PremiumGrid.Contracts.Pricing.V1;
using PremiumGrid.Contracts.Tables.V1;
using PremiumGrid.Hosting;
using PremiumGrid.Pricing;
using PremiumGrid.Tables;
using PremiumGrid.Workbench;

namespace PremiumGrid.TestSupport;

/// <summary>Both services as <c>serve</c> runs them, on free loopback ports and a new SQLite file.</summary>
public class TestStack : IDisposable
{
    private readonly DirectoryInfo _data = Directory.CreateTempSubdirectory("premiumgrid-test-");

    public TestStack()
        : this([])
    {
    }

    private TestStack(string[] settings)
    {
        string[] arguments =
        [
            "--Kestrel:Endpoints:Grpc:Url=http://127.0.0.1:0",
            "--Kestrel:Endpoints:Http:Url=http://127.0.0.1:0",
            $"--PREMIUMGRID_DATA={_data.FullName}",
            "--Logging:LogLevel:Microsoft.Hosting.Lifetime=Warning",
            .. settings,
        ];
        Host = ServiceHost.CreateBuilder(arguments).AddTables().AddPricing().AddOwnTablesClient()
            .BuildService().MapTables().MapPricing().UseWorkbench();
        Host.StartAsync().GetAwaiter().GetResult();
        var ports = Host.Urls.Where(url => !url.Contains("unix:")).ToList();
        (GrpcAddress, HttpAddress) = (new(ports[0]), new(ports[1]));
        Channel = GrpcChannel.ForAddress(GrpcAddress);
    }

    public WebApplication Host { get; }

    public Uri GrpcAddress { get; }

    public Uri HttpAddress { get; }

    public GrpcChannel Channel { get; }

    public PricingService.PricingServiceClient Pricing => new(Channel);

    public TableService.TableServiceClient Tables => new(Channel);

    /// <summary>Starts a stack with more settings, each as <c>--Key=value</c>.</summary>
    public static TestStack With(params string[] settings) => new(settings);

    public void Dispose()
    {
        Channel.Dispose();
        Host.StopAsync().GetAwaiter().GetResult();
        Host.DisposeAsync().AsTask().GetAwaiter().GetResult();
        Microsoft.Data.Sqlite.SqliteConnection.ClearAllPools();
        _data.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }
}
