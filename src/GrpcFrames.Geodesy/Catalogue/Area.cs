using GrpcFrames.Geodesy.Space;
using GrpcFrames.Geodesy.Units;

namespace GrpcFrames.Geodesy.Catalogue;

/// <summary>A part of the Earth: the union of some boxes.</summary>
public sealed class Area
{
    // The boxes, cut at 180° so that each is a plain pair of intervals.
    private readonly Box[] _parts;

    public Area(string name, IReadOnlyList<Box> boxes)
    {
        Name = name;
        Boxes = boxes;
        var parts = new List<Box>(boxes.Count);
        foreach (var box in boxes)
        {
            parts.Add(box.West <= box.East ? box : box with { East = 180 });
            if (box.West > box.East)
            {
                parts.Add(box with { West = -180 });
            }

            IsWorld |= box == Box.World;
        }

        _parts = [.. parts];
        foreach (var box in _parts)
        {
            Size += (box.East - box.West) * (double.SinPi(box.North / 180) - double.SinPi(box.South / 180));
        }
    }

    public static Area World { get; } = new("World", [Box.World]);

    public string Name { get; }

    public IReadOnlyList<Box> Boxes { get; }

    public bool IsWorld { get; }

    public bool IsEmpty => _parts.Length == 0;

    /// <summary>In proportion to the surface that the boxes cover.</summary>
    internal double Size { get; }

    /// <summary>The codes of the catalogue's areas that it joins. Empty for any other area.</summary>
    internal IReadOnlyList<string> Codes { get; init; } = [];

    /// <summary>The part that it is meant for, if that is provinces which the map of countries does not tell apart.</summary>
    internal Area? HomeRegion { get; init; }

    internal Homeland Homeland => field ??= IsWorld ? Homeland.Everywhere : Homeland.Of(Codes, HomeRegion ?? World);

    /// <summary>The boxes, cut at 180°.</summary>
    internal IReadOnlyList<Box> Parts => _parts;

    /// <summary>The longitude must lie within ±180°.</summary>
    public bool Holds(double latitude, double longitude) => Covers(new(latitude, latitude), new(longitude, longitude));

    /// <summary>Whether one box holds the whole range. The world holds even a point with no latitude.</summary>
    internal bool Covers(Interval latitudes, Interval longitudes)
    {
        if (IsWorld)
        {
            return true;
        }

        foreach (ref readonly var box in _parts.AsSpan())
        {
            if (latitudes.IsWithin(box.Latitudes) && longitudes.IsWithin(box.Longitudes))
            {
                return true;
            }
        }

        return false;
    }

    internal bool Touches(Interval latitudes, Interval longitudes)
    {
        foreach (ref readonly var box in _parts.AsSpan())
        {
            if (latitudes.Touches(box.Latitudes) && longitudes.Touches(box.Longitudes))
            {
                return true;
            }
        }

        return IsWorld;
    }

    internal bool Touches(Area other)
    {
        foreach (var box in other._parts)
        {
            if (Touches(box.Latitudes, box.Longitudes))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>True only if it is so; a box that only several of the other's cover together counts as outside.</summary>
    internal bool IsWithin(Area other)
    {
        foreach (var box in _parts)
        {
            if (!other.Covers(box.Latitudes, box.Longitudes))
            {
                return false;
            }
        }

        return true;
    }

    internal Area Intersect(Area other)
    {
        if (IsWithin(other))
        {
            return this;
        }

        if (other.IsWithin(this))
        {
            return other;
        }

        var shared = new List<Box>();
        foreach (var a in _parts)
        {
            foreach (var b in other._parts)
            {
                var box = new Box(
                    Math.Max(a.South, b.South), Math.Min(a.North, b.North), Math.Max(a.West, b.West), Math.Min(a.East, b.East));
                if (box.South < box.North && box.West < box.East)
                {
                    shared.Add(box);
                }
            }
        }

        return new(Size <= other.Size ? Name : other.Name, shared);
    }

    /// <summary>With a margin of so many degrees of latitude and of longitude on every side.</summary>
    internal Area Widened(double degrees) => IsWorld ? this : new(Name, Array.ConvertAll(_parts, box => box.Widened(degrees)));

    /// <summary>The chord in metres to about the nearest point of the area: good enough to rank areas by.</summary>
    internal double DistanceTo(double latitude, double longitude)
    {
        var place = new GeodeticPosition(latitude, longitude, 0);
        return IsEmpty ? double.PositiveInfinity : _parts.Min(box => Chord(place, NearestIn(box, place)));
    }

    /// <summary>The place itself if the area holds it, or else about the nearest point of the area's edge.</summary>
    internal GeodeticPosition NearestTo(GeodeticPosition place) =>
        _parts.Select(box => NearestIn(box, place)).MinBy(nearest => Chord(place, nearest));

    private static GeodeticPosition NearestIn(Box box, GeodeticPosition place)
    {
        var middle = (box.West + box.East) / 2;
        var longitude = middle + Math.IEEERemainder(place.LongitudeDegrees - middle, 360);
        return new(Math.Clamp(place.LatitudeDegrees, box.South, box.North), Math.Clamp(longitude, box.West, box.East), 0);
    }

    private static double Chord(GeodeticPosition a, GeodeticPosition b) =>
        Ellipsoid.Grs80.ToGeocentric(a).DistanceTo(Ellipsoid.Grs80.ToGeocentric(b));
}
