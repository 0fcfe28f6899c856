using System.Runtime.CompilerServices;
using GrpcFrames.Geodesy.Units;

namespace GrpcFrames.Geodesy.Countries;

/// <summary>The territory of each place on Earth, after Natural Earth. Angles are in degrees. See docs/countries.md.</summary>
public sealed class CountryMap
{
    // 5.6 km of latitude: half a millimetre at the scale of Natural Earth, 1:10 million.
    private const double OutlineErrorDegrees = 0.05;

    private readonly QuadtreeRaster _territories = new("territories.quadtrees");

    private CountryMap()
    {
    }

    public static CountryMap BuiltIn { get; } = new();

    /// <summary>
    /// The territory that holds a point, or at sea the one with the nearest coast within 200 nautical miles.
    /// NaN, and anything beyond ±90° or ±180°, is on the high seas.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Territory At(double latitude, double longitude) =>
        IsOnEarth(latitude, longitude) ? new(_territories.At(latitude, longitude)) : Territory.HighSeas;

    /// <summary>True only if the set has the territory of every point in a box. False for a box with a NaN.</summary>
    internal bool IsAllWithin(Interval latitudes, Interval longitudes, TerritorySet set) =>
        IsBoxOnEarth(latitudes, longitudes) && _territories.AllAre(latitudes, longitudes, set, members: true);

    /// <summary>True only if the set has the territory of no point in a box. False for a box with a NaN.</summary>
    internal bool IsAllOutside(Interval latitudes, Interval longitudes, TerritorySet set) =>
        IsBoxOnEarth(latitudes, longitudes) && _territories.AllAre(latitudes, longitudes, set, members: false);

    /// <summary>Whether a point is in one of the territories, or so near that the outlines cannot tell.</summary>
    internal bool IsInOrNear(double latitude, double longitude, TerritorySet set)
    {
        if (!IsOnEarth(latitude, longitude))
        {
            return set.Contains(Territory.HighSeas);
        }

        return !_territories.AllAre(Around(latitude, 90), Around(longitude, 180), set, members: false);
    }

    private static Interval Around(double angle, double limit) =>
        new(Math.Max(angle - OutlineErrorDegrees, -limit), Math.Min(angle + OutlineErrorDegrees, limit));

    private static bool IsBoxOnEarth(Interval latitudes, Interval longitudes) =>
        latitudes.Min <= latitudes.Max
        && longitudes.Min <= longitudes.Max
        && IsOnEarth(latitudes.Min, longitudes.Min)
        && IsOnEarth(latitudes.Max, longitudes.Max);

    private static bool IsOnEarth(double latitude, double longitude) =>
        Math.Abs(latitude) <= 90 && Math.Abs(longitude) <= 180;
}
