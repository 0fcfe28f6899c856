using System.Diagnostics.CodeAnalysis;
using System.Threading.Channels;

namespace GrpcFrames.Client;

/// <summary>Reads the input ahead, up to the buffer's size, so that a live source is still heard while the server is away.</summary>
internal sealed class Backlog<T> : IAsyncDisposable
{
    private readonly Channel<T> _unsent = Channel.CreateUnbounded<T>(new() { SingleWriter = true });
    private readonly SemaphoreSlim _room;
    private readonly CancellationTokenSource _stop;

    public Backlog(IAsyncEnumerable<T> input, FixStreamOptions options, CancellationToken cancellationToken)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(options.BufferSize, 1);
        _room = new(options.BufferSize);
        _stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        var stop = _stop.Token;
        Input = Task.Run(() => ReadAsync(input, options.OnBufferFull, stop), CancellationToken.None);
    }

    /// <summary>Ends when the input does, and as it does.</summary>
    public Task Input { get; }

    public bool IsDrained => _unsent.Reader.Completion.IsCompleted;

    public bool HasMore => _unsent.Reader.TryPeek(out _);

    public ValueTask<bool> WaitAsync(CancellationToken cancellationToken) => _unsent.Reader.WaitToReadAsync(cancellationToken);

    /// <summary>The item keeps its place in the buffer until <see cref="MakeRoom"/>.</summary>
    public bool TryTake([MaybeNullWhen(false)] out T item) => _unsent.Reader.TryRead(out item);

    public void MakeRoom() => _room.Release();

    /// <summary>Does not wait for the input, which may be in a read that cannot be cancelled.</summary>
    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync().ConfigureAwait(false);
        _stop.Dispose();
    }

    private async Task ReadAsync(IAsyncEnumerable<T> input, Action? onFull, CancellationToken stop)
    {
        try
        {
            await foreach (var item in input.WithCancellation(stop).ConfigureAwait(false))
            {
                if (!await _room.WaitAsync(TimeSpan.FromSeconds(1), stop).ConfigureAwait(false))
                {
                    onFull?.Invoke();
                    await _room.WaitAsync(stop).ConfigureAwait(false);
                }

                _unsent.Writer.TryWrite(item);
            }
        }
        finally
        {
            _unsent.Writer.Complete();
        }
    }
}
