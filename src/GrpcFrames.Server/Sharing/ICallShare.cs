using Grpc.Core;
using GrpcFrames.Geodesy.Plans;

namespace GrpcFrames.Server.Sharing;

/// <summary>A service's way to the memory and processors that its call shares with others.</summary>
internal interface ICallShare
{
    /// <summary>Whether a few milliseconds on the request's thread would hold nobody up.</summary>
    bool IsServerQuiet { get; }

    /// <summary>Runs heavy work in the caller's turn, on a thread that has the call's allowance.</summary>
    /// <param name="work">Must itself watch the token, or draw on the allowance, so that a cancelled call stops computing.</param>
    Task<T> RunAsync<T>(Func<Task<T>> work, CancellationToken cancellation);

    /// <summary>Waits for the memory that the answer to the present message will take.</summary>
    ValueTask DrawAsync(long bytes);

    /// <summary>Waits for memory that the call holds until it ends.</summary>
    ValueTask KeepAsync(long bytes);

    /// <summary>Counts a stream's one plan against the server's memory until the call ends.</summary>
    void Hold(Plan plan);

    /// <summary>Awaits a write that the caller is slow to read, during which it may send a whole window of requests.</summary>
    Task AwaitReaderAsync(Task write);
}

internal static class CallShares
{
    /// <summary>A server within a command's own process has one caller, and nothing to share.</summary>
    public static ICallShare Alone { get; } = new Unshared();

    public static ICallShare Share(this ServerCallContext context) =>
        (ICallShare?)context.GetHttpContext().Features.Get<CallShare>() ?? Alone;

    /// <param name="isLight">The work takes about a millisecond at most, and is done at once on the request's thread.</param>
    public static ValueTask<T> ComputeAsync<T>(this ICallShare share, bool isLight, Func<T> work, CancellationToken cancellation) =>
        isLight ? new(work()) : new(share.RunAsync(() => Task.FromResult(work()), cancellation));

    private sealed class Unshared : ICallShare
    {
        public bool IsServerQuiet => true;

        public Task<T> RunAsync<T>(Func<Task<T>> work, CancellationToken cancellation) => work();

        public ValueTask DrawAsync(long bytes) => default;

        public ValueTask KeepAsync(long bytes) => default;

        public void Hold(Plan plan)
        {
        }

        public Task AwaitReaderAsync(Task write) => write;
    }
}
