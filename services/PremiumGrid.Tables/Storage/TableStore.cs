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
    public async Task<List<ResolvedTable>> ResolveAsync(
        IReadOnlyList<string> names,
        bool withRates,
        CancellationToken cancellation)
    {
        var asked = names.Select(name => name.ToLowerInvariant()).ToList();
        var bare = asked.ConvertAll(name => name.Split('@')[0]);
        var current = (
            await database.ReadAsync(
                "SELECT name, version FROM table_names WHERE name IN",
                bare,
                row => (row.GetString(0), row.GetString(1)),
                cancellation)).ToDictionary();
        var versions = asked.ConvertAll(name => current.GetValueOrDefault(name, name));
        var found = (await database.ReadAsync(
            $"SELECT name, summary, {(withRates ? "rates" : "NULL")} FROM table_versions WHERE version IN",
            versions,
            row => Read((byte[])row[1], row[2] as byte[], current.GetValueOrDefault(row.GetString(0))),
            cancellation)).ToDictionary(table => table.Version);
        var known = versions.All(found.ContainsKey)
            ? []
            : await database.UseAsync(db => db.Names.Select(row => row.Name).ToListAsync(cancellation), cancellation);
        return
        [
            .. versions.Select((version, i) => found.TryGetValue(version, out var table)
                ? new ResolvedTable { Table = table }
                : new ResolvedTable { Error = Missing(asked[i], bare[i], known) }),
        ];
    }

    public Task<List<Table>> ListAsync(int skip, int take, CancellationToken cancellation) => PageAsync(
        db =>
            from name in db.Names
            join row in db.Versions on name.Version equals row.Version
            orderby name.Name
            select Read(row.Summary, null, row.Version),
        (skip, take),
        cancellation);

    public Task<List<Table>> ListVersionsAsync(Table table, int skip, int take, CancellationToken cancellation) =>
        PageAsync(
            db =>
                from row in db.Versions
                join name in db.Names on row.Name equals name.Name
                where row.Name == table.Name
                orderby row.Created
                select Read(row.Summary, null, name.Version),
            (skip, take),
            cancellation);

    private Task<List<Table>> PageAsync(
        Func<TablesContext, IQueryable<Table>> query, (int Skip, int Take) page, CancellationToken cancellation) =>
        database.UseAsync(db => query(db).Skip(page.Skip).Take(page.Take).ToListAsync(cancellation), cancellation);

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
