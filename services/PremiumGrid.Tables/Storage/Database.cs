using System.Data.Common;
using Grpc.Core;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Npgsql;
using PremiumGrid.Tables.Bundled;

namespace PremiumGrid.Tables.Storage;

/// <summary>Opens PostgreSQL, or else a SQLite file. It is migrated on first use, so a service can start before it.</summary>
internal sealed partial class Database(IConfiguration settings, ILogger<Database> logger) : IHealthCheck, IDisposable
{
    /// <summary>Names the PostgreSQL advisory lock that replicas take to migrate one at a time.</summary>
    private const long MigrationLock = 0x5052454D47524944;

    private readonly SemaphoreSlim _preparing = new(1);
    private DbContextOptions<TablesContext>? _ready;

    /// <exception cref="RpcException">UNAVAILABLE when the database cannot be used.</exception>
    public async Task<T> UseAsync<T>(Func<TablesContext, Task<T>> work, CancellationToken cancellation)
    {
        try
        {
            await using var context = new TablesContext(_ready ?? await PrepareAsync(cancellation));
            return await work(context);
        }
        catch (Exception error) when ((error.InnerException as DbException ?? error)
            is DbException or IOException or UnauthorizedAccessException or TimeoutException)
        {
            var cause = (error.InnerException as DbException ?? error).Message;
            LogUnavailable(cause);
            throw new RpcException(new Status(StatusCode.Unavailable, $"the table store cannot be used: {cause}"));
        }
    }

    public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default)
    {
        try
        {
            await UseAsync(db => db.Names.AnyAsync(cancellationToken), cancellationToken);
            return HealthCheckResult.Healthy();
        }
        catch (RpcException)
        {
            return HealthCheckResult.Unhealthy("the database cannot be used");
        }
    }

    public void Dispose() => _preparing.Dispose();

    private async Task<DbContextOptions<TablesContext>> PrepareAsync(CancellationToken cancellation)
    {
        await _preparing.WaitAsync(cancellation);
        try
        {
            var builder = new DbContextOptionsBuilder<TablesContext>().UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking);
            return _ready ??= settings.GetConnectionString("Tables") is { Length: > 0 } postgres
                ? await PreparePostgresAsync(builder, postgres, cancellation)
                : await PrepareSqliteAsync(builder, cancellation);
        }
        finally
        {
            _preparing.Release();
        }
    }

    private static async Task<DbContextOptions<TablesContext>> PreparePostgresAsync(
        DbContextOptionsBuilder<TablesContext> builder, string given, CancellationToken cancellation)
    {
        // Slim images have no Kerberos library, and Npgsql prints an error when it looks for one.
        var connection = new NpgsqlConnectionStringBuilder(given);
        if (!given.Contains("gss", StringComparison.OrdinalIgnoreCase))
        {
            connection.GssEncryptionMode = GssEncryptionMode.Disable;
        }

        var options = builder.UseNpgsql(connection.ConnectionString).Options;
        connection.Pooling = false;
        await using var holder = new NpgsqlConnection(connection.ConnectionString);
        await holder.OpenAsync(cancellation);
        await using var take = new NpgsqlCommand($"SELECT pg_advisory_lock({MigrationLock})", holder);
        await take.ExecuteNonQueryAsync(cancellation);
        await using var context = new TablesContext(options);
        await context.Database.MigrateAsync(cancellation);
        await SeedAsync(context, cancellation);
        return options;
    }

    private async Task<DbContextOptions<TablesContext>> PrepareSqliteAsync(
        DbContextOptionsBuilder<TablesContext> builder, CancellationToken cancellation)
    {
        var home = Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify);
        var folder = settings["PREMIUMGRID_DATA"] is { Length: > 0 } given ? given : Path.Combine(home, "premiumgrid");
        var file = Path.Combine(Directory.CreateDirectory(folder).FullName, "premiumgrid.db");
        var options = builder.UseSqlite(new SqliteConnectionStringBuilder { DataSource = file }.ConnectionString).Options;

        // A file lock ends with its process. EF's own lock is a row, which a killed process would leave for ever.
        await using var held = await LockAsync($"{file}.lock", cancellation);
        await using var context = new TablesContext(options);
        if ((await context.Database.GetPendingMigrationsAsync(cancellation)).Any())
        {
            await context.Database.ExecuteSqlRawAsync("DROP TABLE IF EXISTS __EFMigrationsLock", cancellation);
            await context.Database.ExecuteSqlRawAsync("PRAGMA journal_mode = WAL", cancellation);
            await context.Database.MigrateAsync(cancellation);
        }

        await SeedAsync(context, cancellation);
        return options;
    }

    private static async Task<FileStream> LockAsync(string path, CancellationToken cancellation)
    {
        const int Attempts = 1200;
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
            }
            catch (IOException) when (attempt < Attempts && File.Exists(path))
            {
                await Task.Delay(TimeSpan.FromMilliseconds(50), cancellation);
            }
        }
    }

    private static async Task SeedAsync(TablesContext context, CancellationToken cancellation)
    {
        if (!await context.Names.AnyAsync(cancellation))
        {
            await TableStore.SaveAsync(context, BundledTables.All(), cancellation);
        }
    }

    [LoggerMessage(LogLevel.Warning, "The database cannot be used: {Cause}")]
    private partial void LogUnavailable(string cause);
}
