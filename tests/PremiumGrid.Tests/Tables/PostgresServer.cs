using Npgsql;
using PremiumGrid.Tests.Stack;
using Testcontainers.PostgreSql;

namespace PremiumGrid.Tests.Tables;

/// <summary>PostgreSQL in a container, when there is a Docker engine.</summary>
public sealed class PostgresServer : IAsyncLifetime
{
    private readonly PostgreSqlContainer? _container = DockerDeployment.HasEngine
        ? new PostgreSqlBuilder(DockerDeployment.Image("POSTGRES_IMAGE", "postgres:17")).Build()
        : null;

    /// <summary>
    /// Makes a database, runs a script in it, and gives its connection string; or else skips the test.
    /// </summary>
    public async Task<string> NewDatabaseAsync(string script = "")
    {
        Assert.SkipWhen(_container is null, "PostgreSQL runs in Docker, and no engine is reachable.");
        var name = $"test_{Guid.NewGuid():N}";
        var run = await _container.ExecScriptAsync(
            $"\\set ON_ERROR_STOP on\nCREATE DATABASE {name};\n\\connect {name}\n{script}");
        Assert.True(run.ExitCode == 0, run.Stderr);
        return new NpgsqlConnectionStringBuilder(_container.GetConnectionString()) { Database = name }.ToString();
    }

    public async ValueTask InitializeAsync() => await (_container?.StartAsync() ?? Task.CompletedTask);

    public ValueTask DisposeAsync() => _container?.DisposeAsync() ?? ValueTask.CompletedTask;
}
