using GrpcFrames.Estimation.Stations;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Routing;
using GrpcFrames.Geodesy.Space;

namespace GrpcFrames.Estimation.Reductions;

/// <summary>A step that makes two positions comparable. The values are those of the contract.</summary>
public enum Correction
{
    Eccentricity = 1,
    Epoch = 2,
    PostSeismic = 3,
    Tide = 4,
}

/// <summary>Why a station could not be used. The values are those of the contract.</summary>
public enum LeftOutReason
{
    NoPartner = 1,
    DifferentPoint = 2,
    Ambiguous = 3,
    OutsidePeriod = 4,
    NoEccentricity = 5,
    NoMotion = 6,
    PartnerLeftOut = 7,
    NoRoute = 8,
    NoVelocity = 9,
}

/// <param name="Message">A sentence naming the cause.</param>
public sealed record Exclusion(LeftOutReason Reason, string Message);

/// <param name="EastNorthUp">What it added to the position, in metres.</param>
/// <param name="Basis">What it rests on, for people.</param>
public sealed record AppliedCorrection(Correction Correction, Vector3d EastNorthUp, string Basis);

/// <summary>A station on its way to another point, epoch or tide system, with what has been done to it.</summary>
/// <param name="Index">Its place in its set.</param>
/// <param name="Station">
/// As it now stands, with its epoch filled in if the set has one. Its velocity is never a plate's.
/// </param>
public sealed record ReducedStation(int Index, Station Station)
{
    private readonly object? _rotation;

    public IReadOnlyList<AppliedCorrection> Corrections { get; init; } = [];

    public IReadOnlyList<Note> Notes { get; init; } = [];

    /// <summary>The route by which it changed frame, if it did.</summary>
    public Route? Route { get; init; }

    /// <summary>Of its change of frame, at its own place and epoch. Null if there was none, or none is stated.</summary>
    public double? AccuracyMetres { get; init; }

    /// <summary>Why it cannot be used, or null if it can.</summary>
    public Exclusion? LeftOut { get; init; }

    /// <summary>How long it has moved along its own velocity.</summary>
    internal double Years { get; init; }

    /// <summary>The Jacobian of its change of frame, for its set's full covariance. It is boxed, since most stations have none.</summary>
    internal Matrix3 Rotation
    {
        get => _rotation as Matrix3? ?? Matrix3.Identity;
        init => _rotation = value == Matrix3.Identity ? null : value;
    }

    /// <summary>The first reason given is the one that stands.</summary>
    public ReducedStation LeaveOut(LeftOutReason reason, string message) =>
        this with { LeftOut = LeftOut ?? new(reason, message) };

    public ReducedStation WithNote(string code, string text) => this with { Notes = [.. Notes, new(code, text)] };
}
