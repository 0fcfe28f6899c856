using GrpcFrames.Geodesy.Space;

namespace GrpcFrames.Geodesy.Motion;

/// <summary>Which plate a place is on, and whether it lies in a zone where no rigid plate applies.</summary>
public sealed record PlateOutlines(
    IReadOnlyList<(Plate Plate, SphericalPolygon Outline)> Plates, IReadOnlyList<(string Name, SphericalPolygon Outline)> DeformingZones)
{
    public Plate? PlateAt(GeodeticPosition place) => Find(Plates, place);

    /// <summary>The zone's name, or null outside all of them.</summary>
    public string? DeformingZoneAt(GeodeticPosition place) => Find(DeformingZones, place);

    private static T? Find<T>(IReadOnlyList<(T Label, SphericalPolygon Outline)> regions, GeodeticPosition place)
        where T : class
    {
        // Off by some millimetres, so that a pole or a point of the 180° meridian is on one side of the cuts drawn there.
        var direction = SphericalPolygon.DirectionOf(place) + new Vector3d(1.1e-9, 0.7e-9, 0.3e-9);
        direction /= direction.Length;
        return regions.FirstOrDefault(region => region.Outline.Holds(direction)).Label;
    }
}
