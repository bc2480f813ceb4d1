using System.Collections.Concurrent;
using Fastenshtein;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using Microsoft.EntityFrameworkCore;
using PremiumGrid.Contracts.Tables.V1;
using PremiumGrid.Tables.Mortality;
using PremiumGrid.Tables.Review;

namespace PremiumGrid.Tables.Storage;

/// <summary>Keeps table versions, whose rates are never changed or removed, and the names that point to them.</summary>
internal sealed class TableStore(Database database)
{
    /// <summary>The reviews of versions that release 1.0 stored without one.</summary>
    private readonly ConcurrentDictionary<string, TableReview> _lateReviews = new();

    /// <summary>Stores the versions and moves their names, all or none.</summary>
    public static async Task<int> SaveAsync(TablesContext db, IEnumerable<Table> tables, CancellationToken cancellation)
    {
        await using var transaction = await db.Database.BeginTransactionAsync(cancellation);
        var added = 0;
        foreach (var table in tables)
        {
            var (summary, now) = (table.Clone(), DateTime.UtcNow);
            (summary.Rates, summary.CreateTime) = (null, Timestamp.FromDateTime(now));
            var inserted = await db.Database.ExecuteSqlAsync(
                $"""
                INSERT INTO table_versions (version, name, created, summary, rates)
                VALUES ({table.Version}, {table.Name}, {now}, {summary.ToByteArray()}, {table.Rates.ToByteArray()})
                ON CONFLICT DO NOTHING
                """,
                cancellation);
            added += inserted;
            if (inserted == 0)
            {
                await AnnotateAsync(db, table, cancellation);
            }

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
        await ReviewLateAsync(found.Values, cancellation);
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

    /// <summary>
    /// Gives a stored version the newer review, and any age basis. One that it has is kept otherwise.
    /// </summary>
    private static async Task AnnotateAsync(TablesContext db, Table table, CancellationToken cancellation)
    {
        var row = db.Versions.Where(row => row.Version == table.Version);
        var stored = Table.Parser.ParseFrom(await row.Select(each => each.Summary).SingleAsync(cancellation));
        table.AgeBasis = table.AgeBasis == default ? stored.AgeBasis : table.AgeBasis;
        if (stored.AgeBasis != table.AgeBasis || !Equals(stored.Review, table.Review))
        {
            stored.AgeBasis = table.AgeBasis;
            stored.Review = table.Review;
            var summary = stored.ToByteArray();
            await row.ExecuteUpdateAsync(set => set.SetProperty(each => each.Summary, summary), cancellation);
        }
    }

    private async Task<List<Table>> PageAsync(
        Func<TablesContext, IQueryable<Table>> query, (int Skip, int Take) page, CancellationToken cancellation)
    {
        var tables = await database.UseAsync(
            db => query(db).Skip(page.Skip).Take(page.Take).ToListAsync(cancellation), cancellation);
        await ReviewLateAsync(tables, cancellation);
        return tables;
    }

    /// <summary>Works out for a version of release 1.0 what a newer one stores. Nothing is written.</summary>
    private async Task ReviewLateAsync(IEnumerable<Table> tables, CancellationToken cancellation)
    {
        var old = tables.Where(table => table.Review is null).ToList();
        var unseen = old.Select(table => table.Version).Where(version => !_lateReviews.ContainsKey(version)).ToList();
        if (unseen.Count > 0)
        {
            var whole = await database.ReadAsync(
                "SELECT summary, rates FROM table_versions WHERE version IN",
                unseen,
                row => Read((byte[])row[0], (byte[])row[1], null),
                cancellation);
            whole.ForEach(table => _lateReviews[table.Version] = Reviewer.Review(Reviewer.Suspicions(table), []));
        }

        foreach (var table in old)
        {
            table.AgeBasis = AgeBases.StatedIn(table.Description);
            table.Review = _lateReviews[table.Version] is { Doubts.Count: > 0 } review ? review.Clone() : null;
        }
    }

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
