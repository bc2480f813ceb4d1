using PremiumGrid.Hosting;
using PremiumGrid.Tables;

return await ServiceHost.RunAsync(() => ServiceHost.CreateBuilder(args).AddTables().BuildService().MapTables());
