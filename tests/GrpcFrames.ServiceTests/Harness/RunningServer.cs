using System.Net;
using GrpcFrames.Client;
using GrpcFrames.Server.Hosting;
using GrpcFrames.Server.Settings;

namespace GrpcFrames.ServiceTests.Harness;

/// <summary>A real server on a free loopback port, with an empty registry of its own, and a client of it. Serves as a class fixture.</summary>
public sealed class RunningServer : IAsyncLifetime, IAsyncDisposable
{
    private readonly TemporaryFolder _data = new();
    private Func<ServerSettings, ServerSettings> _adjust = settings => settings;

    public FramesServer Server { get; private set; } = null!;

    public GrpcFramesClient Client { get; private set; } = null!;

    public string Address => Server.Address;

    public static async Task<RunningServer> StartAsync(Func<ServerSettings, ServerSettings> adjust)
    {
        var running = new RunningServer { _adjust = adjust };
        await running.InitializeAsync();
        return running;
    }

    public async Task InitializeAsync()
    {
        Server = await FramesServer.StartAsync(_adjust(new() { Listen = new IPEndPoint(IPAddress.Loopback, 0), DataFolder = _data.Path }));
        Client = new(Address);
    }

    public async ValueTask DisposeAsync()
    {
        Client.Dispose();
        await Server.DisposeAsync();
        _data.Dispose();
    }

    Task IAsyncLifetime.DisposeAsync() => DisposeAsync().AsTask();
}
