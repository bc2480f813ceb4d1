using PremiumGrid.Hosting;
using PremiumGrid.Pricing;

return await ServiceHost.RunAsync(
    () => ServiceHost.CreateBuilder(args).AddTablesClient().AddPricing().BuildService().MapPricing().DescribeTables());
