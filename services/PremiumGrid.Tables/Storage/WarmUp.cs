using Grpc.Core;

namespace PremiumGrid.Tables.Storage;

/// <summary>Opens the store while the host is still starting, which takes the two about the same time.</summary>
internal sealed class WarmUp(ColumnStore columns) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        try
        {
            await columns.FindAsync([""], stoppingToken);
        }
        catch (RpcException)
        {
            // It has been logged, and the first call will try again.
        }
    }
}
