using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace PremiumGrid.Hosting;

/// <summary>Traces and metrics. Nothing is collected or sent unless an OTLP endpoint is set.</summary>
internal static class Telemetry
{
    public static void Add(WebApplicationBuilder builder)
    {
        if (builder.Configuration["OTEL_EXPORTER_OTLP_ENDPOINT"] is { Length: > 0 })
        {
            builder.Services.AddOpenTelemetry()
                .ConfigureResource(resource =>
                    resource.AddService(
                        builder.Configuration["OTEL_SERVICE_NAME"] ?? builder.Environment.ApplicationName))
                .WithTracing(tracing => tracing.AddAspNetCoreInstrumentation().AddSource("System.Net.Http", "Npgsql"))
                .WithMetrics(metrics =>
                    metrics.AddMeter("PremiumGrid.*", "Microsoft.AspNetCore.Hosting", "System.Runtime", "Npgsql"))
                .UseOtlpExporter();
        }
    }
}
