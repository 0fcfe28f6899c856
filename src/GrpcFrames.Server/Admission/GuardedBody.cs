using System.IO.Pipelines;
using System.Runtime.CompilerServices;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Server.Calls;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace GrpcFrames.Server.Admission;

/// <summary>
/// Stands between a call's bytes and gRPC's parser, which takes one whole message at a time. It shows each message to a
/// <see cref="MessageGuard"/> first, and ends a stream when the server stops.
/// </summary>
/// <param name="isStream">Whether asking for more bytes after a message means that the message is done with.</param>
internal sealed class GuardedBody(HttpContext call, MessageGuard guard, bool isStream) : PipeReader, IRequestBodyPipeFeature
{
    private static readonly Reason Stopping = new("SERVER_STOPPING", RefusalKind.Unavailable);

    private readonly PipeReader _body = call.Request.BodyReader;
    private readonly CancellationToken _callEnded = call.RequestAborted;
    private volatile bool _isStopping;
    private long? _bytesBeforeStop;
    private bool _isBetweenMessages;

    public PipeReader Reader => this;

    /// <summary>
    /// Lets through the whole messages that have arrived by now, and then fails the call so that its client resumes
    /// elsewhere.
    /// </summary>
    public void Stop()
    {
        _isStopping = true;
        _body.CancelPendingRead();
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public override async ValueTask<ReadResult> ReadAsync(CancellationToken cancellationToken = default)
    {
        if (_isStopping)
        {
            _body.CancelPendingRead();
        }

        if (_isBetweenMessages && isStream)
        {
            guard.EndMessage();
        }

        ReadResult result = default;
        try
        {
            result = await _body.ReadAsync(cancellationToken);
            var messageBytes = await guard.AdmitNextAsync(result.Buffer, _callEnded);
            _isBetweenMessages = messageBytes > 0;
            return Pass(result, messageBytes);
        }
        catch (Exception failure) when (IsConnectionLost(failure, cancellationToken))
        {
            // A read can fail before the call is known to be cancelled, and would then be logged as a fault of ours.
            throw RefusalInterceptor.CallerGone();
        }
        catch (RefusalException refusal)
        {
            AdvanceTo(result.Buffer.End);
            throw RefusalInterceptor.ToRpcException(refusal);
        }
        catch (OutOfMemoryException shortage)
        {
            AdvanceTo(result.Buffer.End);
            throw RefusalInterceptor.ToRpcException(shortage);
        }
    }

    /// <summary>A message may have to wait for memory, so it is never there at once.</summary>
    public override bool TryRead(out ReadResult result)
    {
        result = default;
        return false;
    }

    public override void AdvanceTo(SequencePosition consumed) => AdvanceTo(consumed, consumed);

    public override void AdvanceTo(SequencePosition consumed, SequencePosition examined)
    {
        try
        {
            _body.AdvanceTo(consumed, examined);
        }
        catch (Exception failure) when (IsConnectionLost(failure, readersToken: default))
        {
            // The caller left while its message waited for memory or a turn.
            throw RefusalInterceptor.CallerGone();
        }
    }

    public override void CancelPendingRead() => _body.CancelPendingRead();

    public override void Complete(Exception? exception = null) => _body.Complete(exception);

    private static bool IsConnectionLost(Exception failure, CancellationToken readersToken) =>
        failure is IOException || (failure is OperationCanceledException && !readersToken.IsCancellationRequested);

    /// <param name="messageBytes">The size of the buffer's first message if all of it has arrived, else 0.</param>
    private ReadResult Pass(ReadResult result, long messageBytes)
    {
        var buffer = result.Buffer;
        if (messageBytes == 0 && result.IsCompleted && !buffer.IsEmpty)
        {
            throw MessageInspector.Malformed();
        }

        if (!_isStopping)
        {
            return result;
        }

        _bytesBeforeStop = (_bytesBeforeStop ?? buffer.Length) - messageBytes;
        var arrivedBeforeStop = messageBytes > 0 && _bytesBeforeStop >= 0;
        if (result.IsCompleted || arrivedBeforeStop)
        {
            return new(buffer, isCanceled: false, result.IsCompleted);
        }

        throw Stopping.Because(
            "The server is stopping, and has answered what it read. Open a new stream and send what has no answer yet.");
    }
}
