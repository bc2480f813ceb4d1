using System.Diagnostics.Metrics;
using Microsoft.EntityFrameworkCore;

namespace PremiumGrid.Tables.Storage;

/// <summary>Keeps column sets. They can be rebuilt, so beyond a cap the oldest are removed.</summary>
internal sealed class ColumnStore(Database database, IConfiguration settings, IMeterFactory meters) : IDisposable
{
    private const int DefaultCap = 20_000;
    private const int Attempts = 5;

    private readonly int _cap = Math.Max(1, settings.GetValue("Tables:MaxColumnSets", DefaultCap));
    private readonly SemaphoreSlim _building = new(1);
    private readonly Counter<long> _builds =
        meters.Create("PremiumGrid.Tables").CreateCounter<long>("premiumgrid.columns.builds", "{set}", "Column sets built.");

    /// <summary>Reads the sets, and builds and stores those that are new: once, however many ask at the same time.</summary>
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
            for (var attempt = 1; ; attempt++)
            {
                found = await FindAsync(ids, cancellation);
                var built = ids.Distinct().Where(id => !found.ContainsKey(id)).Select(build).ToList();
                if (await TrySaveAsync(built, attempt == Attempts, cancellation))
                {
                    _builds.Add(built.Count);
                    return found.Values.Concat(built).ToDictionary(row => row.Id);
                }
            }
        }
        finally
        {
            _building.Release();
        }
    }

    public async Task<Dictionary<string, ColumnRow>> FindAsync(List<string> ids, CancellationToken cancellation) =>
        (await database.ReadAsync("SELECT * FROM column_sets WHERE id IN", ids, ColumnRow.Read, cancellation)).ToDictionary(row => row.Id);

    public Task<List<ColumnRow>> ListAsync(int skip, int take, CancellationToken cancellation) => database.UseAsync(
        db => db.ColumnSets.OrderBy(row => row.Id).Skip(skip).Take(take).ToListAsync(cancellation), cancellation);

    public void Dispose() => _building.Dispose();

    /// <summary>False when another process may have stored one of them first.</summary>
    private Task<bool> TrySaveAsync(List<ColumnRow> rows, bool isLastAttempt, CancellationToken cancellation) =>
        database.UseAsync(async db =>
        {
            try
            {
                db.ColumnSets.AddRange(rows);
                await db.SaveChangesAsync(cancellation);
            }
            catch (DbUpdateException) when (!isLastAttempt)
            {
                return false;
            }

            await db.Database.ExecuteSqlAsync(
                $"""
                DELETE FROM column_sets WHERE created <=
                  (SELECT created FROM column_sets ORDER BY created DESC LIMIT 1 OFFSET {_cap})
                """,
                cancellation);
            return true;
        }, cancellation);
}
