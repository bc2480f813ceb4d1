using System.Data.Common;
using System.Runtime.InteropServices;
using System.Text.Json;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;

namespace PremiumGrid.Tables.Storage;

/// <summary>Which version a name points to.</summary>
internal sealed record NameRow(string Name, string Version);

/// <summary>An immutable version. The summary and the rates are the API's Table and TableRates messages.</summary>
internal sealed record VersionRow(string Version, string Name, DateTime Created, byte[] Summary, byte[] Rates);

/// <summary>A column set, with its key as the API's JSON. The columns of the other kind of set are empty.</summary>
internal sealed record ColumnRow(string Id, string Key, DateTime Created, int FirstAge, double[] D, double[] N, double[] C, double[] M)
{
    public double[] Lx { get; init; } = [];

    public double[] Dx { get; init; } = [];

    public double[] Qx { get; init; } = [];

    public double[] S { get; init; } = [];

    public double[] R { get; init; } = [];

    public double[] CFirst { get; init; } = [];

    public double[] MFirst { get; init; } = [];

    public double[] CSecond { get; init; } = [];

    public double[] MSecond { get; init; } = [];

    public double[] CBoth { get; init; } = [];

    public double[] MBoth { get; init; } = [];

    public static double[] Unpack(byte[] bytes) => [.. MemoryMarshal.Cast<byte, double>(bytes.AsSpan())];

    public static ColumnRow Read(DbDataReader row)
    {
        var (created, firstAge) = (row.GetDateTime(row.GetOrdinal("created")), row.GetInt32(row.GetOrdinal("first_age")));
        return new((string)row["id"], (string)row["key"], created, firstAge, Column("d"), Column("n"), Column("c"), Column("m"))
        {
            Lx = Column("lx"),
            Dx = Column("dx"),
            Qx = Column("qx"),
            S = Column("s"),
            R = Column("r"),
            CFirst = Column("c_first"),
            MFirst = Column("m_first"),
            CSecond = Column("c_second"),
            MSecond = Column("m_second"),
            CBoth = Column("c_both"),
            MBoth = Column("m_both"),
        };

        double[] Column(string name) => row[name] is var value && value is byte[] packed ? Unpack(packed) : (double[])value;
    }
}

/// <summary>The schema. Arrays are double precision[] in PostgreSQL, and packed little-endian doubles in SQLite.</summary>
internal sealed class TablesContext(DbContextOptions<TablesContext> options) : DbContext(options)
{
    /// <summary>Change it with each new migration.</summary>
    public const string LatestMigration = "20261218000000_Initial";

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

    private sealed class PackedDoubles() : ValueConverter<double[], byte[]>(values => Pack(values), bytes => ColumnRow.Unpack(bytes))
    {
        private static byte[] Pack(double[] values) => [.. MemoryMarshal.AsBytes(values.AsSpan())];
    }
}
