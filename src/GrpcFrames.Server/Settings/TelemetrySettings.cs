using System.Net;

namespace GrpcFrames.Server.Settings;

/// <summary>Where a server tells of itself. By default, nowhere.</summary>
public sealed record TelemetrySettings
{
    /// <summary>Takes warnings and errors, from any thread.</summary>
    public TextWriter? Log { get; init; }

    /// <summary>Serves /metrics over HTTP/1.1.</summary>
    public IPEndPoint? Prometheus { get; init; }

    /// <summary>The standard <c>OTEL_*</c> variables.</summary>
    public IReadOnlyDictionary<string, string?> OpenTelemetry { get; init; } = new Dictionary<string, string?>();

    internal bool IsWanted => Prometheus is not null || Exports("TRACES") || Exports("METRICS") || Exports("LOGS");

    /// <summary>
    /// The standard sends to localhost unless told otherwise. We send only when an endpoint or the exporter is named.
    /// </summary>
    internal bool Exports(string signal) => Variable($"OTEL_{signal}_EXPORTER") is { } exporters
        ? exporters.Split(',', StringSplitOptions.TrimEntries).Contains("otlp", StringComparer.OrdinalIgnoreCase)
        : (Variable($"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT") ?? Variable("OTEL_EXPORTER_OTLP_ENDPOINT")) is not null;

    internal string? Variable(string name) => OpenTelemetry.GetValueOrDefault(name) is { Length: > 0 } value ? value : null;
}
