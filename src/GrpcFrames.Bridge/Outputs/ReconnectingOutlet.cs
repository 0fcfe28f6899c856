using GrpcFrames.Bridge.Network;

namespace GrpcFrames.Bridge.Outputs;

/// <summary>An outlet that is opened again whenever it is lost. While it is away, fixes wait.</summary>
internal abstract class ReconnectingOutlet(string name, Action<string> say) : Outlet(name)
{
    private readonly Reconnection _reconnection = new(name, say);

    protected abstract bool IsOpen { get; }

    public sealed override async ValueTask<bool> WriteAsync(ReadOnlyMemory<byte> records, CancellationToken cancellationToken)
    {
        while (true)
        {
            try
            {
                if (!IsOpen)
                {
                    await OpenAsync(cancellationToken);
                    await SendAsync(Header, cancellationToken);
                }

                await SendAsync(records, cancellationToken);
                _reconnection.Succeeded();
                return true;
            }
            catch (Exception failure) when (Reconnection.IsFailure(failure, cancellationToken))
            {
                Close();
                await _reconnection.WaitToRetryAsync(failure.Message, cancellationToken);
            }
        }
    }

    protected abstract Task OpenAsync(CancellationToken cancellationToken);

    protected abstract ValueTask SendAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancellationToken);
}
