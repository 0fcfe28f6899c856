using Grpc.Core;
using Grpc.Core.Interceptors;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Server.Calls;
using Microsoft.AspNetCore.Http;

namespace GrpcFrames.Server.Security;

/// <summary>Ends a stream or an upload once its credential would no longer open it.</summary>
internal sealed class RevocationInterceptor(AccessControl access) : Interceptor
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    // A client that reads no answers cannot be given a status, so its stream is reset after this long.
    private static readonly TimeSpan StatusTimeout = TimeSpan.FromSeconds(5);

    public override async Task<TResponse> ClientStreamingServerHandler<TRequest, TResponse>(
        IAsyncStreamReader<TRequest> requestStream,
        ServerCallContext context,
        ClientStreamingServerMethod<TRequest, TResponse> continuation)
    {
        await using var watched = new WatchedStream<TRequest>(requestStream, context.GetHttpContext(), access);
        return await continuation(watched, context);
    }

    public override async Task DuplexStreamingServerHandler<TRequest, TResponse>(
        IAsyncStreamReader<TRequest> requestStream,
        IServerStreamWriter<TResponse> responseStream,
        ServerCallContext context,
        DuplexStreamingServerMethod<TRequest, TResponse> continuation)
    {
        await using var watched = new WatchedStream<TRequest>(requestStream, context.GetHttpContext(), access);
        await continuation(watched, responseStream, context);
    }

    private sealed class WatchedStream<T> : IAsyncStreamReader<T>, IAsyncDisposable
    {
        private readonly IAsyncStreamReader<T> _requests;
        private readonly CancellationTokenSource _revoked = new();
        private readonly CancellationTokenSource _ended = new();
        private readonly Task _watching;
        private volatile RefusalException? _refusal;

        public WatchedStream(IAsyncStreamReader<T> requests, HttpContext call, AccessControl access)
        {
            _requests = requests;
            _watching = WatchAsync(call, access.Rechecker(call));
        }

        public T Current => _requests.Current;

        public async Task<bool> MoveNext(CancellationToken cancellationToken)
        {
            using var either = cancellationToken.CanBeCanceled
                ? CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, _revoked.Token)
                : null;
            try
            {
                _revoked.Token.ThrowIfCancellationRequested();
                return await _requests.MoveNext(either?.Token ?? _revoked.Token);
            }
            catch (Exception failure) when (failure is OperationCanceledException or RpcException && _refusal is { } refusal)
            {
                throw RefusalInterceptor.ToRpcException(refusal);
            }
        }

        public async ValueTask DisposeAsync()
        {
            await _ended.CancelAsync();
            await _watching.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            _ended.Dispose();
            _revoked.Dispose();
        }

        private async Task WatchAsync(HttpContext call, Func<Task<RefusalException?>> recheck)
        {
            while (_refusal is null)
            {
                await Task.Delay(Interval, _ended.Token);
                _refusal = await recheck();
            }

            await _revoked.CancelAsync();
            await Task.Delay(StatusTimeout, _ended.Token);
            call.Abort();
        }
    }
}
