using System.Data.Common;
using System.Diagnostics.Metrics;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;

namespace PremiumGrid.Tables.Storage;

/// <summary>Keeps column sets. They can be rebuilt, so beyond a cap the oldest are removed.</summary>
internal sealed class ColumnStore(Database database, IConfiguration settings, IMeterFactory meters) : IDisposable
{
    private const int DefaultCap = 20_000;

    private readonly int _cap = Math.Max(1, settings.GetValue("Tables:MaxColumnSets", DefaultCap));
    private readonly SemaphoreSlim _building = new(1);
    private readonly Counter<long> _builds = meters.Create("PremiumGrid.Tables")
        .CreateCounter<long>("premiumgrid.columns.builds", "{set}", "Column sets built.");

    /// <summary>
    /// Reads the sets, and builds and stores those that are new: once, however many ask at the same time.
    /// </summary>
    public async Task<Dictionary<string, ColumnRow>> GetOrBuildAsync(
        List<string> ids, Func<string, ColumnRow> build, CancellationToken cancellation)
    {
        var found = await FindAsync(ids, cancellation);
        if (ids.All(found.ContainsKey))
        {
            return found;
        }

        await _building.WaitAsync(cancellation);
        try
        {
            found = await FindAsync(ids, cancellation);
            var built = ids.Distinct().Where(id => !found.ContainsKey(id)).Select(build).ToList();
            _builds.Add(
                await database.ConnectAsync(connection => SaveAsync(connection, built, cancellation), cancellation));
            return found.Values.Concat(built).ToDictionary(row => row.Id);
        }
        finally
        {
            _building.Release();
        }
    }

    public async Task<Dictionary<string, ColumnRow>> FindAsync(List<string> ids, CancellationToken cancellation) =>
        (await database.ReadAsync("SELECT * FROM column_sets WHERE id IN", ids, ColumnRow.Read, cancellation))
            .ToDictionary(row => row.Id);

    public Task<List<ColumnRow>> ListAsync(int skip, int take, CancellationToken cancellation) => database.UseAsync(
        db => db.ColumnSets.OrderBy(row => row.Id).Skip(skip).Take(take).ToListAsync(cancellation), cancellation);

    public void Dispose() => _building.Dispose();

    /// <summary>Gives the number that no other process had stored first.</summary>
    private async Task<int> SaveAsync(DbConnection connection, List<ColumnRow> rows, CancellationToken cancellation)
    {
        var added = 0;
        await using (var transaction = await connection.BeginTransactionAsync(cancellation))
        {
            // In one order, so that two replicas cannot each wait for a row that the other has written.
            foreach (var row in rows.OrderBy(row => row.Id, StringComparer.Ordinal))
            {
                var values = row.Values(packed: connection is SqliteConnection);
                await using var insert = connection.Command(
                    $"INSERT INTO column_sets ({ColumnRow.Names}) VALUES ({Sql.Placeholders(values.Length)}) "
                    + "ON CONFLICT DO NOTHING",
                    values);
                insert.Transaction = transaction;
                added += await insert.ExecuteNonQueryAsync(cancellation);
            }

            await transaction.CommitAsync(cancellation);
        }

        await using var evict = connection.Command(
            """
            DELETE FROM column_sets WHERE created <=
              (SELECT created FROM column_sets ORDER BY created DESC LIMIT 1 OFFSET @p0)
            """,
            _cap);
        await evict.ExecuteNonQueryAsync(cancellation);
        return added;
    }
}
