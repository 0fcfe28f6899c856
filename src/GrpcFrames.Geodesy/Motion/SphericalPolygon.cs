using GrpcFrames.Geodesy.Space;

namespace GrpcFrames.Geodesy.Motion;

/// <summary>
/// Less than half of a sphere, bounded by great-circle arcs. Its rings may run either way, cross 180° or go round a
/// pole, and a ring inside another is a hole.
/// </summary>
public sealed class SphericalPolygon
{
    private readonly Vector3d[][] _rings;
    private readonly Vector3d _centre;
    private readonly double _leastCosine;

    public SphericalPolygon(IEnumerable<IEnumerable<GeodeticPosition>> rings)
    {
        _rings = [.. rings.Select(ring => ring.Select(DirectionOf).ToArray())];
        var corners = _rings.SelectMany(ring => ring).ToList();
        _centre = corners.Aggregate((a, b) => a + b);

        // A cap that holds every corner holds the arcs between them only if it is less than a hemisphere.
        var least = corners.Min(_centre.Dot);
        _leastCosine = least > 0 ? least : double.NegativeInfinity;
    }

    internal static Vector3d DirectionOf(GeodeticPosition place) => place.ToEastNorthUp().Row2;

    internal bool Holds(Vector3d direction) =>
        direction.Dot(_centre) >= _leastCosine && _rings.Count(ring => Encloses(ring, direction)) % 2 == 1;

    /// <summary>
    /// The triangles that join each edge to the point's antipode cover the side of the ring that lacks the point.
    /// Their signed areas (Van Oosterom and Strackee 1983) pass a hemisphere just when the point is on the smaller side.
    /// </summary>
    private static bool Encloses(Vector3d[] ring, Vector3d point)
    {
        var area = 0.0;
        var from = ring[^1] - point;
        foreach (var corner in ring)
        {
            var to = corner - point;
            area += 2 * Math.Atan2(point.Dot(from.Cross(to)), from.Dot(to));
            from = to;
        }

        return Math.Abs(area) > 2 * Math.PI;
    }
}
