using Grpc.Core;
using Grpc.Core.Interceptors;
using Grpc.Net.Client;
using Grpc.Net.Client.Configuration;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Hosting.Server.Features;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.DependencyInjection;
using PremiumGrid.Contracts.Tables.V1;
using PremiumGrid.Hosting.Access;

namespace PremiumGrid.Hosting;

/// <summary>The pricing service's connection to the table service.</summary>
public static class TablesClient
{
    /// <summary>Connects to the address in the setting "Tables:Address".</summary>
    /// <exception cref="StartupException">It is missing.</exception>
    public static WebApplicationBuilder AddTablesClient(this WebApplicationBuilder builder) =>
        Uri.TryCreate(builder.Configuration["Tables:Address"], UriKind.Absolute, out var address)
            ? builder.AddTablesClient(_ => GrpcChannel.ForAddress(address, Options(address.Scheme)), builder.Configuration["Tables:ApiKey"])
            : throw new StartupException("Tables:Address is required; give the table service's, such as http://127.0.0.1:50052");

    /// <summary>Connects to this same host's gRPC port, which is known once it is listening.</summary>
    public static WebApplicationBuilder AddOwnTablesClient(this WebApplicationBuilder builder) =>
        builder.AddTablesClient(services =>
        {
            // Endpoints are bound in order of name, so Grpc comes before Http.
            var bound = services.GetRequiredService<IServer>().Features.GetRequiredFeature<IServerAddressesFeature>();
            var own = bound.Addresses.First().Replace("0.0.0.0", "127.0.0.1").Replace("[::]", "127.0.0.1");
            return GrpcChannel.ForAddress(own, Options());
        }, Credentials.OwnKey);

    public static WebApplicationBuilder AddTablesClient(
        this WebApplicationBuilder builder, Func<IServiceProvider, GrpcChannel> connect, string? apiKey = null)
    {
        builder.Services.AddSingleton(connect).AddSingleton(services =>
            new Lazy<TableService.TableServiceClient>(() => new(services.GetRequiredService<GrpcChannel>().WithKey(apiKey))));
        return builder;
    }

    /// <summary>Sends an API key, if there is one, with every call.</summary>
    public static CallInvoker WithKey(this GrpcChannel channel, string? apiKey) => apiKey is { Length: > 0 }
        ? channel.Intercept(headers => [.. headers, new(Credentials.KeyHeader, apiKey)])
        : channel.CreateCallInvoker();

    private static GrpcChannelOptions Options(string scheme = "") => new()
    {
        // For a dns:/// address, which spreads calls over every replica.
        Credentials = scheme == "dns" ? ChannelCredentials.Insecure : null,
        InitialReconnectBackoff = TimeSpan.FromSeconds(0.2),
        MaxReconnectBackoff = TimeSpan.FromSeconds(2),
        ServiceConfig = new()
        {
            LoadBalancingConfigs = { scheme == "dns" ? new RoundRobinConfig() : new PickFirstConfig() },
            MethodConfigs =
            {
                new MethodConfig
                {
                    Names = { MethodName.Default },
                    RetryPolicy = new()
                    {
                        MaxAttempts = 3,
                        InitialBackoff = TimeSpan.FromSeconds(0.1),
                        MaxBackoff = TimeSpan.FromSeconds(1),
                        BackoffMultiplier = 3,
                        RetryableStatusCodes = { StatusCode.Unavailable },
                    },
                },
            },
        },
    };
}
