using GrpcFrames.Estimation.Stations;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Space;

namespace GrpcFrames.Estimation.Fitting;

/// <summary>One point's Cartesian coordinates in two frames, at one epoch.</summary>
public sealed record TiePoint(string Name, TieEnd Source, TieEnd Target)
{
    /// <summary>Whether a height is unknown, so that only the horizontal difference means anything.</summary>
    public bool HorizontalOnly { get; private init; }

    /// <summary>A site's own axes have their origin far nearer than the Earth's surface is to its centre.</summary>
    public static bool IsGeocentric(Vector3d position) => position.Length > 6e6;

    /// <summary>
    /// A tie of which one end, or both, was placed at height 0 for want of a height. Such an end takes the other's
    /// height, which is right to about 100 m when both ellipsoids follow the geoid.
    /// </summary>
    public TiePoint WithoutHeight(
        (Ellipsoid Ellipsoid, bool HasHeight) source, (Ellipsoid Ellipsoid, bool HasHeight) target)
    {
        var start = source.Ellipsoid.ToGeodetic(Source.Position);
        var end = target.Ellipsoid.ToGeodetic(Target.Position);
        return this with
        {
            HorizontalOnly = true,
            Source = source.HasHeight
                ? Source
                : Source with { Position = source.Ellipsoid.ToGeocentric(start with { HeightMetres = end.HeightMetres }) },
            Target = target.HasHeight
                ? Target
                : Target with { Position = target.Ellipsoid.ToGeocentric(end with { HeightMetres = start.HeightMetres }) },
        };
    }

    /// <summary>The tie with x and y alone.</summary>
    internal TiePoint InPlane() => this with
    {
        HorizontalOnly = true,
        Source = Source with { Position = Source.Position with { Z = 0 } },
        Target = Target with { Position = Target.Position with { Z = 0 } },
    };

    internal void Validate()
    {
        if (!Source.IsPlausible || !Target.IsPlausible)
        {
            throw Reason.InvalidRequest.Because(
                $"Station {UserText.Quote(Name)} has a coordinate or velocity that is not finite or is absurdly large.");
        }
    }
}

/// <summary>A tie point in one frame, in metres and years.</summary>
public readonly record struct TieEnd(Vector3d Position)
{
    // Beyond the Moon, and as fast as a glacier.
    private const double MaxRadiusMetres = 1e9;
    private const double MaxSpeedMetresPerYear = 1e3;

    public Covariance3? Covariance { get; init; }

    public Vector3d? Velocity
    {
        get => Motion.Velocity;
        init => Motion = value == Motion.Velocity ? Motion : Motion with { Velocity = value };
    }

    public Covariance3? VelocityCovariance
    {
        get => Motion.VelocityCovariance;
        init => Motion = value == Motion.VelocityCovariance ? Motion : Motion with { VelocityCovariance = value };
    }

    /// <summary>The covariance of the position (rows) with the velocity (columns).</summary>
    public Matrix3 PositionWithVelocity
    {
        get => Motion.PositionVelocityCovariance;
        init => Motion = value == Motion.PositionVelocityCovariance
            ? Motion
            : Motion with { PositionVelocityCovariance = value };
    }

    private StationDetails Motion { get; init; } = StationDetails.None;

    /// <summary>Shares the station's motion, with no copy of it.</summary>
    internal static TieEnd Of(Station station) => new(station.Position) { Covariance = station.Covariance, Motion = station.Details };

    /// <summary>False for NaN too.</summary>
    internal bool IsPlausible =>
        Position.Length <= MaxRadiusMetres && Velocity.GetValueOrDefault().Length <= MaxSpeedMetresPerYear;
}

/// <summary>The covariance of one tie point (rows) with another (columns), within one set.</summary>
public readonly record struct CovarianceBetween(Matrix3 Positions, Matrix3 PositionWithVelocity, Matrix3 Velocities);
