using Grpc.Core;
using Grpc.Core.Interceptors;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Server.Catalogue;

/// <summary>Lets a call see what was saved through another replica just before it.</summary>
internal sealed class CatchUpInterceptor(RegistryWatcher watcher, LiveCatalogue catalogue) : Interceptor
{
    public override Task<TResponse> UnaryServerHandler<TRequest, TResponse>(
        TRequest request,
        ServerCallContext context,
        UnaryServerMethod<TRequest, TResponse> continuation) => request switch
        {
            V1.TransformPointsRequest => RetryIfBehindAsync(() => continuation(request, context)),
            Grpc.Health.V1.HealthCheckRequest => continuation(request, context),
            _ => AfterCatchingUpAsync(() => continuation(request, context)),
        };

    public override Task<TResponse> ClientStreamingServerHandler<TRequest, TResponse>(
        IAsyncStreamReader<TRequest> requestStream,
        ServerCallContext context,
        ClientStreamingServerMethod<TRequest, TResponse> continuation) =>
        AfterCatchingUpAsync(() => continuation(requestStream, context));

    public override async Task DuplexStreamingServerHandler<TRequest, TResponse>(
        IAsyncStreamReader<TRequest> requestStream,
        IServerStreamWriter<TResponse> responseStream,
        ServerCallContext context,
        DuplexStreamingServerMethod<TRequest, TResponse> continuation)
    {
        await watcher.CatchUpAsync();
        await continuation(requestStream, responseStream, context);
    }

    private async Task<T> AfterCatchingUpAsync<T>(Func<Task<T>> call)
    {
        await watcher.CatchUpAsync();
        return await call();
    }

    // Asking the database would take longer than transforming the points,
    // so it is asked only when a name or a link is missing.
    private async Task<T> RetryIfBehindAsync<T>(Func<Task<T>> call)
    {
        var before = catalogue.Transformer;
        try
        {
            return await call();
        }
        catch (Exception failure) when (
            failure is DamageException or RefusalException { Reason.Kind: RefusalKind.NotFound or RefusalKind.FailedPrecondition })
        {
            await watcher.CatchUpAsync();
            if (catalogue.Transformer == before)
            {
                throw;
            }
        }

        return await call();
    }
}
