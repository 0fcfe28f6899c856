using Grpc.Core;
using GrpcFrames.Client;
using GrpcFrames.Formats.Screens;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Points;

/// <summary>
/// Finds how far each point's latitude and longitude have moved. Where a point is sent or answered in another form, the
/// service gives those.
/// </summary>
internal sealed class PointShifts(
    GrpcFramesClient client, TransformSettings settings, CoordinateSystem source, CoordinateSystem target, CancellationToken stop)
{
    /// <returns>Metres, or NaN for a point that failed. Null if a frame has no name by which to ask for its places.</returns>
    public async Task<double[]?> OfAsync(PointGroup sent, TransformedPoints answer)
    {
        var before = sent.Points.Geodetic ?? await PlacesAsync(sent.Points, source.Frame, isAlongRoute: false);
        var after = answer.Points.Geodetic ?? await PlacesAsync(sent.Points, target.Frame, isAlongRoute: true);
        if (before is null || after is null)
        {
            return null;
        }

        return [.. Enumerable.Range(0, sent.Count).Select(i => AnswerRow.ShiftBetween(
            (before.LatitudeDeg[i], before.LongitudeDeg[i] + source.Frame.PrimeMeridianDeg),
            (after.LatitudeDeg[i], after.LongitudeDeg[i] + target.Frame.PrimeMeridianDeg)))];
    }

    private async Task<GeodeticColumns?> PlacesAsync(V1.Points points, Frame frame, bool isAlongRoute)
    {
        var asked = isAlongRoute ? settings.Clone() : new() { SourceCrs = settings.SourceCrs, AllowOutsideArea = true };
        asked.TargetCrs = frame.Id;
        asked.OutputForm = CoordinateForm.Geodetic;
        asked.WantProjectionFactors = false;
        if (settings.HasEpochYear)
        {
            asked.EpochYear = settings.EpochYear;
        }

        try
        {
            var response = await client.Transforms.TransformPointsAsync(
                new() { Settings = asked, Points = points }, cancellationToken: stop);
            return response.Result.Points.Geodetic;
        }
        catch (RpcException refusal)
            when (refusal.StatusCode is StatusCode.NotFound or StatusCode.InvalidArgument or StatusCode.FailedPrecondition)
        {
            return null;
        }
    }
}
