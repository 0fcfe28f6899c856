using GrpcFrames.Geodesy.Countries;
using GrpcFrames.Geodesy.Units;

namespace GrpcFrames.Geodesy.Catalogue;

/// <summary>
/// The territories that an area's words name, with their waters. An area's box decides where it may serve, and its
/// homeland where it is preferred. The high seas are nobody's, so nothing is abroad there. A homeland that is only
/// part of a country is also bounded by a region.
/// </summary>
internal sealed class Homeland
{
    private readonly TerritorySet? _territories;
    private readonly Area _region;

    // It only saves time, so threads may overwrite each other's.
    private CoveredBox? _lastCovered;

    private Homeland(TerritorySet? territories, Area region)
    {
        _territories = territories;
        _region = region;
    }

    /// <summary>Of an area that names no country, such as a continent or a user's box.</summary>
    public static Homeland Everywhere { get; } = new(null, Area.World);

    public bool IsEverywhere => _territories is null;

    /// <summary>Of the union of some of the catalogue's areas.</summary>
    public static Homeland Of(IReadOnlyList<string> areaCodes, Area region)
    {
        TerritorySet? union = null;
        foreach (var code in areaCodes)
        {
            if (NamedTerritories.Of(code) is not { } named)
            {
                return Everywhere;
            }

            union = named.Union(union ?? new(Territory.HighSeas));
        }

        return union is null ? Everywhere : new(union, region);
    }

    public bool Holds(double latitude, double longitude) =>
        _territories is null
        || (_region.Holds(latitude, longitude) && _territories.Contains(CountryMap.BuiltIn.At(latitude, longitude)));

    /// <summary>Whether it holds a point, or is so near that the outlines cannot tell.</summary>
    public bool MayHold(double latitude, double longitude) =>
        _territories is null
        || (_region.Holds(latitude, longitude) && CountryMap.BuiltIn.IsInOrNear(latitude, longitude, _territories));

    /// <summary>True only if it holds every point of the box.</summary>
    public bool Covers(Interval latitudes, Interval longitudes)
    {
        if (!_region.Covers(latitudes, longitudes))
        {
            return false;
        }

        if (_territories is null
            || (_lastCovered is { } last && latitudes.IsWithin(last.Latitudes) && longitudes.IsWithin(last.Longitudes)))
        {
            return true;
        }

        // The next tile is likely to lie within the same whole degrees.
        var around = new CoveredBox(WholeDegreesAround(latitudes), WholeDegreesAround(longitudes));
        if (CountryMap.BuiltIn.IsAllWithin(around.Latitudes, around.Longitudes, _territories))
        {
            _lastCovered = around;
            return true;
        }

        return CountryMap.BuiltIn.IsAllWithin(latitudes, longitudes, _territories);
    }

    /// <summary>True only if it holds no point of the box.</summary>
    public bool Avoids(Interval latitudes, Interval longitudes) =>
        _territories is not null
        && (!_region.Touches(latitudes, longitudes) || CountryMap.BuiltIn.IsAllOutside(latitudes, longitudes, _territories));

    public bool IsWithin(Homeland other)
    {
        if (other._territories is null || ReferenceEquals(this, other))
        {
            return true;
        }

        return _territories is not null && _territories.IsSubsetOf(other._territories) && _region.IsWithin(other._region);
    }

    public Homeland Intersect(Homeland other)
    {
        if (IsWithin(other))
        {
            return this;
        }

        return other.IsWithin(this)
            ? other
            : new(_territories!.Intersect(other._territories!), _region.Intersect(other._region));
    }

    private static Interval WholeDegreesAround(Interval range) => new(Math.Floor(range.Min), Math.Ceiling(range.Max));

    private sealed record CoveredBox(Interval Latitudes, Interval Longitudes);
}
