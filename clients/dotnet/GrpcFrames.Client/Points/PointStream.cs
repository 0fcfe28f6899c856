using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Threading.Channels;
using Grpc.Core;
using GrpcFrames.V1;
using PointCall = GrpcFrames.Client.StreamCall<GrpcFrames.V1.StreamPointsRequest, GrpcFrames.V1.StreamPointsResponse>;

namespace GrpcFrames.Client;

/// <summary>A call of StreamPoints that outlasts a busy server: it is made again, with the batches that have no answer yet.</summary>
internal sealed class PointStream(TransformService.TransformServiceClient client, TransformSettings settings)
{
    private static readonly int MaxRetries = new GrpcFramesClientOptions().Retries;

    // It parts the input from the calls, so that the end of a call does not cancel a read of the input.
    private readonly Channel<Points> _unsent = Channel.CreateBounded<Points>(1);
    private readonly ConcurrentQueue<Points> _unanswered = new();
    private volatile bool _isAllSent;

    /// <summary>It can be run once.</summary>
    public async IAsyncEnumerable<TransformedPoints> RunAsync(
        IAsyncEnumerable<Points> batches, Action<TimeSpan>? onBusy, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        var input = ReadAllAsync(batches, stop.Token);
        try
        {
            for (var retries = 0; ; retries++)
            {
                TimeSpan? retryAfter = null;
                await using (var call = new PointCall(Open, SendAsync, retryWhenBusy: false, stop.Token))
                {
                    while (await NextAsync(call).ConfigureAwait(false))
                    {
                        _unanswered.TryDequeue(out _);
                        retries = 0;
                        yield return call.Current.Result;
                    }
                }

                if (retryAfter is not { } wait)
                {
                    break;
                }

                onBusy?.Invoke(wait);
                await Task.Delay(wait, cancellationToken).ConfigureAwait(false);

                async ValueTask<bool> NextAsync(PointCall call)
                {
                    try
                    {
                        return await call.MoveNextOrThrowAsync().ConfigureAwait(false);
                    }
                    catch (RpcException refusal) when (retries < MaxRetries && refusal.GetRetryAfter() is not null)
                    {
                        retryAfter = refusal.GetRetryAfter();
                        return false;
                    }
                }
            }

            if (!_unanswered.IsEmpty || !_isAllSent)
            {
                throw new RpcException(new(StatusCode.Unavailable, "The server ended the call before it had answered every batch."));
            }

            // If the input failed, every batch before the failure has now been answered.
            await input.ConfigureAwait(false);
        }
        finally
        {
            await stop.CancelAsync().ConfigureAwait(false);
        }
    }

    private AsyncDuplexStreamingCall<StreamPointsRequest, StreamPointsResponse> Open(CancellationToken cancellationToken) =>
        client.StreamPoints(cancellationToken: cancellationToken);

    private async Task ReadAllAsync(IAsyncEnumerable<Points> batches, CancellationToken cancellationToken)
    {
        try
        {
            await foreach (var points in batches.WithCancellation(cancellationToken).ConfigureAwait(false))
            {
                await _unsent.Writer.WriteAsync(points, cancellationToken).ConfigureAwait(false);
            }
        }
        finally
        {
            _unsent.Writer.Complete();
        }
    }

    private async Task SendAsync(PointCall call, CancellationToken cancellationToken)
    {
        var opening = settings;
        foreach (var points in _unanswered.ToArray())
        {
            await WriteAsync(points).ConfigureAwait(false);
        }

        await foreach (var points in _unsent.Reader.ReadAllAsync(cancellationToken).ConfigureAwait(false))
        {
            _unanswered.Enqueue(points);
            await WriteAsync(points).ConfigureAwait(false);
        }

        _isAllSent = true;

        async ValueTask WriteAsync(Points points)
        {
            await call.WriteAsync(new() { Settings = opening, Points = points }).ConfigureAwait(false);
            opening = null;
        }
    }
}
