using GrpcFrames.Bridge.Serial;

namespace GrpcFrames.Bridge.Outputs;

/// <summary>A serial line to a plotter.</summary>
internal sealed class SerialOutlet(string name, SerialLine line, Action<string> say) : ReconnectingOutlet(name, say)
{
    private Stream? _stream;

    /// <summary>A line that is too slow for its feed would otherwise show the ship ever further astern.</summary>
    internal override TimeSpan? MaxDelay => TimeSpan.FromSeconds(2);

    protected override bool IsOpen => _stream is not null;

    /// <summary>Flushing waits until the last byte has left the port.</summary>
    public override Task FinishAsync(CancellationToken cancellationToken) =>
        _stream is { CanWrite: true } stream ? Task.Run(stream.Flush, cancellationToken) : Task.CompletedTask;

    protected override Task OpenAsync(CancellationToken cancellationToken)
    {
        _stream = line.Open();
        return Task.CompletedTask;
    }

    protected override async ValueTask SendAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancellationToken) =>
        await (_stream ?? throw new ObjectDisposedException(Name)).WriteAsync(bytes, cancellationToken);

    protected override void Close()
    {
        if (_stream is not null)
        {
            line.Close(_stream);
            _stream = null;
        }
    }
}
