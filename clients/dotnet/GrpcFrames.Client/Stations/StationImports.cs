using Google.Protobuf;
using Grpc.Core;
using GrpcFrames.V1;

namespace GrpcFrames.Client;

/// <summary>Uploads files of stations.</summary>
public static class StationImports
{
    private const int UploadBytes = 1 << 20;

    /// <summary>Stores a station table, SINEX or SSC file, joined by any files of post-seismic terms and the like that follow it.</summary>
    /// <exception cref="RpcException">The set was refused, or the server is out of reach.</exception>
    /// <exception cref="IOException">A file cannot be read. Nothing is stored.</exception>
    public static async Task<StationSetSummary> ImportStationsAsync(
        this StationService.StationServiceClient client, ImportSettings settings, IEnumerable<string> paths, CancellationToken cancellationToken = default)
    {
        using var call = client.ImportStationSet(cancellationToken: cancellationToken);
        await call.RequestStream.WriteAsync(new() { Settings = settings }, CancellationToken.None).ConfigureAwait(false);
        var buffer = new byte[UploadBytes];
        foreach (var path in paths)
        {
            using var file = File.OpenRead(path);
            await call.RequestStream.WriteAsync(new() { File = new() { Name = Path.GetFileName(path) } }, CancellationToken.None).ConfigureAwait(false);
            while (await file.ReadAsync(buffer, cancellationToken).ConfigureAwait(false) is > 0 and var length)
            {
                await call.RequestStream.WriteAsync(new() { MoreContent = ByteString.CopyFrom(buffer, 0, length) }, CancellationToken.None).ConfigureAwait(false);
            }
        }

        await call.RequestStream.CompleteAsync().ConfigureAwait(false);
        return (await call.ConfigureAwait(false)).Summary;
    }
}
