using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Server.Settings;
using OpenTelemetry.Exporter;

namespace GrpcFrames.Server.Telemetry;

/// <summary>
/// The variables <c>OTEL_EXPORTER_OTLP_TRACES_ENDPOINT</c> and their like, which win over the general ones. The library
/// reads them only when all three signals are exported together.
/// </summary>
internal static class OtlpSignal
{
    /// <param name="signal">TRACES, METRICS or LOGS.</param>
    /// <exception cref="RefusalException">A variable has a value that means nothing.</exception>
    public static Action<OtlpExporterOptions> OptionsOf(string signal, TelemetrySettings settings)
    {
        var endpoint = Read("ENDPOINT", "an http or https URL", EndpointOf);
        var protocol = Read("PROTOCOL", "grpc or http/protobuf", ProtocolOf);
        var compression = Read("COMPRESSION", "gzip or none", CompressionOf);
        var timeout = Read("TIMEOUT", "a number of milliseconds", MillisecondsOf);
        var headers = settings.Variable(NameOf("HEADERS"));
        return options =>
        {
            options.Protocol = protocol ?? options.Protocol;
            options.Compression = compression ?? options.Compression;
            options.TimeoutMilliseconds = timeout ?? options.TimeoutMilliseconds;
            options.Headers = headers ?? options.Headers;

            // Setting it, even to itself, stops the library from adding the signal's path, as the standard asks.
            if (endpoint is not null)
            {
                options.Endpoint = endpoint;
            }
        };

        string NameOf(string setting) => $"OTEL_EXPORTER_OTLP_{signal}_{setting}";

        // The value is not repeated: a URL may hold a password.
        T? Read<T>(string setting, string expected, Func<string, T?> parse) => settings.Variable(NameOf(setting)) is { } text
            ? parse(text.Trim()) ?? throw Reason.InvalidRequest.Because($"{NameOf(setting)} is not {expected}.")
            : default;
    }

    private static Uri? EndpointOf(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var url) && url.Scheme is "http" or "https" ? url : null;

    private static int? MillisecondsOf(string text) => int.TryParse(text, out var count) && count > 0 ? count : null;

    private static OtlpExportProtocol? ProtocolOf(string text) => text.ToLowerInvariant() switch
    {
        "grpc" => OtlpExportProtocol.Grpc,
        "http/protobuf" => OtlpExportProtocol.HttpProtobuf,
        _ => null,
    };

    private static OtlpExportCompression? CompressionOf(string text) => text.ToLowerInvariant() switch
    {
        "gzip" => OtlpExportCompression.GZip,
        "none" => OtlpExportCompression.None,
        _ => null,
    };
}
