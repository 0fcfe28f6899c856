using System.Runtime.CompilerServices;
using Grpc.Core;

namespace GrpcFrames.Client;

/// <summary>A two-way stream that is carried on by a new call whenever the connection is lost.</summary>
internal abstract class ResumingStream<TRequest, TResponse, TAnswer>
{
    /// <summary>Whether the input has ended, and nothing that was sent still lacks its answer.</summary>
    protected abstract bool IsFinished { get; }

    /// <summary>Whether every answer that has arrived has been taken.</summary>
    protected bool IsAwaitingAnswer { get; private set; }

    public async IAsyncEnumerable<TAnswer> RunAsync(FixStreamOptions options, Task input, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        var outage = new Outage(options);
        while (true)
        {
            Status loss;
            TimeSpan retryAfter;
            await using (var call = new StreamCall<TRequest, TResponse>(Open, SendAsync, options.RetryWhenBusy, cancellationToken))
            {
                if (await call.IsAcceptedAsync().ConfigureAwait(false))
                {
                    outage.End();
                }

                while (await NextAsync(call).ConfigureAwait(false))
                {
                    yield return Take(call.Current);
                }

                if (call.Loss is null && IsFinished)
                {
                    if (call.Trailers.GetValue("grpcframes-skipped") is { } counts)
                    {
                        options.OnSkipped?.Invoke(ParseCounts(counts));
                    }

                    break;
                }

                loss = call.Loss ?? new(StatusCode.Unavailable, "The server ended the stream.");
                retryAfter = call.RetryAfter;
            }

            await outage.WaitAsync(loss, retryAfter, cancellationToken).ConfigureAwait(false);
        }

        // If the input failed, every fix before the failure has now been answered.
        await input.ConfigureAwait(false);
    }

    protected abstract AsyncDuplexStreamingCall<TRequest, TResponse> Open(CancellationToken cancellationToken);

    /// <summary>Sends the settings, what an earlier call left unanswered, and the rest of the input. No answer is taken before its first wait.</summary>
    protected abstract Task SendAsync(StreamCall<TRequest, TResponse> call, CancellationToken cancellationToken);

    protected abstract TAnswer Take(TResponse response);

    /// <summary>Reads "bad_checksum=2,void=1".</summary>
    private static Dictionary<string, long> ParseCounts(string trailer) => trailer
        .Split(',', StringSplitOptions.RemoveEmptyEntries)
        .Select(count => count.Split('='))
        .ToDictionary(pair => pair[0], pair => long.Parse(pair[1]));

    private async ValueTask<bool> NextAsync(StreamCall<TRequest, TResponse> call)
    {
        var next = call.MoveNextAsync();
        IsAwaitingAnswer = !next.IsCompleted;
        var hasNext = await next.ConfigureAwait(false);
        IsAwaitingAnswer = false;
        return hasNext;
    }
}
