namespace GrpcFrames.Client;

/// <summary>How a <see cref="GrpcFramesClient"/> connects. The client reads these once, when it is made.</summary>
public sealed class GrpcFramesClientOptions
{
    /// <summary>An API key or a JWT, sent with every call as <c>authorization: Bearer</c>.</summary>
    public string? Token { get; set; }

    /// <summary>Gives the token anew for each call and each resumed stream, for tokens that expire. Use it instead of <see cref="Token"/>.</summary>
    public Func<string>? TokenProvider { get; set; }

    /// <summary>Lets a token go to another machine without TLS, as within a service mesh.</summary>
    public bool AllowCleartextToken { get; set; }

    /// <summary>A PEM file of the authorities to trust, in place of the system's.</summary>
    public string? CaFile { get; set; }

    /// <summary>A PEM file with this client's certificate, and then any intermediate ones.</summary>
    public string? CertificateFile { get; set; }

    /// <summary>A PEM file with the certificate's private key, if <see cref="CertificateFile"/> does not hold it.</summary>
    public string? KeyFile { get; set; }

    /// <summary>The time allowed to a call that sets no deadline, retries included. Two-way streams are exempt. If null, there is no limit.</summary>
    public TimeSpan? Timeout { get; set; }

    /// <summary>A server that is silent for this long during a call is pinged, and counts as lost if it is silent as long again. At least a second.</summary>
    public TimeSpan KeepAlive { get; set; } = TimeSpan.FromSeconds(30);

    /// <summary>How many more times a unary call is tried while the server is unavailable. A deletion is never repeated.</summary>
    public int Retries { get; set; } = 4;

    /// <summary>Replaces the client's own transport, and with it the settings for TLS and keep-alive. The client disposes of it.</summary>
    public HttpMessageHandler? HttpHandler { get; set; }
}
