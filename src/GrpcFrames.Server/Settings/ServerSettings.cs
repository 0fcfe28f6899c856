using System.Net;

namespace GrpcFrames.Server.Settings;

/// <summary>All that an operator decides about one server.</summary>
public sealed record ServerSettings
{
    /// <summary>
    /// An IP address, where port 0 takes any free one, or the socket of a private folder. Null opens no socket: the server
    /// is reached within its process.
    /// </summary>
    public EndPoint? Listen { get; init; }

    /// <summary>Null opens no port for browsers.</summary>
    public HttpSettings? Http { get; init; }

    /// <summary>The folder of the registry.</summary>
    public string? DataFolder { get; init; }

    /// <summary>A PostgreSQL connection string, which holds the registry in place of the folder.</summary>
    public string? Database { get; init; }

    public IReadOnlyList<string> GridFolders { get; init; } = [];

    /// <summary>GeoJSON files of plates and deforming zones.</summary>
    public IReadOnlyList<string> PlateOutlineFiles { get; init; } = [];

    public Limits Limits { get; init; } = new();

    /// <summary>
    /// A connection that is silent this long is pinged, and dropped if it stays silent twice as long again. At least a
    /// second.
    /// </summary>
    public TimeSpan KeepAlive { get; init; } = TimeSpan.FromSeconds(30);

    public SecuritySettings Security { get; init; } = new();

    public TelemetrySettings Telemetry { get; init; } = new();
}
