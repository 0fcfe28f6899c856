using System.Runtime.ExceptionServices;
using Grpc.Core;
using GrpcFrames.V1;

namespace GrpcFrames.Client;

/// <summary>One StreamFixes call. It sends the settings, what an earlier call left unanswered, and then the rest of the backlog.</summary>
internal sealed class FixCall<T> : IAsyncDisposable
{
    private readonly AsyncDuplexStreamingCall<StreamFixesRequest, StreamFixesResponse> _call;
    private readonly CancellationTokenSource _stop;
    private readonly CancellationToken _cancellationToken;
    private readonly Task _sending;
    private volatile ExceptionDispatchInfo? _callersFault;

    public FixCall(
        TransformService.TransformServiceClient client, StreamFixesRequest opening, Backlog<T> backlog, Func<T, Fix> toFix, CancellationToken cancellationToken)
    {
        _cancellationToken = cancellationToken;
        _stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        _call = client.StreamFixes(cancellationToken: _stop.Token);
        var (unanswered, firstSequence) = backlog.Unanswered;
        _sending = Task.Run(() => SendAsync(opening, unanswered, firstSequence, backlog, toFix), CancellationToken.None);
    }

    public StreamFixesResponse Current => _call.ResponseStream.Current;

    /// <summary>Why the connection was lost, if it was.</summary>
    public Status? Loss { get; private set; }

    /// <returns>False when the call has ended or the connection is lost. Any other failure is thrown.</returns>
    public async ValueTask<bool> MoveNextAsync()
    {
        try
        {
            return await _call.ResponseStream.MoveNext(CancellationToken.None).ConfigureAwait(false);
        }
        catch (RpcException failure)
        {
            _callersFault?.Throw();
            _cancellationToken.ThrowIfCancellationRequested();
            if (!IsLoss(failure.Status))
            {
                throw;
            }

            Loss = failure.Status;
            return false;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync().ConfigureAwait(false);
        await _sending.ConfigureAwait(false);
        _call.Dispose();
        _stop.Dispose();
    }

    /// <summary>A broken connection shows under several codes, but always with the transport's own exception.</summary>
    private static bool IsLoss(Status status) =>
        status.StatusCode is StatusCode.Unavailable or StatusCode.Cancelled || status.DebugException is IOException or HttpRequestException;

    private async Task SendAsync(StreamFixesRequest opening, T[] unanswered, ulong sequence, Backlog<T> backlog, Func<T, Fix> toFix)
    {
        try
        {
            var requests = _call.RequestStream;
            await requests.WriteAsync(opening).ConfigureAwait(false);
            foreach (var record in unanswered)
            {
                await requests.WriteAsync(new() { Sequence = sequence++, Fix = Convert(record, toFix) }).ConfigureAwait(false);
            }

            while (await backlog.WaitToSendAsync(_stop.Token).ConfigureAwait(false))
            {
                while (backlog.TryTakeToSend(out var record))
                {
                    await requests.WriteAsync(new() { Sequence = sequence++, Fix = Convert(record, toFix) }).ConfigureAwait(false);
                }
            }

            await requests.CompleteAsync().ConfigureAwait(false);
        }
        catch (Exception failure) when (_callersFault is not null || failure is RpcException or OperationCanceledException or InvalidOperationException or IOException)
        {
            // A write fails only once the call has, and the reading side reports why.
            if (_callersFault is not null)
            {
                await _stop.CancelAsync().ConfigureAwait(false);
            }
        }
    }

    private Fix Convert(T record, Func<T, Fix> toFix)
    {
        try
        {
            return toFix(record) ?? throw new ArgumentException("A fix is null.", nameof(record));
        }
        catch (Exception failure)
        {
            _callersFault = ExceptionDispatchInfo.Capture(failure);
            throw;
        }
    }
}
