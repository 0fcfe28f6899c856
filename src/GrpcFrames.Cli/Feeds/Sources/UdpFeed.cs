using System.Net;
using System.Net.Sockets;

namespace GrpcFrames.Cli.Feeds.Sources;

/// <summary>Datagrams to a port or a multicast group.</summary>
internal static class UdpFeed
{
    public static async Task<Feed> OpenAsync(NetworkAddress address, CancellationToken cancellationToken)
    {
        var place = await address.ResolveAsync(cancellationToken);
        var socket = new Socket(place.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
        try
        {
            // Other programs on board listen to the same broadcasts, and a burst must not overrun the system's buffer.
            socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.ReuseAddress, true);
            socket.ReceiveBufferSize = 4 << 20;
            if (NetworkAddress.IsMulticast(place.Address))
            {
                Join(socket, place, address.Interface);
            }
            else
            {
                socket.Bind(place);
            }

            return new(socket, (buffer, token) => ReceiveAsync(socket, buffer, token));
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    private static void Join(Socket socket, IPEndPoint group, IPAddress? local)
    {
        // Bound to the group, a socket hears no other group on the same port. Windows does not allow it, or need it.
        var isVersion6 = group.AddressFamily == AddressFamily.InterNetworkV6;
        socket.Bind(OperatingSystem.IsWindows() ? new IPEndPoint(isVersion6 ? IPAddress.IPv6Any : IPAddress.Any, group.Port) : group);
        socket.SetSocketOption(
            isVersion6 ? SocketOptionLevel.IPv6 : SocketOptionLevel.IP,
            SocketOptionName.AddMembership,
            isVersion6 ? new IPv6MulticastOption(group.Address) : new MulticastOption(group.Address, local ?? IPAddress.Any));
    }

    /// <summary>An empty datagram is not the end of the feed.</summary>
    private static async ValueTask<int> ReceiveAsync(Socket socket, Memory<byte> buffer, CancellationToken cancellationToken)
    {
        int length;
        do
        {
            length = await socket.ReceiveAsync(buffer, cancellationToken);
        }
        while (length == 0);
        return length;
    }
}
