using GrpcFrames.Geodesy.Plans;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Space;
using GrpcFrames.Geodesy.Systems;

namespace GrpcFrames.Estimation.Stations;

/// <summary>The projected system in which a table gives its stations.</summary>
public sealed class MapGrid
{
    private const string OutsideZone = "OUTSIDE_ZONE";

    private readonly Plan _toFrame;

    private MapGrid(Plan toFrame) => _toFrame = toFrame;

    public CoordinateSystem System => _toFrame.Source;

    /// <summary>Null if the text names a frame, known or new, and no projected system.</summary>
    /// <exception cref="RefusalException">The system cannot be taken back to a frame of the catalogue.</exception>
    public static MapGrid? Named(string crs, Transformer transformer)
    {
        if (crs.Length == 0 || transformer.Catalogue.FindFrame(crs) is not null)
        {
            return null;
        }

        if (TryRead(crs, transformer) is not { Form: CoordinateForm.Projected } system)
        {
            return null;
        }

        if (system.HasOwnFrame)
        {
            throw Reason.InvalidRequest.Because(
                $"The datum of {system.Name} is not in the catalogue. Create its frame, and name that in the definition.");
        }

        return new(transformer.Resolve(new(crs, system.Frame.Id)));
    }

    /// <param name="height">In the system's own unit and direction. If null, the point lies on the ellipsoid.</param>
    /// <exception cref="RefusalException">The system does not serve the point.</exception>
    public (Vector3d Position, bool IsOutsideZone) ToGeocentric(double first, double second, double? height, double? year)
    {
        var heightMetres = height * (System.Vertical?.MetresUpPerUnit ?? 1);
        var result = _toFrame.Apply(new Point(CoordinateForm.Projected, first, second, heightMetres) { EpochYear = year });
        if (result.Outcome.Status != PointStatus.Ok)
        {
            throw Reason.InvalidRequest.Because(result.Outcome.Message);
        }

        var position = System.Frame.Ellipsoid.ToGeocentric(new(result.Point.A, result.Point.B, result.Point.C ?? 0));
        return (position, result.Outcome.Notes.Any(note => note.Code == OutsideZone));
    }

    public Note NoteOutsideZone(int stations) => new(
        OutsideZone, $"Stations outside the zone of {System.Name}: {stations}. Check the system, and the order of the axes.");

    private static CoordinateSystem? TryRead(string crs, Transformer transformer)
    {
        try
        {
            return new CoordinateSystemReader(transformer.Catalogue).Read(crs);
        }
        catch (RefusalException)
        {
            // It may be the name of a frame that is yet to be created.
            return null;
        }
    }
}
