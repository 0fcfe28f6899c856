using GrpcFrames.Bridge.Network;

namespace GrpcFrames.Bridge.Outputs;

/// <summary>A connection to a listener.</summary>
internal sealed class TcpOutlet(NetworkAddress address, Action<string> say) : ReconnectingOutlet($"{address}", say)
{
    private TcpPeer? _peer;

    protected override bool IsOpen => _peer is not null;

    public override Task FinishAsync(CancellationToken cancellationToken) =>
        _peer?.FinishAsync(cancellationToken) ?? Task.CompletedTask;

    protected override async Task OpenAsync(CancellationToken cancellationToken) =>
        _peer = new(await address.ConnectAsync(cancellationToken));

    protected override async ValueTask SendAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancellationToken) =>
        await (_peer ?? throw new ObjectDisposedException(Name)).WriteAsync(bytes, cancellationToken);

    protected override void Close()
    {
        _peer?.Dispose();
        _peer = null;
    }
}
