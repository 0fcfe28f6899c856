using System.Threading.Channels;
using GrpcFrames.PointTables;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Points;

/// <summary>Reads, calls and writes side by side, with a bounded number of batches between them.</summary>
/// <param name="stop">Ends all three.</param>
internal sealed class PointPipeline(CancellationToken stop)
{
    // Reading runs ahead while a server in this process starts.
    private const int MaxBatchesRead = 48;
    private const int MaxBatchesUnanswered = 4;

    private readonly Channel<RowBatch> _read = Channel.CreateBounded<RowBatch>(MaxBatchesRead);
    private readonly Channel<RowBatch> _sent = Channel.CreateBounded<RowBatch>(MaxBatchesUnanswered);
    private readonly Channel<V1.Points> _points = Channel.CreateUnbounded<V1.Points>();

    /// <summary>Reading blocks, so it has a thread of its own. Its failure comes out of <see cref="RunAsync"/>.</summary>
    public void StartReading(Func<PointReader> open) =>
        Task.Factory.StartNew(() => Read(open), stop, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <param name="transform">Gives an answer for each message of points.</param>
    /// <param name="write">Takes each batch, with an answer for each of its groups.</param>
    public async Task RunAsync(
        Func<IAsyncEnumerable<V1.Points>, IAsyncEnumerable<TransformedPoints>> transform,
        HeightSystem? sourceHeights,
        Func<RowBatch, TransformedPoints[], Task> write)
    {
        _ = SendAsync(sourceHeights);
        await using var stream = transform(_points.Reader.ReadAllAsync(stop)).GetAsyncEnumerator(stop);
        await foreach (var batch in _sent.Reader.ReadAllAsync(stop))
        {
            var answers = new TransformedPoints[batch.Groups.Count];
            for (var i = 0; i < answers.Length; i++)
            {
                await stream.MoveNextAsync();
                answers[i] = stream.Current;
            }

            await write(batch, answers);
        }
    }

    private void Read(Func<PointReader> open)
    {
        try
        {
            var reader = open();
            RowBatch batch;
            do
            {
                batch = reader.ReadBatch();
                _read.Writer.WriteAsync(batch, stop).AsTask().GetAwaiter().GetResult();
            }
            while (!batch.IsLast);

            _read.Writer.Complete();
        }
        catch (Exception failure)
        {
            _read.Writer.Complete(failure);
        }
    }

    private async Task SendAsync(HeightSystem? sourceHeights)
    {
        try
        {
            await foreach (var batch in _read.Reader.ReadAllAsync(stop))
            {
                await _sent.Writer.WriteAsync(batch, stop);
                foreach (var group in batch.Groups)
                {
                    group.Points.MoveToColumnOf(sourceHeights);
                    _points.Writer.TryWrite(group.Points);
                }
            }

            _points.Writer.Complete();
            _sent.Writer.Complete();
        }
        catch (Exception failure)
        {
            _sent.Writer.Complete(failure);
        }
    }
}
