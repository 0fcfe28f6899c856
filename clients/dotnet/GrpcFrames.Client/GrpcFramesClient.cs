using Grpc.Core;
using Grpc.Net.Client;
using GrpcFrames.V1;

namespace GrpcFrames.Client;

/// <summary>A connection to a GrpcFrames server. It is safe to share between threads.</summary>
public sealed class GrpcFramesClient : IDisposable
{
    private readonly GrpcChannel _channel;

    /// <summary>Connects on first use.</summary>
    /// <param name="address"><c>https://host:port</c> for TLS, <c>http://host:port</c> for cleartext, or <c>host:port</c> for TLS only if the options name a certificate.</param>
    /// <param name="options">Credentials and other settings.</param>
    /// <exception cref="ArgumentException">The address or an option cannot be used. The message says why.</exception>
    /// <exception cref="IOException">A certificate's file cannot be read.</exception>
    public GrpcFramesClient(string address, GrpcFramesClientOptions? options = null)
    {
        options ??= new();
        _channel = GrpcChannel.ForAddress(ServerAddress.Parse(address, options), new()
        {
            HttpHandler = options.HttpHandler ?? Transport.Create(options),
            DisposeHttpClient = true,
            MaxReceiveMessageSize = null,

            // Calls fail at once between the channel's own tries to connect, which by default grow to two minutes apart.
            InitialReconnectBackoff = TimeSpan.FromSeconds(0.1),
            MaxReconnectBackoff = TimeSpan.FromSeconds(2),
        });
        Invoker = new CallPolicy(_channel.CreateCallInvoker(), options);
    }

    /// <summary>Builds any generated stub on this connection.</summary>
    public CallInvoker Invoker { get; }

    /// <summary>Moves coordinates between frames.</summary>
    public TransformService.TransformServiceClient Transforms => field ??= new(Invoker);

    /// <summary>The catalogue of frames and transformations.</summary>
    public FrameService.FrameServiceClient Frames => field ??= new(Invoker);

    /// <summary>Station sets, and moving them through time.</summary>
    public StationService.StationServiceClient Stations => field ??= new(Invoker);

    /// <summary>Fits and combinations of station sets.</summary>
    public FitService.FitServiceClient Fits => field ??= new(Invoker);

    /// <summary>Closes the connection.</summary>
    public void Dispose() => _channel.Dispose();
}
