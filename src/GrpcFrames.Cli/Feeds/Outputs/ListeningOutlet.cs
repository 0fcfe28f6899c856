using System.Net;
using System.Net.Sockets;

namespace GrpcFrames.Cli.Feeds.Outputs;

/// <summary>A port that chart plotters connect to. Each gets the fixes from then on. A replay waits for one; a live feed does not.</summary>
internal sealed class ListeningOutlet : Outlet
{
    private const int MostListeners = 64;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private readonly TcpListener _port;
    private readonly List<NetworkStream> _listeners = [];
    private readonly bool _isLive;
    private readonly TextWriter _messages;

    public ListeningOutlet(IPEndPoint place, bool isLive, TextWriter messages)
    {
        (_port, _isLive, _messages) = (new(place), isLive, messages);
        _port.Start();
        messages.WriteLine($"Serving fixes on tcp://{_port.LocalEndpoint}.");
    }

    public override async ValueTask WriteAsync(ReadOnlyMemory<byte> records, CancellationToken cancellationToken)
    {
        while ((_port.Pending() && _listeners.Count < MostListeners) || (!_isLive && _listeners.Count == 0))
        {
            var socket = await _port.AcceptSocketAsync(cancellationToken);
            socket.NoDelay = true;
            _listeners.Add(new(socket, ownsSocket: true));
            await SendAsync(_listeners[^1], Header, cancellationToken);
        }

        foreach (var listener in _listeners.ToArray())
        {
            await SendAsync(listener, records, cancellationToken);
        }
    }

    public override void Dispose()
    {
        _listeners.ForEach(listener => listener.Dispose());
        _port.Dispose();
    }

    /// <summary>On a live feed, a listener that has stopped reading is let go, so that it does not hold up the others.</summary>
    private async Task SendAsync(NetworkStream listener, ReadOnlyMemory<byte> bytes, CancellationToken cancellationToken)
    {
        try
        {
            await listener.WriteAsync(bytes, cancellationToken).AsTask().WaitAsync(_isLive ? Patience : Timeout.InfiniteTimeSpan, cancellationToken);
        }
        catch (Exception failure) when (failure is IOException or TimeoutException)
        {
            _messages.WriteLine("A listener has gone, or has stopped reading.");
            _listeners.Remove(listener);
            await listener.DisposeAsync();
        }
    }
}
