using GrpcFrames.Server.Admission;
using GrpcFrames.Server.Calls;
using GrpcFrames.Server.Settings;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace GrpcFrames.Server.Telemetry;

/// <summary>All use of the OpenTelemetry packages, so that they are loaded only when something is exported.</summary>
internal static class Exporters
{
    public static void Add(WebApplicationBuilder builder, TelemetrySettings settings)
    {
        builder.Configuration.AddInMemoryCollection(settings.OpenTelemetry);
        builder.Services.AddSingleton<ServerMetrics>().AddSingleton<MetricsInterceptor>();
        builder.Services.AddGrpc(grpc => grpc.Interceptors.Add<MetricsInterceptor>());

        // The operator's variables come last, and so win over our name.
        var telemetry = builder.Services.AddOpenTelemetry().ConfigureResource(resource => resource
            .AddService("grpcframes", serviceVersion: typeof(Exporters).Assembly.GetName().Version!.ToString(3))
            .AddEnvironmentVariableDetector());
        telemetry.WithMetrics(metrics => metrics.AddMeter(ServerMetrics.MeterName, "System.Runtime"));
        if (settings.Prometheus is not null)
        {
            telemetry.WithMetrics(metrics =>
                metrics.AddPrometheusExporter(prometheus => prometheus.ScrapeResponseCacheDurationMilliseconds = 0));
        }

        if (settings.Exports("METRICS"))
        {
            var options = OtlpSignal.OptionsOf("METRICS", settings);
            telemetry.WithMetrics(metrics => metrics.AddOtlpExporter("metrics", options));
        }

        if (settings.Exports("TRACES"))
        {
            var options = OtlpSignal.OptionsOf("TRACES", settings);
            telemetry.WithTracing(traces => traces
                .AddAspNetCoreInstrumentation(
                    spans => spans.Filter = call => ContractMethods.Find(call.Request.Path.Value) is not null)
                .AddOtlpExporter("traces", options));
        }

        if (settings.Exports("LOGS"))
        {
            var options = OtlpSignal.OptionsOf("LOGS", settings);
            telemetry.WithLogging(logs => logs.AddOtlpExporter("logs", options), logger => logger.IncludeFormattedMessage = true);
        }
    }

    public static void Use(WebApplication application, TelemetrySettings settings)
    {
        if (settings.Prometheus is not null)
        {
            // The metrics port serves nothing else.
            application.MapWhen(
                Port.Metrics.Took,
                metrics => metrics.UseOpenTelemetryPrometheusScrapingEndpoint().Run(Results.NotFound().ExecuteAsync));
        }

        application.Use(application.Services.GetRequiredService<ServerMetrics>().MeasureAsync);
    }
}
