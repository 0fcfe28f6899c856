using System.Net;
using System.Net.Sockets;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Cli.Feeds;

/// <summary>A source or output written as SCHEME://HOST:PORT.</summary>
internal sealed record NetworkAddress(string Scheme, string Host, int Port, string Path, IPAddress? Interface)
{
    private const int GpsdPort = 2947;

    /// <returns>Null if the text is a file's name.</returns>
    public static NetworkAddress? Parse(string text, params string[] schemes)
    {
        if (!text.Contains("://", StringComparison.Ordinal))
        {
            return null;
        }

        // Leaving out the host means this machine for gpsd, and every interface for a port that is listened on.
        var host = text.StartsWith("gpsd:", StringComparison.OrdinalIgnoreCase) ? "localhost" : "0.0.0.0";
        var whole = text.EndsWith("://", StringComparison.Ordinal) ? text + host : text.Replace("://:", $"://{host}:", StringComparison.Ordinal);
        IPAddress? local = null;
        if (!Uri.TryCreate(whole, UriKind.Absolute, out var uri) || !schemes.Contains(uri.Scheme) || uri.IdnHost.Length == 0
            || (uri.Port < 0 && uri.Scheme != "gpsd") || (uri.Port == 0 && uri.Scheme != "tcp-listen")
            || (uri.Query.Length > 0 && !(uri.Query.Split('=') is ["?interface", var name] && IPAddress.TryParse(name, out local))))
        {
            var forms = string.Join(", ", schemes.Select(scheme => $"{scheme}://HOST:PORT"));
            throw Reason.InvalidRequest.Because($"{UserText.Quote(text)} is not an address that can be used here. Write one of {forms}.");
        }

        return new(uri.Scheme, uri.IdnHost, uri.Port >= 0 ? uri.Port : GpsdPort, Uri.UnescapeDataString(uri.AbsolutePath), local);
    }

    public static bool IsMulticast(IPAddress address) =>
        address.IsIPv6Multicast || (address.AddressFamily == AddressFamily.InterNetwork && address.GetAddressBytes()[0] is >= 224 and <= 239);

    public async Task<IPEndPoint> ResolveAsync(CancellationToken cancellationToken) => new(
        IPAddress.TryParse(Host, out var address)
            ? address
            : (await Dns.GetHostAddressesAsync(Host, cancellationToken)).MinBy(found => found.AddressFamily) ?? throw new SocketException((int)SocketError.HostNotFound),
        Port);

    /// <summary>Connects with keep-alive, so that a pulled cable is noticed within half a minute.</summary>
    public async Task<NetworkStream> ConnectAsync(CancellationToken cancellationToken)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
            socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveTime, 10);
            socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveInterval, 5);
            socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveRetryCount, 3);
            await socket.ConnectAsync(Host, Port, cancellationToken);
            return new(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    public override string ToString() => $"{Scheme}://{(Host.Contains(':') ? $"[{Host}]" : Host)}:{Port}";
}
