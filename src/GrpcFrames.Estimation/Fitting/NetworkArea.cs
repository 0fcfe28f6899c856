using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Space;

namespace GrpcFrames.Estimation.Fitting;

/// <summary>Where a transformation that was fitted to some stations may be used.</summary>
internal static class NetworkArea
{
    // The margin of a regional network, and of a single station, which has no size to go by.
    private const double RegionalMarginDegrees = 1;

    // About 100 m, which is ten times the rounding of the edges.
    private const double MinMarginDegrees = 0.001;
    private const int EdgeDecimals = 4;

    // Stations that all lie poleward of this latitude ring a pole, whatever their longitudes.
    private const double PolarLatitudeDegrees = 55;

    /// <summary>
    /// The stations' box, widened on each side by half its diagonal up to a degree, or by a quarter of its size if that
    /// is more. Stations that no half of the globe's longitudes holds, and that do not just ring a pole,
    /// make it the world.
    /// </summary>
    /// <param name="isRegional">Gives the whole degree, however near together the stations are.</param>
    public static Area Around(IReadOnlyList<GeodeticPosition> stations, bool isRegional = false)
    {
        const string Name = "Around the fitted stations";
        var (east, gap) = WidestGapInLongitude(stations);
        var south = stations.Min(station => station.LatitudeDegrees);
        var north = stations.Max(station => station.LatitudeDegrees);
        var circlesTheAxis = gap < 180;
        var isPolar = south >= PolarLatitudeDegrees || north <= -PolarLatitudeDegrees;
        if (circlesTheAxis && !isPolar)
        {
            return Area.World;
        }

        var parallelScale = double.CosPi((south + north) / 360);
        var diagonal = double.Hypot(north - south, (360 - gap) * parallelScale);
        var margin = isRegional || stations.Count == 1 ? RegionalMarginDegrees : Math.Max(MinMarginDegrees, diagonal / 2);
        var decimals = margin < RegionalMarginDegrees ? EdgeDecimals : 2;
        var latitudeMargin = Margin(north - south, margin);
        south = Math.Max(-90, Math.Round(south - latitudeMargin, decimals));
        north = Math.Min(90, Math.Round(north + latitudeMargin, decimals));
        if (circlesTheAxis)
        {
            return new(Name, [north > 0 ? new(south, 90, -180, 180) : new(-90, north, -180, 180)]);
        }

        var longitudeMargin = Margin(360 - gap, margin / parallelScale);
        double Wrap(double longitude) => Math.Round(Math.IEEERemainder(longitude, 360), decimals);
        return new(Name, [new(south, north, Wrap(east + gap - longitudeMargin), Wrap(east + longitudeMargin))]);
    }

    /// <summary>The box leaves this gap out, wherever it lies. So the gap starts at the box's eastern edge.</summary>
    private static (double Start, double Width) WidestGapInLongitude(IReadOnlyList<GeodeticPosition> stations)
    {
        var longitudes = stations.Select(station => station.LongitudeDegrees).ToArray();
        Array.Sort(longitudes);
        var following = longitudes.Skip(1).Append(longitudes[0] + 360);
        return longitudes.Zip(following, (from, to) => (Start: from, Width: to - from)).MaxBy(gap => gap.Width);
    }

    private static double Margin(double spanDegrees, double ofSiteDegrees) =>
        Math.Max(Math.Min(ofSiteDegrees, RegionalMarginDegrees), spanDegrees / 4);
}
