using System.Net.Sockets;
using GrpcFrames.Bridge.Network;
using GrpcFrames.Bridge.Serial;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Bridge.Outputs;

/// <summary>Opens the outlet that an address names.</summary>
public sealed class OutletFactory(Stream standardOutput, SerialLines serialLines, Flow flow, Action<string> say)
{
    public const string StandardOutput = "-";

    public const string FileScheme = "file://";

    private readonly HashSet<string> _opened = [];

    /// <exception cref="RefusalException">It is no address, is named twice, or cannot be opened.</exception>
    public async Task<Outlet> OpenAsync(string text, CancellationToken cancellationToken)
    {
        var line = FindSerialLine(ref text);
        var isAnyPort = text.EndsWith(":0", StringComparison.Ordinal);
        if (!isAnyPort && !_opened.Add(text))
        {
            throw Reason.InvalidRequest.Because($"The output {UserText.Quote(text)} is named twice.");
        }

        try
        {
            if (line is not null)
            {
                return new SerialOutlet(UserText.Quote(text), line, say);
            }

            if (text == StandardOutput)
            {
                return new StreamOutlet("standard output", standardOutput, flow, say);
            }

            return text.StartsWith(FileScheme, StringComparison.Ordinal) && text.Length > FileScheme.Length
                ? StreamOutlet.AppendingTo(text[FileScheme.Length..], flow, say)
                : await OpenNetworkAsync(text, cancellationToken);
        }
        catch (Exception failure) when (failure is SocketException or IOException or UnauthorizedAccessException)
        {
            throw Reason.InvalidRequest.Because($"Cannot write to {text}: {failure.Message.TrimEnd('.')}.");
        }
    }

    private SerialLine? FindSerialLine(ref string text)
    {
        var baud = AddressOptions.TakeBaud(ref text);
        return serialLines.Find(text, baud);
    }

    private async Task<Outlet> OpenNetworkAsync(string text, CancellationToken cancellationToken)
    {
        var address = NetworkAddress.Parse(text, "tcp", "tcp-listen", "udp")
            ?? throw Reason.InvalidRequest.Because(
                $"--send-to takes a network address or a serial device, not {UserText.Quote(text)}. "
                + "To write a file, give file://PATH or redirect standard output.");
        return address.Scheme switch
        {
            "tcp" => new TcpOutlet(address, say),
            "udp" => new UdpOutlet(address, await address.ResolveAsync(cancellationToken), say),
            _ => new ListeningOutlet(address, await address.ResolveAsync(cancellationToken), flow != Flow.Replay, say),
        };
    }
}
