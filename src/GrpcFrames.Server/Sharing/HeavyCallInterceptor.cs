using Google.Protobuf;
using Grpc.Core;
using Grpc.Core.Interceptors;

namespace GrpcFrames.Server.Sharing;

/// <summary>
/// Runs every unary call as a job, so that a new RPC is heavy until it is shown not to be, and charges it for its answer.
/// <c>TransformPoints</c> decides for itself what is heavy, as streams do for each message.
/// </summary>
internal sealed class HeavyCallInterceptor : Interceptor
{
    public override Task<TResponse> UnaryServerHandler<TRequest, TResponse>(
        TRequest request, ServerCallContext context, UnaryServerMethod<TRequest, TResponse> continuation)
    {
        if (context.Share() is not CallShare { Kind: not CallKind.Probe } share)
        {
            return continuation(request, context);
        }

        return share.Kind == CallKind.Points ? AnswerAsync() : share.RunAsync(AnswerAsync, context.CancellationToken);

        async Task<TResponse> AnswerAsync()
        {
            var answer = await continuation(request, context);
            share.Memory.CoverAnswer(((IMessage)answer).CalculateSize());
            return answer;
        }
    }
}
