using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Space;
using GrpcFrames.Server.Calls;

namespace GrpcFrames.Server.Catalogue;

/// <summary>The catalogue's entries as messages.</summary>
internal static class EntryMapping
{
    public static V1.Frame ToMessage(this Frame frame) => new()
    {
        Id = frame.Id,
        Name = frame.Name,
        Ellipsoid = frame.Ellipsoid.ToMessage(),
        PrimeMeridianDeg = frame.PrimeMeridian.Degrees,
        Aliases = { frame.Aliases },
        EpsgCodes = { frame.GeodeticCodes.Concat(frame.GeocentricCodes).Select(code => "EPSG:" + code) },
        Area = frame.Area.ToMessage(),
        Citation = frame.Citation,
        BuiltIn = frame.IsBuiltIn,
    };

    public static V1.Transformation ToMessage(this Transformation transformation)
    {
        V1.Transformation message = transformation.Method switch
        {
            HelmertMethod helmert => new() { Helmert = helmert.Parameters.ToMessage() },
            OffsetMethod offset => new() { Offset = new() { LatitudeDeg = offset.Latitude.Degrees, LongitudeDeg = offset.Longitude.Degrees } },
            GridMethod grid => new() { Grid = new() { Files = { grid.Files.Select(file => new V1.GridFile { Name = file.Name, Reversed = file.IsReversed }) } } },
            var membership => new() { Membership = new() { IsMeant = ((MembershipMethod)membership).IsMeant } },
        };
        (message.Id, message.Name, message.SourceFrame, message.TargetFrame) = (transformation.Id, transformation.Name, transformation.Source, transformation.Target);
        (message.Area, message.Citation, message.Caveat) = (transformation.Area.ToMessage(), transformation.Citation, transformation.Caveat);
        (message.Superseded, message.BuiltIn) = (transformation.IsSuperseded, transformation.IsBuiltIn);
        return message
            .With(transformation.AccuracyMetres, (m, metres) => m.AccuracyM = metres)
            .With(transformation.Period.FromYear.IfFinite(), (m, year) => m.ValidFromYear = year)
            .With(transformation.Period.UntilYear.IfFinite(), (m, year) => m.ValidUntilYear = year);
    }

    public static V1.Ellipsoid ToMessage(this Ellipsoid ellipsoid) =>
        new() { Name = ellipsoid.Name, SemiMajorAxisM = ellipsoid.SemiMajorAxisMetres, InverseFlattening = ellipsoid.InverseFlattening };

    /// <exception cref="RefusalException">It is not the size and shape of the Earth.</exception>
    public static Ellipsoid ToDomain(this V1.Ellipsoid message) => message is { SemiMajorAxisM: >= 6.3e6 and <= 6.45e6, InverseFlattening: 0 or (>= 150 and <= 1e6) }
        ? new(message.Name, message.SemiMajorAxisM, message.InverseFlattening)
        : throw Reason.InvalidRequest.Because(
            "The ellipsoid is not one of the Earth. Give a semi-major axis near 6378137 m, and an inverse flattening near 298, or 0 for a sphere.");

    /// <summary>Null for the whole world.</summary>
    public static V1.Area? ToMessage(this Area area) => area.IsWorld ? null : new()
    {
        Name = area.Name,
        Boxes = { area.Boxes.Select(box => new V1.BoundingBox { SouthDeg = box.South, NorthDeg = box.North, WestDeg = box.West, EastDeg = box.East }) },
    };
}
