using System.Text.RegularExpressions;
using Grpc.Core;
using Grpc.Core.Interceptors;

namespace PremiumGrid.Hosting.Access;

/// <summary>
/// Checks every call, whether it came as gRPC or as JSON. A call not known to only read needs the right to write.
/// </summary>
internal sealed partial class AccessInterceptor(Credentials credentials) : Interceptor
{
    public override async Task<TResponse> UnaryServerHandler<TRequest, TResponse>(
        TRequest request, ServerCallContext context, UnaryServerMethod<TRequest, TResponse> continuation)
    {
        await CheckAsync(context);
        return await continuation(request, context);
    }

    public override async Task<TResponse> ClientStreamingServerHandler<TRequest, TResponse>(
        IAsyncStreamReader<TRequest> requestStream,
        ServerCallContext context,
        ClientStreamingServerMethod<TRequest, TResponse> continuation)
    {
        await CheckAsync(context);
        return await continuation(requestStream, context);
    }

    public override async Task ServerStreamingServerHandler<TRequest, TResponse>(
        TRequest request,
        IServerStreamWriter<TResponse> responseStream,
        ServerCallContext context,
        ServerStreamingServerMethod<TRequest, TResponse> continuation)
    {
        await CheckAsync(context);
        await continuation(request, responseStream, context);
    }

    public override async Task DuplexStreamingServerHandler<TRequest, TResponse>(
        IAsyncStreamReader<TRequest> requestStream,
        IServerStreamWriter<TResponse> responseStream,
        ServerCallContext context,
        DuplexStreamingServerMethod<TRequest, TResponse> continuation)
    {
        await CheckAsync(context);
        await continuation(requestStream, responseStream, context);
    }

    private async ValueTask CheckAsync(ServerCallContext context)
    {
        if (context.Method.StartsWith("/grpc.health.v1.Health/", StringComparison.Ordinal))
        {
            return;
        }

        var needed = OnlyReads().IsMatch(context.Method) ? Rights.Read : Rights.Write;
        var rights = await credentials.RightsOfAsync(context.GetHttpContext())
            ?? throw new RpcException(
                new(
                    StatusCode.Unauthenticated,
                    $"give a valid API key in the {Credentials.KeyHeader} header, or a bearer token"));
        if (!rights.HasFlag(needed))
        {
            var what = needed == Rights.Read ? "price and read" : "write tables";
            throw new RpcException(
                new(StatusCode.PermissionDenied, $"this credential lacks the right to {what}; use one that has it"));
        }
    }

    [GeneratedRegex(
        @"^/(premiumgrid\.pricing\.|grpc\.reflection\."
        + @"|premiumgrid\.tables\.[^/]+/(Get|List|Resolve|BatchGet|Build|Compute|Export|Review))")]
    private static partial Regex OnlyReads();
}
