using System.Runtime.CompilerServices;
using Grpc.Core;
using GrpcFrames.V1;

namespace GrpcFrames.Client;

/// <summary>Makes batches of points from columns of equal length, transforms them, and reads the answers.</summary>
public static class PointBatches
{
    private const int PartSize = 10_000, PartsInFlight = 4;

    /// <summary>Copies latitudes and longitudes into a batch. Heights and epochs may be left empty.</summary>
    public static Points Geodetic(ReadOnlySpan<double> latitudeDeg, ReadOnlySpan<double> longitudeDeg, ReadOnlySpan<double> heightM = default, ReadOnlySpan<double> epochYear = default) =>
        new Points { Geodetic = new() }.Filled(latitudeDeg, longitudeDeg, heightM, epochYear);

    /// <summary>Copies Earth-centred coordinates into a batch. Epochs may be left empty.</summary>
    public static Points Geocentric(ReadOnlySpan<double> xM, ReadOnlySpan<double> yM, ReadOnlySpan<double> zM, ReadOnlySpan<double> epochYear = default) =>
        new Points { Geocentric = new() }.Filled(xM, yM, zM, epochYear);

    /// <summary>Copies map coordinates, in their system's own unit, into a batch. Heights and epochs may be left empty.</summary>
    public static Points Projected(ReadOnlySpan<double> easting, ReadOnlySpan<double> northing, ReadOnlySpan<double> heightM = default, ReadOnlySpan<double> epochYear = default) =>
        new Points { Projected = new() }.Filled(easting, northing, heightM, epochYear);

    /// <summary>Transforms any number of points. A large batch goes in parts, several at a time, and comes back whole.</summary>
    /// <exception cref="RpcException">The request was refused, or the server is out of reach.</exception>
    /// <exception cref="ArgumentException">The columns of a large batch differ in length.</exception>
    public static async Task<TransformedPoints> TransformAsync(
        this TransformService.TransformServiceClient client, TransformSettings settings, Points points, CancellationToken cancellationToken = default)
    {
        var count = points.Count();
        if (count <= PartSize)
        {
            return (await Send(points).ConfigureAwait(false)).Result;
        }

        var (answer, inFlight) = (new JoinedAnswer(count), new Queue<AsyncUnaryCall<TransformPointsResponse>>());
        try
        {
            for (var start = 0; start < count || inFlight.Count > 0;)
            {
                if (start < count && inFlight.Count < PartsInFlight)
                {
                    var length = Math.Min(PartSize, count - start);
                    inFlight.Enqueue(Send(points.Rows(start, length)));
                    start += length;
                }
                else
                {
                    answer.Append((await inFlight.Dequeue().ConfigureAwait(false)).Result);
                }
            }

            return answer.Take();
        }
        finally
        {
            inFlight.ToList().ForEach(call => call.Dispose());
        }

        // Each part is a unary call, and so has the retries and the deadline of one.
        AsyncUnaryCall<TransformPointsResponse> Send(Points part) =>
            client.TransformPointsAsync(new() { Settings = settings, Points = part }, cancellationToken: cancellationToken);
    }

    /// <summary>
    /// Transforms batches as they come, in one call, and gives their answers in order. If the server is busy, the call is
    /// made again with the batches that have no answer yet, so a batch must not be changed until it is answered.
    /// <paramref name="onBusy"/> is told of each wait.
    /// </summary>
    /// <exception cref="RpcException">The settings or a batch were refused, the server stayed busy, or it is out of reach.</exception>
    public static async IAsyncEnumerable<TransformedPoints> TransformPointBatchesAsync(
        this TransformService.TransformServiceClient client,
        TransformSettings settings,
        IAsyncEnumerable<Points> batches,
        Action<TimeSpan>? onBusy = null,
        [EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        var stream = new PointStream(client, settings);
        await foreach (var answer in stream.RunAsync(batches, onBusy, cancellationToken).ConfigureAwait(false))
        {
            yield return answer;
        }
    }

    /// <summary>Whether a point or fix was served. A failed point is NaN, and a failed fix has no position.</summary>
    public static bool IsOk(this Outcome outcome) => outcome.Status == PointStatus.Ok;

    /// <summary>What became of one point.</summary>
    public static Outcome OutcomeAt(this TransformedPoints result, int index)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, result.Points.Count());
        return result.Outcomes[result.OutcomeIndexes.Count == 0 ? 0 : (int)result.OutcomeIndexes[index]];
    }

    /// <summary>How many points failed.</summary>
    public static int CountFailed(this TransformedPoints result) =>
        result.Outcomes.All(IsOk) ? 0 : Enumerable.Range(0, result.Points.Count()).Count(index => !result.OutcomeAt(index).IsOk());
}
