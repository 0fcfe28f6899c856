using Grpc.Core;
using GrpcFrames.Client;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Server.Feeds;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Feeds.Records;

/// <summary>What the server says of a stream's source and target, which the output needs before its first record.</summary>
/// <param name="TargetFrame">Null if the target is more than a frame: it has a projection or a geoid.</param>
internal sealed record FeedEnds(Frame SourceFrame, string Target, Frame? TargetFrame, CoordinateForm Form)
{
    /// <summary>The code by which a DTM sentence names a frame, if there is one.</summary>
    public static string? DatumCodeOf(Frame? frame) => frame is { BuiltIn: true } ? Geodesy.Vessels.DatumCodes.Of(frame.Id, frame.EpsgCodes) : null;

    /// <exception cref="RefusalException">The target gives no latitude and longitude.</exception>
    public void RequireGeodetic(string format)
    {
        if (Form != CoordinateForm.Geodetic)
        {
            throw Reason.InvalidRequest.Because($"{format} carries latitude and longitude, which {UserText.Quote(Target)} does not give. Name its frame alone, or another format.");
        }
    }

    /// <exception cref="RefusalException">The source is not a plain frame.</exception>
    public static async Task<FeedEnds> AskAsync(GrpcFramesClient client, TransformSettings settings, CancellationToken cancellation)
    {
        var answer = await client.Transforms.TransformPointsAsync(new() { Settings = settings, Points = new() { Geodetic = new() } }, cancellationToken: cancellation);
        var source = await FindAsync(settings.SourceCrs) ?? throw NmeaMapping.SourceRefusal(settings.SourceCrs);
        var form = answer.Result.Points switch { { Geocentric: not null } => CoordinateForm.Geocentric, { Projected: not null } => CoordinateForm.Projected, _ => CoordinateForm.Geodetic };
        return new(source, settings.TargetCrs, await FindAsync(settings.TargetCrs), form);

        async Task<Frame?> FindAsync(string name)
        {
            try
            {
                return (await client.Frames.GetFrameAsync(new() { Id = name }, cancellationToken: cancellation)).Frame;
            }
            catch (RpcException failure) when (failure.StatusCode == StatusCode.NotFound)
            {
                return null;
            }
        }
    }
}
