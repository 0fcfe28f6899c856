using Grpc.Core;
using GrpcFrames.Client;

namespace GrpcFrames.Cli.Shell;

/// <summary>Waits for a busy server before an upload is begun again, as the client does before it repeats a unary call.</summary>
internal sealed class BusyServer(Invocation run)
{
    private static readonly int MaxRetries = new GrpcFramesClientOptions().Retries;

    private int _retries;

    /// <summary>Whether the refusal says when to return, and has not come too often in a row.</summary>
    public bool MayRetry(RpcException refusal) => refusal.GetRetryAfter() is not null && _retries < MaxRetries;

    public Task WaitAsync(RpcException refusal, CancellationToken cancellation)
    {
        var wait = refusal.GetRetryAfter().GetValueOrDefault();
        SayWaiting(wait);
        return Task.Delay(wait, cancellation);
    }

    /// <summary>Counts a wait, and tells of the first.</summary>
    public void SayWaiting(TimeSpan wait)
    {
        if (++_retries == 1 && run.Terminal.IsWatched)
        {
            run.Say($"The server is busy. Waiting {wait.TotalSeconds:0.#} s to try again.");
        }
    }
}
