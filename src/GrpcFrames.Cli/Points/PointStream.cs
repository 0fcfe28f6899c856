using System.Collections.Concurrent;
using System.Threading.Channels;
using Grpc.Core;
using GrpcFrames.Cli.Shell;
using GrpcFrames.Client;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Points;

/// <summary>
/// A call of StreamPoints that outlasts a busy server: it is made again, with the batches that have no answer yet.
/// One task may send while another receives.
/// </summary>
internal sealed class PointStream : IDisposable
{
    private readonly Channel<V1.Points> _unsent = Channel.CreateUnbounded<V1.Points>();
    private readonly ConcurrentQueue<V1.Points> _unanswered = new();
    private readonly GrpcFramesClient _client;
    private readonly TransformSettings _settings;
    private readonly BusyServer _busy;
    private readonly CancellationToken _stop;
    private Attempt _attempt;

    public PointStream(GrpcFramesClient client, TransformSettings settings, BusyServer busy, CancellationToken stop)
    {
        (_client, _settings, _busy, _stop) = (client, settings, busy, stop);
        _attempt = Open();
    }

    /// <summary>Never waits, so the caller must bound the batches that have no answer.</summary>
    public void Send(V1.Points points) => _unsent.Writer.TryWrite(points);

    public void Complete() => _unsent.Writer.Complete();

    /// <summary>The answer to the oldest batch that has none.</summary>
    public async Task<TransformedPoints> ReceiveAsync()
    {
        while (true)
        {
            try
            {
                if (!await _attempt.Call.ResponseStream.MoveNext(_stop))
                {
                    throw new IOException("The server ended the call before it had answered every row.");
                }

                _unanswered.TryDequeue(out _);
                _busy.HasAnswered();
                return _attempt.Call.ResponseStream.Current.Result;
            }
            catch (RpcException refusal) when (_busy.MayRetry(refusal))
            {
                await _attempt.Ending.CancelAsync();
                await _attempt.Sending.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                await _busy.WaitAsync(refusal, _stop);
                Dispose();
                _attempt = Open();
            }
        }
    }

    public void Dispose()
    {
        _attempt.Call.Dispose();
        _attempt.Ending.Cancel();
        _attempt.Ending.Dispose();
    }

    private Attempt Open()
    {
        var call = _client.Transforms.StreamPoints(cancellationToken: _stop);
        var ending = new CancellationTokenSource();
        return new(call, ending, SendAllAsync(call.RequestStream, ending.Token));
    }

    /// <summary>If a write fails the call has ended, and its answers say why.</summary>
    private async Task SendAllAsync(IClientStreamWriter<StreamPointsRequest> requests, CancellationToken ending)
    {
        var settings = _settings;
        foreach (var points in _unanswered.ToArray())
        {
            await WriteAsync(points);
        }

        await foreach (var points in _unsent.Reader.ReadAllAsync(ending))
        {
            _unanswered.Enqueue(points);
            await WriteAsync(points);
        }

        await requests.CompleteAsync();

        async Task WriteAsync(V1.Points points)
        {
            await requests.WriteAsync(new() { Settings = settings, Points = points }, ending);
            settings = null;
        }
    }

    private sealed record Attempt(
        AsyncDuplexStreamingCall<StreamPointsRequest, StreamPointsResponse> Call, CancellationTokenSource Ending, Task Sending);
}
