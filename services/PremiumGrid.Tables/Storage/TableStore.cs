using Fastenshtein;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using Microsoft.EntityFrameworkCore;
using PremiumGrid.Contracts.Tables.V1;

namespace PremiumGrid.Tables.Storage;

/// <summary>Keeps table versions, which are never changed or removed, and the names that point to them.</summary>
internal sealed class TableStore(Database database)
{
    /// <summary>Stores the versions and moves their names, all or none.</summary>
    public static async Task<int> SaveAsync(TablesContext db, IEnumerable<Table> tables, CancellationToken cancellation)
    {
        await using var transaction = await db.Database.BeginTransactionAsync(cancellation);
        var added = 0;
        foreach (var table in tables)
        {
            var (summary, now) = (table.Clone(), DateTime.UtcNow);
            (summary.Rates, summary.CreateTime) = (null, Timestamp.FromDateTime(now));
            added += await db.Database.ExecuteSqlAsync(
                $"""
                INSERT INTO table_versions (version, name, created, summary, rates)
                VALUES ({table.Version}, {table.Name}, {now}, {summary.ToByteArray()}, {table.Rates.ToByteArray()})
                ON CONFLICT DO NOTHING
                """,
                cancellation);
            await db.Database.ExecuteSqlAsync(
                $"""
                INSERT INTO table_names (name, version) VALUES ({table.Name}, {table.Version})
                ON CONFLICT (name) DO UPDATE SET version = excluded.version
                """,
                cancellation);
        }

        await transaction.CommitAsync(cancellation);
        return added;
    }

    public Task<int> SaveAsync(IReadOnlyList<Table> tables, CancellationToken cancellation) =>
        database.UseAsync(db => SaveAsync(db, tables, cancellation), cancellation);

    /// <summary>What each name, or name@hash, points to, in order.</summary>
    public Task<List<ResolvedTable>> ResolveAsync(IReadOnlyList<string> names, bool withRates, CancellationToken cancellation) =>
        database.UseAsync(async db =>
        {
            // PostgreSQL cannot be sent a NUL, and no name has one.
            var asked = names.Select(name => name.Replace('\0', ' ').ToLowerInvariant()).ToList();
            var bare = asked.ConvertAll(name => name.Split('@')[0]);
            var current = await db.Names.Where(row => bare.Contains(row.Name))
                .ToDictionaryAsync(row => row.Name, row => row.Version, cancellation);
            var versions = asked.ConvertAll(name => current.GetValueOrDefault(name, name));
            var rows = await db.Versions.Where(row => versions.Contains(row.Version))
                .Select(row => new { row.Version, row.Summary, Rates = withRates ? row.Rates : null })
                .ToDictionaryAsync(row => row.Version, cancellation);
            var known = versions.All(rows.ContainsKey) ? [] : await db.Names.Select(row => row.Name).ToListAsync(cancellation);
            return versions.Select((version, i) => rows.TryGetValue(version, out var row)
                ? new ResolvedTable { Table = Read(row.Summary, row.Rates, current.GetValueOrDefault(bare[i])) }
                : new ResolvedTable { Error = Missing(asked[i], bare[i], known) }).ToList();
        }, cancellation);

    public Task<List<Table>> ListAsync(int skip, int take, CancellationToken cancellation) =>
        database.UseAsync(db => db.Names
            .Join(db.Versions, name => name.Version, row => row.Version, (name, row) => new { name.Name, row.Version, row.Summary })
            .OrderBy(row => row.Name).Skip(skip).Take(take)
            .Select(row => Read(row.Summary, null, row.Version)).ToListAsync(cancellation), cancellation);

    public Task<List<Table>> ListVersionsAsync(Table table, int skip, int take, CancellationToken cancellation) =>
        database.UseAsync(db => db.Versions
            .Join(db.Names, row => row.Name, name => name.Name, (row, name) => new { Row = row, Current = name.Version })
            .Where(pair => pair.Row.Name == table.Name).OrderBy(pair => pair.Row.Created).Skip(skip).Take(take)
            .Select(pair => Read(pair.Row.Summary, null, pair.Current)).ToListAsync(cancellation), cancellation);

    private static Table Read(byte[] summary, byte[]? rates, string? currentVersion)
    {
        var table = Table.Parser.ParseFrom(summary);
        table.Rates = rates is null ? null : TableRates.Parser.ParseFrom(rates);
        table.Current = table.Version == currentVersion;
        return table;
    }

    private static string Missing(string asked, string name, List<string> known)
    {
        const int LongestShown = 120;
        var shown = asked.Length > LongestShown ? asked[..LongestShown] : asked;
        return known.Contains(name)
            ? $"{name} has no version {shown}; list its versions to see their hashes"
            : $"there is no table '{shown}'; the nearest is {known.MinBy(other => Levenshtein.Distance(shown, other))}";
    }
}
