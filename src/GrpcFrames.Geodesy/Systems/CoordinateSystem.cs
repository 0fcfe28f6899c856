using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Projections;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Geodesy.Systems;

public enum CoordinateForm
{
    Geodetic = 1,
    Geocentric = 2,
    Projected = 3,
}

/// <summary>A frame, and how coordinates in it are written.</summary>
/// <param name="Form">Null for a bare frame, which takes geodetic and geocentric coordinates alike.</param>
public sealed record CoordinateSystem(string Name, Frame Frame, CoordinateForm? Form)
{
    /// <summary>Null for ellipsoidal heights.</summary>
    public VerticalSystem? Vertical { get; init; }

    /// <summary>The saved system that it is, or whose horizontal part it has.</summary>
    public SavedSystem? Saved { get; init; }

    /// <summary>Each point takes its own UTM zone.</summary>
    public bool HasAutomaticZone { get; init; }

    /// <summary>The length of one unit of easting and northing.</summary>
    public double UnitMetres => Projection?.Origin.UnitMetres ?? 1;

    /// <summary>Where the system is meant to be used: its projection's area, or else its frame's.</summary>
    public Area Area => Form == CoordinateForm.Projected ? Zone : Frame.Area;

    /// <summary>Equal for two projections of one method, parameters and unit. Empty for none, or an automatic zone.</summary>
    public string ProjectionKey => Site is null ? ProjectionDefinition?.Key ?? "" : $"site {Site.GridCentre} {Site.Factor}";

    /// <summary>Null for no projection, or an automatic zone. <see cref="ProjectedBy"/> sets it.</summary>
    public ProjectionDefinition? ProjectionDefinition { get; private init; }

    public GridAxes Axes => ProjectionDefinition?.Axes ?? GridAxes.EastNorth;

    /// <summary>EPSG's or the definition's own name for it, with no code or quotes. Null if it has only its name.</summary>
    public string? Title { get; init; }

    /// <summary>What was assumed in reading it. Every answer repeats these.</summary>
    public IReadOnlyList<Note> Notes { get; init; } = [];

    /// <summary>Its definition brought its frame, which is not in the catalogue.</summary>
    public bool HasOwnFrame { get; init; }

    /// <summary>The shift from its own frame to one of the catalogue, if the definition gives one.</summary>
    internal Transformation? OwnLink { get; init; }

    /// <summary>The calibration that follows its projection, if it is a site's grid.</summary>
    public SiteCalibration? Site { get; internal init; }

    /// <summary>The geoid from which a site's heights count before they are corrected.</summary>
    internal VerticalSystem? SiteGeoid { get; init; }

    /// <summary>The surface from which heights count while they are routed. Null for the ellipsoid.</summary>
    internal VerticalSystem? RoutedVertical => Site?.Heights is null ? Vertical : SiteGeoid;

    internal Frame? OwnLinkTarget { get; init; }

    internal Projection? Projection { get; init; }

    /// <summary>Where the projection is meant to be used.</summary>
    internal Area Zone { get; init; } = Area.World;

    /// <summary>This system with that projection, on its frame's ellipsoid.</summary>
    /// <exception cref="RefusalException">The method is unknown, or a parameter is missing or impossible.</exception>
    public CoordinateSystem ProjectedBy(ProjectionDefinition definition) => this with
    {
        Form = CoordinateForm.Projected,
        ProjectionDefinition = definition,
        Projection = ProjectionFactory.Create(definition, Frame.Ellipsoid),
    };

    /// <summary>For a system that is defined in grads, which other programs would take and give.</summary>
    internal CoordinateSystem NotingDegrees() =>
        Noting("ANGLES_IN_DEGREES", $"Latitude and longitude are in degrees, though {Name} has another unit.");

    internal CoordinateSystem Noting(string code, string text) => this with { Notes = [.. Notes, new(code, text)] };
}
