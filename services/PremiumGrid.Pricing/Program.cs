using PremiumGrid.Hosting;
using PremiumGrid.Pricing;
using PremiumGrid.Workbench;

return await ServiceHost.RunAsync(() =>
    ServiceHost.CreateBuilder(args)
        .AddTablesClient()
        .AddPricing()
        .BuildService()
        .MapPricing()
        .DescribeTables()
        .UseWorkbench());
