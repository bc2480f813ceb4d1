using System.Collections.Concurrent;
using System.Text;
using Google.Protobuf;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace PremiumGrid.Tests.Stack;

/// <summary>Receives OTLP over HTTP, on loopback.</summary>
internal sealed class Collector : IAsyncDisposable
{
    private readonly ConcurrentQueue<(string Signal, byte[] Body)> _received = new();
    private readonly WebApplication _host;

    public Collector()
    {
        var builder = WebApplication.CreateBuilder(["--urls=http://127.0.0.1:0"]);
        builder.Logging.ClearProviders();
        _host = builder.Build();
        _host.MapPost("/v1/{signal}", async (string signal, HttpRequest request) =>
        {
            using var body = new MemoryStream();
            await request.Body.CopyToAsync(body);
            _received.Enqueue((signal, body.ToArray()));
        });
        _host.StartAsync().GetAwaiter().GetResult();
    }

    public string Address => _host.Urls.Single();

    /// <summary>All that was sent, in which any name or value can be looked for.</summary>
    public string Text => string.Concat(_received.Select(export => Encoding.Latin1.GetString(export.Body)));

    /// <summary>
    /// The service and the instrumentation that made each span of a trace. The numbers are OTLP's fields.
    /// </summary>
    public HashSet<string> SourcesOf(string traceId) =>
    [
        .. from export in _received
           where export.Signal == "traces"
           from resourceSpans in Fields(export.Body, 1)
           from attribute in Fields(resourceSpans, 1, 1)
           where Word(attribute, 1) == "service.name"
           from scopeSpans in Fields(resourceSpans, 2)
           where Fields(scopeSpans, 2, 1).Any(id => Convert.ToHexStringLower(id) == traceId)
           select $"{Word(attribute, 2, 1)} {Word(scopeSpans, 1, 1)}",
    ];

    public ValueTask DisposeAsync() => _host.DisposeAsync();

    private static string Word(byte[] message, params int[] path) =>
        Encoding.UTF8.GetString(Fields(message, path).Single());

    private static IEnumerable<byte[]> Fields(byte[] message, params int[] path)
    {
        using var input = new CodedInputStream(message);
        while (input.ReadTag() is > 0 and var tag)
        {
            if (WireFormat.GetTagFieldNumber(tag) != path[0])
            {
                input.SkipLastField();
                continue;
            }

            var field = input.ReadBytes().ToByteArray();
            foreach (var found in path.Length == 1 ? [field] : Fields(field, path[1..]))
            {
                yield return found;
            }
        }
    }
}
