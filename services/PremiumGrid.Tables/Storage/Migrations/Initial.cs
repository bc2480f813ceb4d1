using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Migrations;

namespace PremiumGrid.Tables.Storage.Migrations;

/// <summary>Migrations are written by hand, once for both databases.</summary>
[DbContext(typeof(TablesContext))]
[Migration("20261218000000_Initial")]
internal sealed class Initial : Migration
{
    protected override void Up(MigrationBuilder migrationBuilder)
    {
        var (array, bytes, time) = migrationBuilder.IsSqlite()
            ? ("BLOB", "BLOB", "TEXT")
            : ("double precision[]", "bytea", "timestamp with time zone");
        migrationBuilder.CreateTable(
            "table_versions",
            table => new
            {
                version = table.Column<string>("text"),
                name = table.Column<string>("text"),
                created = table.Column<DateTime>(time),
                summary = table.Column<byte[]>(bytes),
                rates = table.Column<byte[]>(bytes),
            },
            constraints: table => table.PrimaryKey("pk_table_versions", row => row.version));
        migrationBuilder.CreateIndex("ix_table_versions_name", "table_versions", "name");
        migrationBuilder.CreateTable(
            "table_names",
            table => new { name = table.Column<string>("text"), version = table.Column<string>("text") },
            constraints: table =>
            {
                table.PrimaryKey("pk_table_names", row => row.name);
                table.ForeignKey("fk_table_names_version", row => row.version, "table_versions", "version");
            });
        migrationBuilder.CreateTable(
            "column_sets",
            table => new
            {
                id = table.Column<string>("text"),
                key = table.Column<string>("text"),
                created = table.Column<DateTime>(time),
                first_age = table.Column<int>("integer"),
                lx = table.Column<double[]>(array),
                dx = table.Column<double[]>(array),
                qx = table.Column<double[]>(array),
                d = table.Column<double[]>(array),
                n = table.Column<double[]>(array),
                s = table.Column<double[]>(array),
                c = table.Column<double[]>(array),
                m = table.Column<double[]>(array),
                r = table.Column<double[]>(array),
                c_first = table.Column<double[]>(array),
                m_first = table.Column<double[]>(array),
                c_second = table.Column<double[]>(array),
                m_second = table.Column<double[]>(array),
                c_both = table.Column<double[]>(array),
                m_both = table.Column<double[]>(array),
            },
            constraints: table => table.PrimaryKey("pk_column_sets", row => row.id));
        migrationBuilder.CreateIndex("ix_column_sets_created", "column_sets", "created");
    }
}
