using System.Diagnostics;
using DotNet.Testcontainers.Builders;
using DotNet.Testcontainers.Configurations;
using DotNet.Testcontainers.Containers;
using Grpc.Net.Client;

namespace PremiumGrid.Tests.Stack;

/// <summary>What compose starts, from the same Dockerfile and gateway settings, with two replicas of each service.</summary>
public sealed class DockerRig : IAsyncLifetime
{
    private const int Grpc = 50051;

    private readonly Stack<IAsyncDisposable> _made = new();

    public static bool HasEngine => TestcontainersSettings.OS.DockerEndpointAuthConfig is not null;

    public IContainer Postgres { get; private set; } = null!;

    public IContainer[] Tables { get; private set; } = [];

    public IContainer[] Pricing { get; private set; } = [];

    public GrpcChannel Gateway { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        if (!HasEngine)
        {
            return;
        }

        var image = Made(new ImageFromDockerfileBuilder().WithDockerfileDirectory(Command.Repository).WithDockerfile("infra/Dockerfile")
            .WithBuildArgument("DOTNET_SDK_IMAGE", Image("DOTNET_SDK_IMAGE", "mcr.microsoft.com/dotnet/sdk:10.0"))
            .WithBuildArgument("DOTNET_RUNTIME_IMAGE", Image("DOTNET_RUNTIME_IMAGE", "mcr.microsoft.com/dotnet/aspnet:10.0")).Build());
        await image.CreateAsync();
        var network = Made(new NetworkBuilder().Build());
        Postgres = Made(Named("postgres", new(Image("POSTGRES_IMAGE", "postgres:17"))).WithEnvironment("POSTGRES_PASSWORD", "test")
            .WithWaitStrategy(Wait.ForUnixContainer().UntilCommandIsCompleted("pg_isready", "-h", "127.0.0.1")).Build());
        Tables = Replicas(Service("tables").WithCommand("tables/PremiumGrid.Tables.dll")
            .WithEnvironment("ConnectionStrings__Tables", "Host=postgres;Username=postgres;Password=test"));
        Pricing = Replicas(Service("pricing").WithEnvironment("Tables__Address", $"dns:///tables:{Grpc}"));
        var settings = await File.ReadAllBytesAsync(Path.Combine(Command.Repository, "infra", "haproxy.cfg"));
        var gateway = Made(Named("gateway", new(Image("HAPROXY_IMAGE", "haproxy:3.2")))
            .WithResourceMapping(settings, FilePath.Of("/usr/local/etc/haproxy/haproxy.cfg")).WithPortBinding(Grpc, true).Build());
        await Postgres.StartAsync();
        await Task.WhenAll(Tables.Concat(Pricing).Select(container => container.StartAsync()));
        await gateway.StartAsync();
        Gateway = GrpcChannel.ForAddress($"http://{gateway.Hostname}:{gateway.GetMappedPublicPort(Grpc)}",
            new() { MaxReconnectBackoff = TimeSpan.FromSeconds(1) });

        ContainerBuilder Named(string alias, ContainerBuilder builder) => builder.WithNetwork(network).WithNetworkAliases(alias);

        ContainerBuilder Service(string alias) => Named(alias, new(image)).WithEnvironment("Access__AllowAnonymous", "true")
            .WithWaitStrategy(Wait.ForUnixContainer().UntilContainerIsHealthy(20));

        IContainer[] Replicas(ContainerBuilder builder) => [Made(builder.Build()), Made(builder.Build())];
    }

    /// <summary>Sends SIGKILL, with no chance to drain.</summary>
    public static async Task KillAsync(IContainer container)
    {
        using var docker = Process.Start(new ProcessStartInfo("docker", ["kill", container.Id]) { RedirectStandardOutput = true })!;
        await docker.WaitForExitAsync();
        Assert.Equal(0, docker.ExitCode);
        await container.StopAsync();
    }

    public async ValueTask DisposeAsync()
    {
        Gateway?.Dispose();
        foreach (var made in _made)
        {
            await made.DisposeAsync();
        }
    }

    private static string Image(string variable, string official) => Environment.GetEnvironmentVariable(variable) ?? official;

    private T Made<T>(T resource)
        where T : IAsyncDisposable
    {
        _made.Push(resource);
        return resource;
    }
}
