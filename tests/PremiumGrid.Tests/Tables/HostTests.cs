using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using Grpc.Core;
using Grpc.Health.V1;
using Grpc.Reflection.V1;

namespace PremiumGrid.Tests.Tables;

public sealed class HostTests(Rig rig) : IDisposable
{
    private const string Simplest = """
        {"policy": {"lives": [{"table": "sult", "age": 40}], "benefits": [{"plan": "PLAN_ANNUITY_DUE", "sum": 1}],
                    "basis": {"interestRate": 0.05}}}
        """;

    private readonly HttpClient _http = new() { BaseAddress = rig.HttpAddress };

    [Fact]
    public async Task Json_gives_a_quote_or_the_fields_at_fault()
    {
        var quote = JsonNode.Parse(await (await PostAsync(Simplest)).Content.ReadAsStringAsync())!;
        Assert.Equal(18.4578, (double)quote["singlePremium"]!, 4);
        var refused = await PostAsync(Simplest.Replace("40", "4"));
        Assert.Equal(HttpStatusCode.BadRequest, refused.StatusCode);
        var details = JsonNode.Parse(await refused.Content.ReadAsStringAsync())!["details"]![0]!;
        Assert.Equal("policy.lives[0].age", (string)details["fieldViolations"]![0]!["field"]!);
    }

    [Fact]
    public async Task Health_reflection_and_OpenAPI_are_on()
    {
        Assert.Equal(
            HealthCheckResponse.Types.ServingStatus.Serving,
            new Health.HealthClient(rig.Channel).Check(new()).Status);
        Assert.Equal("Healthy", await _http.GetStringAsync("/health/ready"));
        var paths = JsonNode.Parse(await _http.GetStringAsync("/openapi/v1.json"))!["paths"]!.AsObject();
        Assert.True(paths.ContainsKey("/v1/quote") && paths.ContainsKey("/v1/tables"));
        Assert.Contains("\"x-api-key\"", await _http.GetStringAsync("/openapi/v1.json"));
        using var call = new ServerReflection.ServerReflectionClient(rig.Channel).ServerReflectionInfo();
        await call.RequestStream.WriteAsync(new() { ListServices = "" });
        await call.ResponseStream.MoveNext();
        Assert.Contains(call.ResponseStream.Current.ListServicesResponse.Service, service =>
            service.Name == PricingService.Descriptor.FullName);
    }

    public void Dispose() => _http.Dispose();

    private Task<HttpResponseMessage> PostAsync(string json) =>
        _http.PostAsync("/v1/quote", new StringContent(json, Encoding.UTF8, "application/json"));
}
