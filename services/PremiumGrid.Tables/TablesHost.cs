using PremiumGrid.Tables.Columns;
using PremiumGrid.Tables.Storage;

namespace PremiumGrid.Tables;

/// <summary>Adds the table service to a host.</summary>
public static class TablesHost
{
    public static WebApplicationBuilder AddTables(this WebApplicationBuilder builder)
    {
        builder.Services.AddSingleton<Database>().AddSingleton<TableStore>().AddSingleton<ColumnStore>()
            .AddSingleton<ColumnBuilder>().AddSingleton<TablesApi>();
        builder.Services.AddGrpc();
        builder.Services.AddHealthChecks().AddCheck<Database>("database");
        return builder;
    }

    public static WebApplication MapTables(this WebApplication app)
    {
        app.MapGrpcService<TablesApi>();
        return app;
    }
}
