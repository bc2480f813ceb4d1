using System.Data.Common;
using Grpc.Core;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Npgsql;
using PremiumGrid.Tables.Bundled;

namespace PremiumGrid.Tables.Storage;

/// <summary>
/// Opens PostgreSQL, or else a SQLite file. It is migrated on first use, so a service can start before it.
/// </summary>
internal sealed partial class Database(IConfiguration settings, ILogger<Database> logger) : IHealthCheck, IDisposable
{
    /// <summary>Names the PostgreSQL advisory lock that replicas take to migrate one at a time.</summary>
    private const long MigrationLock = 0x5052454D47524944;

    private readonly SemaphoreSlim _preparing = new(1);
    private Connector? _ready;

    /// <exception cref="RpcException">UNAVAILABLE when the database cannot be used.</exception>
    public Task<T> UseAsync<T>(Func<TablesContext, Task<T>> work, CancellationToken cancellation) =>
        GuardAsync(
            async connector =>
            {
                await using var context = new TablesContext(connector.Options.Value);
                return await work(context);
            },
            cancellation);

    /// <summary>
    /// Works in plain SQL. A quote needs nothing more, and so a command does not wait for EF Core to build its model,
    /// which would be half of its time.
    /// </summary>
    public Task<T> ConnectAsync<T>(Func<DbConnection, Task<T>> work, CancellationToken cancellation) =>
        GuardAsync(async connector =>
        {
            await using var connection = connector.Connect();
            await connection.OpenAsync(cancellation);
            return await work(connection);
        }, cancellation);

    /// <summary>Reads rows by key. The query ends in "IN".</summary>
    public Task<List<T>> ReadAsync<T>(
        string select, IEnumerable<string> keys, Func<DbDataReader, T> read, CancellationToken cancellation) =>
        ConnectAsync(async connection =>
        {
            // PostgreSQL cannot be sent a NUL, and no key has one.
            object[] values = ["", .. keys.Distinct().Select(key => key.Replace('\0', ' '))];
            await using var command = connection.Command($"{select} ({Sql.Placeholders(values.Length)})", values);
            await using var reader = await command.ExecuteReaderAsync(cancellation);
            var rows = new List<T>();
            while (await reader.ReadAsync(cancellation))
            {
                rows.Add(read(reader));
            }

            return rows;
        }, cancellation);

    private async Task<T> GuardAsync<T>(Func<Connector, Task<T>> work, CancellationToken cancellation)
    {
        try
        {
            return await work(_ready ?? await PrepareAsync(cancellation));
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            // As a status, a caller who has gone is not logged as a fault.
            throw new RpcException(Status.DefaultCancelled);
        }
        catch (Exception error) when ((error.InnerException as DbException ?? error)
            is DbException or IOException or UnauthorizedAccessException or TimeoutException)
        {
            var cause = (error.InnerException as DbException ?? error).Message;
            LogUnavailable(cause);
            throw new RpcException(new Status(StatusCode.Unavailable, $"the table store cannot be used: {cause}"));
        }
    }

    public async Task<HealthCheckResult> CheckHealthAsync(
        HealthCheckContext context,
        CancellationToken cancellationToken = default)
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

    private async Task<Connector> PrepareAsync(CancellationToken cancellation)
    {
        await _preparing.WaitAsync(cancellation);
        try
        {
            return _ready ??= settings.GetConnectionString("Tables") is { Length: > 0 } postgres
                ? await PreparePostgresAsync(postgres, cancellation)
                : await PrepareSqliteAsync(cancellation);
        }
        finally
        {
            _preparing.Release();
        }
    }

    private static async Task<Connector> PreparePostgresAsync(string given, CancellationToken cancellation)
    {
        // Slim images have no Kerberos library, and Npgsql prints an error when it looks for one.
        var connection = new NpgsqlConnectionStringBuilder(given);
        if (!given.Contains("gss", StringComparison.OrdinalIgnoreCase))
        {
            connection.GssEncryptionMode = GssEncryptionMode.Disable;
        }

        var pooled = connection.ConnectionString;
        var connector = new Connector(
            () => new NpgsqlConnection(pooled),
            new(() => NewOptions().UseNpgsql(pooled).Options));
        connection.Pooling = false;
        await using var holder = new NpgsqlConnection(connection.ConnectionString);
        await holder.OpenAsync(cancellation);
        await using var take = new NpgsqlCommand($"SELECT pg_advisory_lock({MigrationLock})", holder);
        await take.ExecuteNonQueryAsync(cancellation);
        await using var context = new TablesContext(connector.Options.Value);
        await context.Database.MigrateAsync(cancellation);
        await SeedAsync(context, cancellation);
        return connector;
    }

    private async Task<Connector> PrepareSqliteAsync(CancellationToken cancellation)
    {
        var home = Environment.GetFolderPath(
            Environment.SpecialFolder.LocalApplicationData,
            Environment.SpecialFolderOption.DoNotVerify);
        var folder = settings["PREMIUMGRID_DATA"] is { Length: > 0 } given ? given : Path.Combine(home, "premiumgrid");
        var file = Path.Combine(Directory.CreateDirectory(folder).FullName, "premiumgrid.db");
        var source = new SqliteConnectionStringBuilder { DataSource = file }.ConnectionString;
        var connector = new Connector(
            () => new SqliteConnection(source),
            new(() => NewOptions().UseSqlite(source).Options));
        if (File.Exists(file) && IsCurrent(source))
        {
            return connector;
        }

        // A file lock ends with its process. EF's own lock is a row, which a killed process would leave for ever.
        await using var held = await LockAsync($"{file}.lock", cancellation);
        await using var context = new TablesContext(connector.Options.Value);
        if ((await context.Database.GetPendingMigrationsAsync(cancellation)).Any())
        {
            await context.Database.ExecuteSqlRawAsync("DROP TABLE IF EXISTS __EFMigrationsLock", cancellation);
            await context.Database.ExecuteSqlRawAsync("PRAGMA journal_mode = WAL", cancellation);
            await context.Database.MigrateAsync(cancellation);
        }

        await SeedAsync(context, cancellation);
        return connector;
    }

    private static DbContextOptionsBuilder<TablesContext> NewOptions() =>
        new DbContextOptionsBuilder<TablesContext>().UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking);

    /// <summary>Whether a SQLite file has the latest migration and its first tables.</summary>
    private static bool IsCurrent(string source)
    {
        using var connection = new SqliteConnection(source);
        using var check = new SqliteCommand(
            $"SELECT 1 FROM table_names, __EFMigrationsHistory "
            + $"WHERE MigrationId = '{TablesContext.LatestMigration}' LIMIT 1",
            connection);
        try
        {
            connection.Open();
            return check.ExecuteScalar() is not null;
        }
        catch (SqliteException)
        {
            return false;
        }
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

    private sealed record Connector(Func<DbConnection> Connect, Lazy<DbContextOptions<TablesContext>> Options);
}
