using System.CommandLine;
using Microsoft.AspNetCore.Builder;
using PremiumGrid.Hosting;
using PremiumGrid.Pricing;
using PremiumGrid.Tables;
using PremiumGrid.Workbench;

namespace PremiumGrid.Cli.Commands;

internal static class ServeCommand
{
    private const string Help = """
        Run both services on loopback until stopped: gRPC on 50051; the workbench, JSON and health on 8080.
          premiumgrid serve --grpc-port 50052 --http-port 8081
        """;

    public static Command Create()
    {
        var grpc = new Option<ushort?>("--grpc-port") { Description = "Default: 50051." };
        var http = new Option<ushort?>("--http-port") { Description = "Default: 8080." };
        var command = new Command("serve", Help) { grpc, http };
        command.SetAction((parsed, _) =>
        {
            var settings = new[]
            {
                (Name: "Grpc", Port: parsed.GetValue(grpc)),
                (Name: "Http", Port: parsed.GetValue(http)),
            }
                .Where(endpoint => endpoint.Port is not null)
                .Select(endpoint => $"--Kestrel:Endpoints:{endpoint.Name}:Url=http://127.0.0.1:{endpoint.Port}");
            return ServiceHost.RunAsync(() => Build([.. settings]));
        });
        return command;
    }

    private static WebApplication Build(string[] settings)
    {
        var app = ServiceHost.CreateBuilder(settings).AddTables().AddPricing().AddOwnTablesClient().BuildService();
        app.Lifetime.ApplicationStarted.Register(() =>
            Console.Error.WriteLine($"The workbench is at {app.Urls.Last()}"));
        return app.MapTables().MapPricing().UseWorkbench();
    }
}
