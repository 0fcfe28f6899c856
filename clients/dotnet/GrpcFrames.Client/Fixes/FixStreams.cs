using System.Runtime.CompilerServices;
using Google.Protobuf;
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
        await using var backlog = new Backlog<T>(records, options, cancellationToken);
        var stream = new TypedFixStream<T>(client, new() { Settings = settings, LeverArm = options.LeverArm }, backlog, toFix);
        await foreach (var answer in stream.RunAsync(options, backlog.Input, cancellationToken).ConfigureAwait(false))
        {
            yield return answer;
        }
    }

    /// <summary>Reads NMEA 0183 from a file, socket or serial port, and gives each measured fix as soon as it is complete.</summary>
    /// <exception cref="RpcException">The settings were refused, or the server stayed out of reach for too long.</exception>
    public static async IAsyncEnumerable<StreamNmeaResponse> TransformNmeaAsync(
        this TransformService.TransformServiceClient client,
        TransformSettings settings,
        Stream feed,
        NmeaSettings? nmeaSettings = null,
        FixStreamOptions? options = null,
        [EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        options ??= new();
        await using var backlog = new Backlog<ByteString>(PiecesOf(feed, CancellationToken.None), options, cancellationToken);
        var stream = new NmeaFeedStream(client, new() { Settings = settings, NmeaSettings = nmeaSettings, LeverArm = options.LeverArm }, backlog);
        await foreach (var answer in stream.RunAsync(options, backlog.Input, cancellationToken).ConfigureAwait(false))
        {
            yield return answer;
        }
    }

    private static async IAsyncEnumerable<ByteString> PiecesOf(Stream feed, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        var buffer = new byte[NmeaFeedStream.PieceBytes];
        while (await feed.ReadAsync(buffer, cancellationToken).ConfigureAwait(false) is > 0 and var length)
        {
            yield return ByteString.CopyFrom(buffer, 0, length);
        }
    }
}
