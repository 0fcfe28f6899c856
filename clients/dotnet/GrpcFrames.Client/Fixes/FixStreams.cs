using System.Runtime.CompilerServices;
using Grpc.Core;
using GrpcFrames.V1;

namespace GrpcFrames.Client;

/// <summary>Fix streams that outlive their connection: each fix is answered once, in order, across any number of server restarts.</summary>
public static class FixStreams
{
    /// <summary>Transforms fixes as they come, and pairs each with its answer. A fix must not be changed until it is answered.</summary>
    /// <exception cref="RpcException">The settings were refused, or the server stayed out of reach for too long.</exception>
    public static IAsyncEnumerable<(Fix Fix, TransformedFix Result)> TransformFixesAsync(
        this TransformService.TransformServiceClient client,
        TransformSettings settings,
        IAsyncEnumerable<Fix> fixes,
        FixStreamOptions? options = null,
        CancellationToken cancellationToken = default) =>
        client.TransformRecordsAsync(settings, fixes, fix => fix, options, cancellationToken);

    /// <summary>The same for the caller's own records, each of which <paramref name="toFix"/> turns into a fix whenever it is sent.</summary>
    /// <exception cref="RpcException">The settings were refused, or the server stayed out of reach for too long.</exception>
    public static async IAsyncEnumerable<(T Record, TransformedFix Result)> TransformRecordsAsync<T>(
        this TransformService.TransformServiceClient client,
        TransformSettings settings,
        IAsyncEnumerable<T> records,
        Func<T, Fix> toFix,
        FixStreamOptions? options = null,
        [EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        options ??= new();
        ArgumentOutOfRangeException.ThrowIfLessThan(options.BufferSize, 1);
        await using var backlog = new Backlog<T>(records, options, cancellationToken);
        var outage = new Outage(options);
        while (true)
        {
            Status loss;
            await using (var call = new FixCall<T>(client, new() { Settings = settings, LeverArm = options.LeverArm }, backlog, toFix, cancellationToken))
            {
                while (await call.MoveNextAsync().ConfigureAwait(false))
                {
                    outage.End();
                    yield return (backlog.TakeAnswered(call.Current.Sequence), call.Current.Result);
                }

                if (call.Loss is null && backlog.IsFinished)
                {
                    break;
                }

                loss = call.Loss ?? new(StatusCode.Unavailable, "The server ended the stream.");
            }

            await outage.WaitAsync(loss, cancellationToken).ConfigureAwait(false);
        }

        // If the input failed, every fix before the failure has now been answered.
        await backlog.Input.ConfigureAwait(false);
    }
}
