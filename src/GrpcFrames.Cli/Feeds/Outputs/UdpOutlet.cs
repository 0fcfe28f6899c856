using System.Net;
using System.Net.Sockets;

namespace GrpcFrames.Cli.Feeds.Outputs;

/// <summary>One datagram a fix, to a host, a broadcast address or a multicast group.</summary>
internal sealed class UdpOutlet : Outlet
{
    private readonly Socket _socket;
    private readonly IPEndPoint _destination;
    private readonly Link _link;

    public UdpOutlet(NetworkAddress address, IPEndPoint destination, TextWriter messages)
    {
        (_destination, _link) = (destination, new($"{address}", messages));
        _socket = new(destination.AddressFamily, SocketType.Dgram, ProtocolType.Udp) { EnableBroadcast = true };
        if (address.Interface is { } local)
        {
            _socket.SetSocketOption(SocketOptionLevel.IP, SocketOptionName.MulticastInterface, local.GetAddressBytes());
        }
    }

    public override bool IsDatagrams => true;

    public override async ValueTask WriteAsync(ReadOnlyMemory<byte> records, CancellationToken cancellationToken)
    {
        while (true)
        {
            try
            {
                await _socket.SendToAsync(records, _destination, cancellationToken);
                _link.Works();
                return;
            }
            catch (SocketException failure)
            {
                await _link.WaitToRetryAsync(failure.Message, cancellationToken);
            }
        }
    }

    public override void Dispose() => _socket.Dispose();
}
