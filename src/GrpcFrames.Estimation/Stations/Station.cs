using GrpcFrames.Estimation.Motion;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Space;
using GrpcFrames.Geodesy.Units;

namespace GrpcFrames.Estimation.Stations;

/// <summary>How a station is observed.</summary>
public enum Technique
{
    Unknown,
    Gnss,
    Slr,
    Vlbi,
    Doris,
    Llr,
}

/// <summary>Which point a position belongs to.</summary>
public enum Monument
{
    Unknown,

    /// <summary>A mark in the ground: M in a DOMES number.</summary>
    Marker,

    /// <summary>The reference point of a telescope or antenna: S in a DOMES number.</summary>
    Instrument,
}

/// <summary>
/// One solution for one point: where it is at an epoch, and how it moves. A point whose history has breaks is
/// several of these with the same identifiers. Text that is not known is empty.
/// </summary>
public sealed record Station
{
    private readonly Monument _monument;
    private readonly StationDetails _details = StationDetails.None;

    /// <summary>The site code, such as GRAS, or whatever the set's maker calls the station.</summary>
    public string Id { get; init; } = "";

    /// <summary>The IERS number of the point, such as 10002M006.</summary>
    public string Domes { get; init; } = "";

    /// <summary>The Crustal Dynamics Project number of a laser or VLBI station, such as 7838.</summary>
    public string Cdp { get; init; } = "";

    public string Name { get; init; } = "";

    /// <summary>SINEX's letter that tells apart the monuments which share a site code.</summary>
    public string PointCode { get; init; } = "";

    /// <summary>Tells apart the solutions for one point, within one set only. 0 if not numbered.</summary>
    public int Solution { get; init; }

    public Technique Technique { get; init; }

    /// <summary>As stated, or else as the DOMES number says.</summary>
    public Monument Monument
    {
        get => _monument == Monument.Unknown ? MonumentOf(Domes) : _monument;
        init => _monument = value;
    }

    /// <summary>Geocentric, in metres, without the displacement that <see cref="PostSeismic"/> describes.</summary>
    public required Vector3d Position { get; init; }

    /// <summary>
    /// False if only latitude and longitude were given, so that the position lies on the set's ellipsoid.
    /// </summary>
    public bool HasHeight { get; init; } = true;

    /// <summary>When the position holds, if that is not the set's epoch.</summary>
    public Epoch? Epoch { get; init; }

    /// <summary>Of the position, in square metres.</summary>
    public Covariance3? Covariance { get; init; }

    /// <summary>In metres a year.</summary>
    public Vector3d? Velocity
    {
        get => _details.Velocity;
        init => _details = value == _details.Velocity ? _details : _details with { Velocity = value };
    }

    public Covariance3? VelocityCovariance
    {
        get => _details.VelocityCovariance;
        init => _details = value == _details.VelocityCovariance ? _details : _details with { VelocityCovariance = value };
    }

    /// <summary>Between the position (rows) and the velocity (columns).</summary>
    public Matrix3 PositionVelocityCovariance
    {
        get => _details.PositionVelocityCovariance;
        init => _details = value == _details.PositionVelocityCovariance
            ? _details
            : _details with { PositionVelocityCovariance = value };
    }

    /// <summary>A code or name that <see cref="Plate.Find"/> knows.</summary>
    public string Plate { get; init; } = "";

    /// <summary>The time between the discontinuities that bound this solution.</summary>
    public Period Validity
    {
        get => _details.Validity;
        init => _details = value == _details.Validity ? _details : _details with { Validity = value };
    }

    /// <summary>The span of the observations behind this solution.</summary>
    public Period Observed
    {
        get => _details.Observed;
        init => _details = value == _details.Observed ? _details : _details with { Observed = value };
    }

    public IReadOnlyList<Eccentricity> Eccentricities
    {
        get => _details.Eccentricities;
        init => _details = value.Count + _details.Eccentricities.Count == 0 ? _details : _details with { Eccentricities = value };
    }

    public PostSeismicModel? PostSeismic
    {
        get => _details.PostSeismic;
        init => _details = value == _details.PostSeismic ? _details : _details with { PostSeismic = value };
    }

    /// <summary>Of x, y and z, and then of any velocity. Empty if nothing is known to have constrained it.</summary>
    public IReadOnlyList<ParameterConstraint> Constraints
    {
        get => _details.Constraints;
        init => _details = value.Count + _details.Constraints.Count == 0 ? _details : _details with { Constraints = value };
    }

    /// <summary>Its share in a net rotation, such as the area that it stands for.</summary>
    public double? Weight
    {
        get => _details.Weight;
        init => _details = value == _details.Weight ? _details : _details with { Weight = value };
    }

    /// <summary>The line of the file that it was read from, for messages. 0 if there was no file.</summary>
    public int Line { get; init; }

    /// <summary>What people call it: its id, CDP number or name, then its DOMES number.</summary>
    public string Label => (Domes.Length == 0 ? ShortName : $"{ShortName} {Domes}").Trim();

    /// <summary>The subject of a message: "Station 'GRAS' (line 12)".</summary>
    public string Mention => $"Station {UserText.Quote(Label)}{(Line > 0 ? $" (line {Line})" : "")}";

    /// <summary>Equal for all the solutions of one point, and for no others in the set.</summary>
    public string PointKey =>
        $"{Id}\n{Domes}\n{Cdp}\n{PointCode}\n{Technique}\n{Monument}\n{NameIfUnnumbered}".ToUpperInvariant();

    /// <summary>The texts by which a caller may name it.</summary>
    public IEnumerable<string> Identifiers =>
        KindsOfIdentifier.Select(kind => kind(this)).Where(text => text.Length > 0).Distinct(StringComparer.OrdinalIgnoreCase);

    /// <summary>
    /// A time at which the station stood: its epoch, unless that is only a reference outside its observations.
    /// </summary>
    public Epoch? ObservedEpoch => Epoch is { } epoch && Observed.Holds(epoch) ? epoch : Observed.Middle ?? Epoch;

    /// <param name="epoch">If null, only undated ones are in force.</param>
    public IEnumerable<Eccentricity> EccentricitiesAt(Epoch? epoch) =>
        Eccentricities.Where(
            eccentricity => epoch is { } at ? eccentricity.Validity.Holds(at) : eccentricity.Validity == default);

    internal static Func<Station, string>[] KindsOfIdentifier { get; } =
        [station => station.Id, station => station.Domes, station => station.Cdp, station => station.Name, station => station.Label];

    internal StationDetails Details => _details;

    /// <summary>A name tells points apart only where they have no code or number.</summary>
    internal string NameIfUnnumbered => Id.Length + Domes.Length + Cdp.Length == 0 ? Name : "";

    private string ShortName => this switch
    {
        { Id.Length: > 0 } => Id,
        { Cdp.Length: > 0 } => Cdp,
        _ => Name,
    };

    /// <summary>A DOMES number is five digits for the site, a letter, and three digits for the point.</summary>
    private static Monument MonumentOf(string domes) => domes switch
    {
        [_, _, _, _, _, 'M', _, _, _] => Monument.Marker,
        [_, _, _, _, _, 'S', _, _, _] => Monument.Instrument,
        _ => Monument.Unknown,
    };
}
