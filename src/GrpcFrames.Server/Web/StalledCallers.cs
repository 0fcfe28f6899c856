using GrpcFrames.Server.Settings;
using Microsoft.AspNetCore.Connections.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace GrpcFrames.Server.Web;

/// <summary>
/// HTTP/1.1 has no pings, so a caller that was suspended or cut off would hold the memory of its call for good.
/// </summary>
internal static class StalledCallers
{
    // IPPROTO_TCP, and Linux's TCP_USER_TIMEOUT: how long data may wait to be sent or acknowledged. See tcp(7).
    private const int Tcp = 6, UserTimeout = 18;

    /// <summary>As long as a ping and its timeout take on the gRPC port.</summary>
    public static TimeSpan TimeoutOf(ServerSettings settings) => 3 * settings.KeepAlive;

    /// <summary>Drops a connection that takes none of its answer for so long. Only Linux can.</summary>
    public static void DropReaders(ListenOptions endpoint, ServerSettings settings)
    {
        if (!OperatingSystem.IsLinux())
        {
            return;
        }

        var milliseconds = BitConverter.GetBytes((int)Math.Min(int.MaxValue, TimeoutOf(settings).TotalMilliseconds));
        endpoint.Use(next => connection =>
        {
            try
            {
                var socket = connection.Features.Get<IConnectionSocketFeature>()?.Socket;
                socket?.SetRawSocketOption(Tcp, UserTimeout, milliseconds);
            }
            catch (Exception failure) when (failure is ObjectDisposedException or System.Net.Sockets.SocketException)
            {
                // The caller has left already, or a sandbox lacks the option.
            }

            return next(connection);
        });
    }
}
