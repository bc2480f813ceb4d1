using System.Reflection;
using System.Text.Json;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Migrations;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;

namespace PremiumGrid.Tables.Storage;

/// <summary>Which version a name points to.</summary>
internal sealed record NameRow(string Name, string Version);

/// <summary>An immutable version. The summary and the rates are the API's Table and TableRates messages.</summary>
internal sealed record VersionRow(string Version, string Name, DateTime Created, byte[] Summary, byte[] Rates);

/// <summary>
/// The schema. Arrays are double precision[] in PostgreSQL, and packed little-endian doubles in SQLite.
/// </summary>
internal sealed class TablesContext(DbContextOptions<TablesContext> options) : DbContext(options)
{
    /// <summary>The newest migration's id, found without starting EF Core.</summary>
    public static string LatestMigration => typeof(TablesContext).Assembly.GetTypes()
        .Where(type => type.Namespace == typeof(Migrations.Initial).Namespace)
        .Select(type => type.GetCustomAttribute<MigrationAttribute>()?.Id ?? "")
        .Max(StringComparer.Ordinal)!;

    public DbSet<NameRow> Names => Set<NameRow>();

    public DbSet<VersionRow> Versions => Set<VersionRow>();

    public DbSet<ColumnRow> ColumnSets => Set<ColumnRow>();

    protected override void ConfigureConventions(ModelConfigurationBuilder configurationBuilder)
    {
        if (Database.IsSqlite())
        {
            configurationBuilder.Properties<double[]>().HaveConversion<PackedDoubles>();
        }
    }

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        modelBuilder.Entity<NameRow>().ToTable("table_names").HasKey(row => row.Name);
        modelBuilder.Entity<VersionRow>().ToTable("table_versions").HasKey(row => row.Version);
        modelBuilder.Entity<ColumnRow>().ToTable("column_sets").HasKey(row => row.Id);
        foreach (var property in modelBuilder.Model.GetEntityTypes().SelectMany(entity => entity.GetProperties()))
        {
            property.SetColumnName(JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name));
        }
    }

    private sealed class PackedDoubles()
        : ValueConverter<double[], byte[]>(values => ColumnRow.Pack(values), bytes => ColumnRow.Unpack(bytes));
}
