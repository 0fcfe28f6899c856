using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Geodesy.Plans;

/// <summary>Whether a point was served, and if not, why. The numbers are the contract's.</summary>
public enum PointStatus : byte
{
    Ok = 1,
    InvalidCoordinate,
    InvalidLatitude,
    InvalidLongitude,
    InvalidHeight,
    InvalidEpoch,
    InvalidVelocity,
    InvalidCovariance,
    EpochRequired,
    OutsideArea,
    OutsidePeriod,
    OutsideGrid,
    GridUnavailable,
    OutsideProjection,
    DatumConflict,
    HeadingRequired,
    InvalidAttitude,
}

/// <summary>What became of a point. A plan gives the same instance whenever the outcome is the same, so it can key a cache.</summary>
public sealed class Outcome
{
    public required PointStatus Status { get; init; }

    /// <summary>For a failed point, the cause and the cure.</summary>
    public string Message { get; init; } = "";

    /// <summary>Null for a failed point.</summary>
    public PlannedRoute? Route { get; init; }

    public IReadOnlyList<Note> Notes { get; init; } = [];

    /// <summary>The zone that an automatic projection chose.</summary>
    public string Zone { get; init; } = "";
}
