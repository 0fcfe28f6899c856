using Grpc.Core;
using Grpc.Net.Client;
using GrpcFrames.V1;

namespace GrpcFrames.Client;

/// <summary>A connection to a GrpcFrames server. It is safe to share between threads.</summary>
public sealed class GrpcFramesClient : IDisposable
{
    private readonly GrpcChannel _channel;

    /// <summary>Connects on first use.</summary>
    /// <param name="address"><c>host:port</c> or <c>http://host:port</c> for cleartext, <c>https://host:port</c> for TLS.</param>
    /// <param name="options">Credentials and other settings.</param>
    public GrpcFramesClient(string address, GrpcFramesClientOptions? options = null)
    {
        _channel = GrpcChannel.ForAddress(address.Contains("://", StringComparison.Ordinal) ? address : "http://" + address, new()
        {
            HttpHandler = options?.HttpHandler ?? new SocketsHttpHandler { UseProxy = false, EnableMultipleHttp2Connections = true },
            DisposeHttpClient = true,
            MaxReceiveMessageSize = null,
        });
        Invoker = _channel.CreateCallInvoker();
    }

    /// <summary>Builds any generated stub on this connection.</summary>
    public CallInvoker Invoker { get; }

    /// <summary>Moves coordinates between frames.</summary>
    public TransformService.TransformServiceClient Transforms => field ??= new(Invoker);

    /// <summary>The catalogue of frames and transformations.</summary>
    public FrameService.FrameServiceClient Frames => field ??= new(Invoker);

    /// <summary>Station sets, and moving them through time.</summary>
    public StationService.StationServiceClient Stations => field ??= new(Invoker);

    /// <summary>Closes the connection.</summary>
    public void Dispose() => _channel.Dispose();
}
