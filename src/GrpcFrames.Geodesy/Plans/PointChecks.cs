using GrpcFrames.Geodesy.Steps;
using GrpcFrames.Geodesy.Systems;
using GrpcFrames.Geodesy.Units;

namespace GrpcFrames.Geodesy.Plans;

/// <summary>Fails the points whose numbers cannot be coordinates. An ordinary tile passes on its extent alone.</summary>
internal static class PointChecks
{
    public static readonly Interval Heights = new(-100_000, 500_000_000);

    private static readonly Interval Latitudes = new(-90, 90), Longitudes = new(-360, 360), Lengths = new(-1e12, 1e12);
    private static readonly Interval Years = new(Epoch.EarliestYear, Epoch.LatestYear);

    /// <returns>The extent of columns A and B and of the epochs, if every point is valid and all or none have an epoch.</returns>
    public static Extent? Apply(Workspace work, CoordinateForm form)
    {
        var tile = work.Points;
        tile.Pad();
        var (first, second) = form == CoordinateForm.Geodetic ? (Latitudes, Longitudes) : (Lengths, Lengths);
        var third = form == CoordinateForm.Geocentric ? Lengths : Heights;
        var extent = new Extent(TileExtent.Of(tile, tile.A), TileExtent.Of(tile, tile.B), TileExtent.Of(tile, tile.Epochs));
        if (extent.Latitudes.IsWithin(first) && extent.Longitudes.IsWithin(second) && TileExtent.Of(tile, tile.C).IsWithin(third)
            && (extent.Years.IsWithin(Years) || !tile.Epochs.ContainsAnyExcept(double.NaN)))
        {
            return extent;
        }

        for (var i = 0; i < tile.Count; i++)
        {
            var status = !double.IsFinite(tile.A[i]) || !double.IsFinite(tile.B[i]) || !double.IsFinite(tile.C[i]) ? PointStatus.InvalidCoordinate
                : !first.Holds(tile.A[i]) ? form == CoordinateForm.Geodetic ? PointStatus.InvalidLatitude : PointStatus.InvalidCoordinate
                : !second.Holds(tile.B[i]) ? form == CoordinateForm.Geodetic ? PointStatus.InvalidLongitude : PointStatus.InvalidCoordinate
                : !third.Holds(tile.C[i]) ? form == CoordinateForm.Geocentric ? PointStatus.InvalidCoordinate : PointStatus.InvalidHeight
                : !Years.Holds(tile.Epochs[i]) && !double.IsNaN(tile.Epochs[i]) ? PointStatus.InvalidEpoch
                : PointStatus.Ok;
            if (status != PointStatus.Ok)
            {
                work.Verdicts.Fail(i, status);
            }
        }

        return null;
    }
}
