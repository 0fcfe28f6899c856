using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Grids;

namespace GrpcFrames.Geodesy.Plans;

/// <summary>
/// Between ellipsoidal heights in a plan's source frame and heights above a geoid. A model is tabulated in a frame of
/// its own, so the points make a side trip there. Each takes the first model that covers it.
/// </summary>
internal sealed class HeightStage(IReadOnlyList<HeightStage.Option> options, bool isOfSource)
{
    public IReadOnlyList<Option> Options => options;

    /// <summary>The heights above the geoid of the workspace's points, which are left as they are.</summary>
    public void Measure(Workspace work, bool fromGeocentric, Span<double> heights)
    {
        Span<PointStatus> causes = stackalloc PointStatus[heights.Length];
        causes.Fill(PointStatus.OutsideGrid);
        heights.Fill(double.NaN);
        var verdicts = work.Verdicts.Each();
        var trip = work.Inner;
        for (var index = (sbyte)0; index < options.Count && heights.Contains(double.NaN); index++)
        {
            var (model, grid, route) = options[index];
            trip.Points.CopyFrom(work.Points);
            trip.Verdicts.Share(Verdict.Fresh);
            trip.Verdicts.FailUnserved(PointStatus.InvalidCoordinate);
            route.Apply(trip, fromGeocentric, toGeocentric: false, extent: null);
            Span<double> latitudes = trip.Points.A, longitudes = trip.Points.B;
            for (int i = 0, part = 0; i < heights.Length; i++)
            {
                if (double.IsNaN(heights[i]) && model.Area.Holds(latitudes[i], longitudes[i]))
                {
                    heights[i] = trip.Points.C[i] - grid.At(latitudes[i], longitudes[i], ref part).X;
                    verdicts[i] = isOfSource ? verdicts[i] with { SourceHeights = index } : verdicts[i] with { TargetHeights = index };
                }

                causes[i] = trip.Verdicts[i].Status is (PointStatus.EpochRequired or PointStatus.OutsideArea) and var cause ? cause : causes[i];
            }
        }

        for (var i = 0; i < heights.Length; i++)
        {
            if (double.IsNaN(heights[i]))
            {
                work.Verdicts.Fail(i, causes[i]);
            }
        }
    }

    /// <summary>Replaces the geodetic points' heights above the geoid by ellipsoidal ones.</summary>
    public void ToEllipsoidal(Workspace work)
    {
        var heights = work.Points.C;
        Span<double> given = stackalloc double[heights.Length], reached = stackalloc double[heights.Length];
        heights.CopyTo(given);

        // The side trip's scale, under 1e-4, is all that is left of the error after each round.
        for (var round = 0; round < 2; round++)
        {
            Measure(work, fromGeocentric: false, reached);
            for (var i = 0; i < heights.Length; i++)
            {
                heights[i] += given[i] - reached[i];
            }
        }
    }

    /// <param name="Route">From the plan's source frame to the model's.</param>
    internal sealed record Option(HeightModel Model, Grid Grid, RouteStage Route);
}
