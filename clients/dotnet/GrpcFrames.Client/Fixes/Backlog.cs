using System.Collections.Concurrent;
using System.Threading.Channels;
using Grpc.Core;

namespace GrpcFrames.Client;

/// <summary>The records that were read from the input and are not answered yet. The input is read on while the server is away.</summary>
internal sealed class Backlog<T> : IAsyncDisposable
{
    private readonly Channel<T> _unsent = Channel.CreateUnbounded<T>(new() { SingleWriter = true });
    private readonly ConcurrentQueue<T> _sent = new();
    private readonly SemaphoreSlim _room;
    private readonly CancellationTokenSource _stop;
    private ulong _answered;

    public Backlog(IAsyncEnumerable<T> input, FixStreamOptions options, CancellationToken cancellationToken)
    {
        _room = new(options.BufferSize);
        _stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        var stop = _stop.Token;
        Input = Task.Run(() => ReadAsync(input, options.OnBufferFull, stop), CancellationToken.None);
    }

    /// <summary>Ends when the input does, and as it does.</summary>
    public Task Input { get; }

    public bool IsFinished => _unsent.Reader.Completion.IsCompleted && _sent.IsEmpty;

    /// <summary>What a new call must send again, and the sequence number of the first. Ask only between calls.</summary>
    public (T[] Records, ulong FirstSequence) Unanswered => (_sent.ToArray(), _answered + 1);

    public ValueTask<bool> WaitToSendAsync(CancellationToken cancellationToken) => _unsent.Reader.WaitToReadAsync(cancellationToken);

    public bool TryTakeToSend(out T record)
    {
        if (!_unsent.Reader.TryRead(out record!))
        {
            return false;
        }

        _sent.Enqueue(record);
        return true;
    }

    public T TakeAnswered(ulong sequence)
    {
        if (sequence != ++_answered || !_sent.TryDequeue(out var record))
        {
            throw new RpcException(new(StatusCode.DataLoss, $"The server answered fix {sequence} when fix {_answered} was due."));
        }

        _room.Release();
        return record;
    }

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
            await foreach (var record in input.WithCancellation(stop).ConfigureAwait(false))
            {
                if (!await _room.WaitAsync(TimeSpan.FromSeconds(1), stop).ConfigureAwait(false))
                {
                    onFull?.Invoke();
                    await _room.WaitAsync(stop).ConfigureAwait(false);
                }

                _unsent.Writer.TryWrite(record);
            }
        }
        finally
        {
            _unsent.Writer.Complete();
        }
    }
}
