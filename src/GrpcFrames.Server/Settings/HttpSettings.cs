using System.Net;

namespace GrpcFrames.Server.Settings;

/// <summary>The port for browsers and <c>curl</c>. It has the same credentials, TLS and limits as the gRPC port.</summary>
public sealed record HttpSettings(IPEndPoint Listen)
{
    /// <summary>The names by which it may be called in cleartext, besides <c>localhost</c> and any IP address.</summary>
    public IReadOnlyList<string> AllowedHosts { get; init; } = [];

    /// <summary>The other sites whose pages may call it, each as a browser writes its origin.</summary>
    public IReadOnlyList<string> AllowedOrigins { get; init; } = [];
}
