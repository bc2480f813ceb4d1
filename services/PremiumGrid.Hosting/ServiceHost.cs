using Google.Protobuf.Reflection;
using Google.Rpc;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Diagnostics.HealthChecks;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Configuration.Memory;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using PremiumGrid.Contracts.Pricing.V1;
using PremiumGrid.Hosting.Access;

namespace PremiumGrid.Hosting;

/// <summary>What a public host has: its ports, reflection, health checks, and JSON with OpenAPI.</summary>
public static class ServiceHost
{
    private static readonly Dictionary<string, string?> Defaults = new()
    {
        ["Kestrel:Endpoints:Grpc:Url"] = "http://127.0.0.1:50051",
        ["Kestrel:Endpoints:Grpc:Protocols"] = "Http2",
        ["Kestrel:Endpoints:Http:Url"] = "http://127.0.0.1:8080",
        ["Logging:LogLevel:Default"] = "Warning",
        ["Logging:LogLevel:Microsoft.Hosting.Lifetime"] = "Information",
        ["Logging:LogLevel:Microsoft.AspNetCore.DataProtection"] = "Error",
        ["Logging:LogLevel:Microsoft.Extensions.Diagnostics.HealthChecks"] = "Critical",
        ["Logging:LogLevel:Microsoft.EntityFrameworkCore"] = "Critical",

        // Below warnings gRPC logs each refusal, which quotes the policyholder's details.
        ["Logging:LogLevel:Grpc"] = "Warning",
    };

    public static WebApplicationBuilder CreateBuilder(string[] args)
    {
        var builder = WebApplication.CreateBuilder(
            new WebApplicationOptions { Args = args, ContentRootPath = AppContext.BaseDirectory });
        builder.Configuration.Sources.Insert(0, new MemoryConfigurationSource { InitialData = Defaults });
        builder.Logging.AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        builder.Logging.AddFilter("Microsoft.Extensions.Hosting.Internal.Host", LogLevel.Critical);
        builder.Services.AddGrpc()
            .AddJsonTranscoding(json =>
                json.TypeRegistry = TypeRegistry.FromMessages(BadRequest.Descriptor, BadRequestPhrases.Descriptor));
        builder.Services.AddGrpcReflection().AddGrpcHealthChecks();
        builder.Services.AddHostedService<Draining>().AddHealthChecks().AddCheck<Draining>("running");
        OpenApi.Add(builder.Services);
        return builder;
    }

    /// <exception cref="StartupException">The settings would expose the service.</exception>
    public static WebApplication BuildService(this WebApplicationBuilder builder)
    {
        var credentials = new Credentials(builder.Configuration);
        var exposure = new Exposure(builder.Configuration, credentials);
        if (credentials.AreRequired)
        {
            credentials.AddTo(builder.Services);
        }

        Telemetry.Add(builder);
        var app = builder.Build();
        app.Use(exposure.GuardAsync).Use(new Overload(builder.Configuration).GuardAsync).Use(StrictJson.GuardAsync);
        OpenApi.Use(app);
        app.MapGrpcReflectionService();
        app.MapGrpcHealthChecksService();
        app.MapHealthChecks("/health/live", new HealthCheckOptions { Predicate = _ => false });
        app.MapHealthChecks("/health/ready");
        return app;
    }

    /// <summary>
    /// Runs until stopped. A bad setting or a port in use is one line on standard error, and exit code 2.
    /// </summary>
    public static async Task<int> RunAsync(Func<WebApplication> build)
    {
        try
        {
            await using var app = build();
            await app.RunAsync();
            return 0;
        }
        catch (Exception error) when (error is StartupException or IOException)
        {
            await Console.Error.WriteLineAsync(error.Message);
            return 2;
        }
    }
}

/// <summary>A setting that stops a service from starting.</summary>
public sealed class StartupException(string message) : Exception(message);
