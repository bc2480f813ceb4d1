using Grpc.Core;

namespace PremiumGrid.Tests.Stack;

/// <summary>Waits for what takes a varying time, such as a restart.</summary>
internal static class Eventually
{
    public static async Task TrueAsync(Func<Task<bool>> test)
    {
        for (var attempt = 0; attempt < 800; attempt++)
        {
            try
            {
                if (await test())
                {
                    return;
                }
            }
            catch (RpcException error) when (error.StatusCode == StatusCode.Unavailable)
            {
                // A part is still starting.
            }

            await Task.Delay(TimeSpan.FromMilliseconds(100));
        }

        Assert.Fail("It did not happen.");
    }

    public static Task TrueAsync(Func<bool> test) => TrueAsync(() => Task.FromResult(test()));
}
