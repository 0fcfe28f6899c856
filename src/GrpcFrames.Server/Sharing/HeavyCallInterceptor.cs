using Grpc.Core;
using Grpc.Core.Interceptors;

namespace GrpcFrames.Server.Sharing;

/// <summary>
/// Runs every unary call as a job, so that a new RPC is heavy until it is shown not to be. <c>TransformPoints</c> decides
/// for itself, as streams do for each message.
/// </summary>
internal sealed class HeavyCallInterceptor : Interceptor
{
    public override Task<TResponse> UnaryServerHandler<TRequest, TResponse>(
        TRequest request, ServerCallContext context, UnaryServerMethod<TRequest, TResponse> continuation) =>
        context.Share() is CallShare { Kind: CallKind.Lookup or CallKind.Stations } share
            ? share.RunAsync(() => continuation(request, context), context.CancellationToken)
            : continuation(request, context);
}
