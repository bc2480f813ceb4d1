using System.Net;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Configuration;

namespace PremiumGrid.Hosting.Access;

/// <summary>
/// Keeps a service to this machine, and away from other sites' pages, unless it is opened on purpose.
/// </summary>
internal sealed class Exposure
{
    private const string Setting = "Access:AllowAnonymous";

    private readonly bool _isLocal;

    public Exposure(IConfiguration settings, Credentials credentials)
    {
        var urls = settings.GetSection("Kestrel:Endpoints").GetChildren().Select(endpoint => endpoint["Url"] ?? "");
        var wide = urls.FirstOrDefault(url => !(Uri.TryCreate(url, UriKind.Absolute, out var uri) && uri.IsLoopback));
        _isLocal = !credentials.AreRequired && (wide is null || settings.GetValue<bool>("Access:LocalHostsOnly"));
        if (wide is not null && !credentials.AreRequired && !settings.GetValue<bool>(Setting))
        {
            throw new StartupException(
                $"{wide} would let anyone price and write tables; set Access:ApiKeys or Access:Jwt, or else {Setting}");
        }
    }

    public Task GuardAsync(HttpContext context, RequestDelegate next)
    {
        var request = context.Request;

        // A page whose own name has been pointed at 127.0.0.1 is not on another origin, but its Host gives it away.
        // Browsers do not speak HTTP/2 in the clear, and over TLS the name would not match, so gRPC is left alone.
        var rebound = _isLocal && !HttpProtocol.IsHttp2(request.Protocol) && !IsLoopback(request.Host.Host);
        var foreign = request.Headers.Origin is [var origin, ..]
            && !(Uri.TryCreate(origin, UriKind.Absolute, out var page) && page.Authority == request.Host.Value);
        if (!rebound && !foreign)
        {
            return next(context);
        }

        context.Response.StatusCode = StatusCodes.Status403Forbidden;
        return context.Response.WriteAsync(
            "Requests from other sites' pages are refused; call this service by its own address.");
    }

    private static bool IsLoopback(string host) =>
        host == "localhost" || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));
}
