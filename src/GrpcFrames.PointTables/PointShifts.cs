using Grpc.Core;
using GrpcFrames.Formats.Screens;
using GrpcFrames.V1;

namespace GrpcFrames.PointTables;

/// <summary>Where a point was, with its longitude from Greenwich, and how far it has moved. NaN where it failed.</summary>
internal readonly record struct PointShift((double Latitude, double Longitude) Start, double Metres);

/// <summary>
/// Finds how far each point's latitude and longitude have moved. Where a point is sent or answered in another form, the
/// service gives those.
/// </summary>
/// <param name="transform">Calls TransformPoints.</param>
internal sealed class PointShifts(
    Func<TransformSettings, V1.Points, Task<TransformedPoints>> transform,
    TransformSettings settings,
    CoordinateSystem source,
    CoordinateSystem target)
{
    /// <returns>Null if a frame has no name by which to ask for its places.</returns>
    public async Task<PointShift[]?> OfAsync(PointGroup sent, TransformedPoints answer)
    {
        var before = sent.Points.Geodetic ?? await PlacesAsync(sent.Points, source.Frame, isAlongRoute: false);
        var after = answer.Points.Geodetic ?? await PlacesAsync(sent.Points, target.Frame, isAlongRoute: true);
        if (before is null || after is null)
        {
            return null;
        }

        return [.. Enumerable.Range(0, sent.Count).Select(i =>
        {
            var start = (before.LatitudeDeg[i], before.LongitudeDeg[i] + source.Frame.PrimeMeridianDeg);
            var end = (after.LatitudeDeg[i], after.LongitudeDeg[i] + target.Frame.PrimeMeridianDeg);
            return new PointShift(start, AnswerRow.ShiftBetween(start, end));
        })];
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
            return (await transform(asked, points)).Points.Geodetic;
        }
        catch (RpcException refusal)
            when (refusal.StatusCode is StatusCode.NotFound or StatusCode.InvalidArgument or StatusCode.FailedPrecondition)
        {
            return null;
        }
    }
}
