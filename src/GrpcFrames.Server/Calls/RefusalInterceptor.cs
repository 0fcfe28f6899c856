using Google.Protobuf.WellKnownTypes;
using Google.Rpc;
using Grpc.Core;
using Grpc.Core.Interceptors;
using GrpcFrames.Geodesy.Refusals;
using Microsoft.AspNetCore.Connections;

namespace GrpcFrames.Server.Calls;

/// <summary>Turns a refusal into its status code, with the reason in <c>ErrorInfo</c> and in a plain trailer.</summary>
internal sealed class RefusalInterceptor : Interceptor
{
    public const string ReasonTrailer = "grpcframes-reason";

    private const string RetryAfterTrailer = "grpcframes-retry-after-ms";

    // gRPC's own retries obey this trailer (gRFC A6), and some keep it to themselves. A negative wait forbids another try.
    private const string PushbackTrailer = "grpc-retry-pushback-ms";
    private const long DoNotRetry = -1;

    // The message travels twice in the trailers, percent-encoded and in base 64, and clients accept 8 KB of those.
    private const int MaxMessageBytes = 1500;

    public static RpcException CallerGone() => new(new(StatusCode.Cancelled, "The caller has gone."));

    /// <param name="retryAfter">How long the caller should wait before it tries again, if that may help.</param>
    public static RpcException ToRpcException(RefusalException refusal, TimeSpan? retryAfter = null)
    {
        var status = new Google.Rpc.Status
        {
            Code = (int)CodeOf(refusal.Reason.Kind),
            Message = Shortened(refusal.Message),
            Details = { Any.Pack(new ErrorInfo { Reason = refusal.Reason.Code, Domain = "grpcframes" }) },
        };
        if (retryAfter is { } delay)
        {
            status.Details.Add(Any.Pack(new RetryInfo { RetryDelay = delay.ToDuration() }));
        }

        var exception = status.ToRpcException();
        exception.Trailers.Add(ReasonTrailer, refusal.Reason.Code);
        var milliseconds = (long?)retryAfter?.TotalMilliseconds;
        if (milliseconds is not null)
        {
            exception.Trailers.Add(RetryAfterTrailer, $"{milliseconds}");
        }

        if (refusal.Reason.Kind == RefusalKind.ResourceExhausted)
        {
            exception.Trailers.Add(PushbackTrailer, $"{milliseconds ?? DoNotRetry}");
        }

        return exception;
    }

    /// <param name="failure">The budget's, or the runtime's where the budget reckoned too low.</param>
    public static RpcException ToRpcException(OutOfMemoryException failure)
    {
        var shortage = failure as ShortageException ?? ShortageException.NeverEnoughMemory();
        return ToRpcException(shortage.Refusal, shortage.RetryAfter);
    }

    public override Task<TResponse> UnaryServerHandler<TRequest, TResponse>(
        TRequest request, ServerCallContext context, UnaryServerMethod<TRequest, TResponse> continuation) =>
        Translate(context, () => continuation(request, context));

    public override Task<TResponse> ClientStreamingServerHandler<TRequest, TResponse>(
        IAsyncStreamReader<TRequest> requestStream,
        ServerCallContext context,
        ClientStreamingServerMethod<TRequest, TResponse> continuation) =>
        Translate(context, () => continuation(requestStream, context));

    public override Task DuplexStreamingServerHandler<TRequest, TResponse>(
        IAsyncStreamReader<TRequest> requestStream,
        IServerStreamWriter<TResponse> responseStream,
        ServerCallContext context,
        DuplexStreamingServerMethod<TRequest, TResponse> continuation) =>
        Translate(context, async () =>
        {
            await continuation(requestStream, responseStream, context);
            return true;
        });

    private static async Task<T> Translate<T>(ServerCallContext context, Func<Task<T>> call)
    {
        try
        {
            return await call();
        }
        catch (RefusalException refusal)
        {
            throw ToRpcException(refusal);
        }
        catch (DamageException damage)
        {
            throw ToRpcException(damage.Refusal);
        }
        catch (Exception failure) when (failure is IOException { InnerException: ConnectionAbortedException }
            || (failure is InvalidOperationException or OperationCanceledException && HasEnded(context)))
        {
            // That is how Kestrel and gRPC refuse a read or a write on a call that has ended, and how its job ends.
            throw CallerGone();
        }
        catch (OutOfMemoryException shortage)
        {
            throw ToRpcException(shortage);
        }
    }

    // A call with a deadline has a token of its own, which learns of a lost connection a moment after the request's does.
    private static bool HasEnded(ServerCallContext context) =>
        context.CancellationToken.IsCancellationRequested || context.GetHttpContext().RequestAborted.IsCancellationRequested;

    private static string Shortened(string message)
    {
        System.Text.Unicode.Utf8.FromUtf16(message, stackalloc byte[MaxMessageBytes], out var fitting, out _);
        return fitting == message.Length ? message : message[..fitting] + "...";
    }

    private static StatusCode CodeOf(RefusalKind kind) => kind switch
    {
        RefusalKind.NotFound => StatusCode.NotFound,
        RefusalKind.AlreadyExists => StatusCode.AlreadyExists,
        RefusalKind.FailedPrecondition => StatusCode.FailedPrecondition,
        RefusalKind.ResourceExhausted => StatusCode.ResourceExhausted,
        RefusalKind.Unimplemented => StatusCode.Unimplemented,
        RefusalKind.Unavailable => StatusCode.Unavailable,
        RefusalKind.Unauthenticated => StatusCode.Unauthenticated,
        RefusalKind.PermissionDenied => StatusCode.PermissionDenied,
        _ => StatusCode.InvalidArgument,
    };
}
