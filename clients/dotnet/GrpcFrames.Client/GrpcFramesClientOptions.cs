namespace GrpcFrames.Client;

/// <summary>How a <see cref="GrpcFramesClient"/> connects.</summary>
public sealed class GrpcFramesClientOptions
{
    /// <summary>Replaces the client's own transport. The client disposes of it.</summary>
    public HttpMessageHandler? HttpHandler { get; set; }
}
