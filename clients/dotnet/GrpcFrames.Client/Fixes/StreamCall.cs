using System.Runtime.ExceptionServices;
using Grpc.Core;

namespace GrpcFrames.Client;

/// <summary>One call of a resuming stream. It tells a lost connection from a refusal and from a fault in the caller's own code.</summary>
internal sealed class StreamCall<TRequest, TResponse> : IAsyncDisposable
{
    private const string AcceptedHeader = "grpcframes-accepted";

    private static readonly WriteOptions Buffered = new(WriteFlags.BufferHint);

    private readonly AsyncDuplexStreamingCall<TRequest, TResponse> _call;
    private readonly CancellationTokenSource _stop;
    private readonly CancellationToken _cancellationToken;
    private readonly Task _sending;
    private readonly bool _retryWhenBusy;
    private volatile ExceptionDispatchInfo? _callersFault;
    private bool _isInTransport;

    public StreamCall(
        Func<CancellationToken, AsyncDuplexStreamingCall<TRequest, TResponse>> open,
        Func<StreamCall<TRequest, TResponse>, CancellationToken, Task> send,
        bool retryWhenBusy,
        CancellationToken cancellationToken)
    {
        _retryWhenBusy = retryWhenBusy;
        _cancellationToken = cancellationToken;
        _stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        _call = open(_stop.Token);
        _sending = SendAsync(send);
    }

    public TResponse Current => _call.ResponseStream.Current;

    /// <summary>Known once the call has ended.</summary>
    public Metadata Trailers => _call.GetTrailers();

    /// <summary>Why the connection was lost, if it was.</summary>
    public Status? Loss { get; private set; }

    /// <summary>How long a busy server asked to be left alone.</summary>
    public TimeSpan RetryAfter { get; private set; }

    /// <param name="isMoreReady">Lets the message share a packet with the next, which must follow at once.</param>
    public async ValueTask WriteAsync(TRequest request, bool isMoreReady = false)
    {
        _isInTransport = true;
        _call.RequestStream.WriteOptions = isMoreReady ? Buffered : null;
        await _call.RequestStream.WriteAsync(request).ConfigureAwait(false);
        _isInTransport = false;
    }

    /// <summary>Waits for the server to take the settings. Headers alone prove nothing, as a proxy with no server sends them too.</summary>
    public async Task<bool> IsAcceptedAsync()
    {
        await ((Task)_call.ResponseHeadersAsync).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return _call.ResponseHeadersAsync.IsCompletedSuccessfully && _call.ResponseHeadersAsync.Result.Get(AcceptedHeader) is not null;
    }

    /// <returns>False when the call has ended or the connection is lost. Any other failure is thrown.</returns>
    public async ValueTask<bool> MoveNextAsync()
    {
        try
        {
            return await _call.ResponseStream.MoveNext(CancellationToken.None).ConfigureAwait(false);
        }
        catch (Exception failure) when (failure is RpcException or OperationCanceledException)
        {
            _callersFault?.Throw();
            _cancellationToken.ThrowIfCancellationRequested();
            Loss = (failure as RpcException)?.Status ?? Status.DefaultCancelled;
            RetryAfter = (failure as RpcException)?.GetRetryAfter() ?? default;
            var isShortOfMemory = (failure as RpcException)?.GetReason() == "SERVER_BUSY";
            if (!IsLoss(Loss.Value) && !isShortOfMemory && !(_retryWhenBusy && IsBusy(Loss.Value)))
            {
                throw;
            }

            return false;
        }
    }

    /// <summary>For a stream that does not outlive its connection.</summary>
    public Task<bool> MoveNextOrThrowAsync() => _call.ResponseStream.MoveNext(CancellationToken.None);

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

    /// <summary>A refusal cites its limit by name. Waiting cures no other limit that a stream can meet.</summary>
    private static bool IsBusy(Status status) =>
        status.StatusCode == StatusCode.ResourceExhausted && status.Detail.Contains("open-streams", StringComparison.Ordinal);

    private async Task SendAsync(Func<StreamCall<TRequest, TResponse>, CancellationToken, Task> send)
    {
        try
        {
            await send(this, _stop.Token).ConfigureAwait(false);
            _isInTransport = true;
            await _call.RequestStream.CompleteAsync().ConfigureAwait(false);
        }
        catch (Exception failure) when (!_isInTransport && !_stop.IsCancellationRequested)
        {
            _callersFault = ExceptionDispatchInfo.Capture(failure);
            await _stop.CancelAsync().ConfigureAwait(false);
        }
        catch (Exception)
        {
            // A write fails only once the call has, and the reading side reports why.
        }
    }
}
