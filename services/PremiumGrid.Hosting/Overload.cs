using Grpc.Core;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Configuration;

namespace PremiumGrid.Hosting;

/// <summary>Turns calls away at once when too many are under way, so that those accepted stay quick.</summary>
internal sealed class Overload(IConfiguration settings)
{
    private const string Message = "the service is busy; try again with back-off";

    private readonly int _limit = settings.GetValue("Limits:ConcurrentCalls", 2000);
    private int _underWay;

    public async Task GuardAsync(HttpContext context, RequestDelegate next)
    {
        var hasRoom = Interlocked.Increment(ref _underWay) <= _limit;
        try
        {
            await (hasRoom || IsHealthCheck(context.Request.Path) ? next(context) : RefuseAsync(context));
        }
        finally
        {
            Interlocked.Decrement(ref _underWay);
        }
    }

    private static bool IsHealthCheck(PathString path) =>
        path.StartsWithSegments("/health") || path.StartsWithSegments("/grpc.health.v1.Health");

    private static Task RefuseAsync(HttpContext context)
    {
        var response = context.Response;
        if (context.Request.ContentType?.StartsWith("application/grpc", StringComparison.Ordinal) != true)
        {
            response.StatusCode = StatusCodes.Status429TooManyRequests;
            return response.WriteAsJsonAsync(new { code = (int)StatusCode.ResourceExhausted, message = Message });
        }

        response.ContentType = "application/grpc";
        (response.Headers.GrpcStatus, response.Headers.GrpcMessage) = ($"{(int)StatusCode.ResourceExhausted}", Message);
        return Task.CompletedTask;
    }
}
