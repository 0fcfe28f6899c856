using GrpcFrames.Geodesy.Projections;

namespace GrpcFrames.Geodesy.Plans;

/// <summary>The notes on a point that need no other data.</summary>
[Flags]
internal enum NoteFlags : ushort
{
    None = 0,
    EpochWouldHelp = 1 << 0,
    OutsideArea = 1 << 1,
    OutsidePeriod = 1 << 2,
    OutsideCountry = 1 << 3,
    SourceEpochDiffers = 1 << 4,
    TargetEpochDiffers = 1 << 5,
    OutsideSourceZone = 1 << 6,
    OutsideTargetZone = 1 << 7,
    HeightAssumed = 1 << 8,

    /// <summary>The answer's height is the route's own, so what the route does to heights is noted.</summary>
    HeightByRoute = 1 << 9,
    CovarianceUnknown = 1 << 10,

    /// <summary>The point has no epoch, so its drift is an allowance.</summary>
    Undated = 1 << 11,

    /// <summary>See <see cref="SwapCheck"/>.</summary>
    MayBeSwapped = 1 << 12,

    /// <summary>Further outside the source's or the target's zone than anyone uses it.</summary>
    FarOutsideZone = 1 << 13,

    /// <summary>The point came with a height.</summary>
    HasHeight = 1 << 15,
}

/// <summary>The route chosen for a point, and what is known of it there. Routes are ranks in the plan, or −1 for none.</summary>
/// <param name="MissingGridRoute">The best route that would have served but for a grid file.</param>
/// <param name="OffGridRoute">The best route whose grid did not serve the point.</param>
internal readonly record struct RouteChoice(short Route, short MissingGridRoute, short OffGridRoute)
{
    public static RouteChoice None => new(-1, -1, -1);

    /// <summary>No route of the point's own country served.</summary>
    public bool IsAbroad { get; init; }

    public NoteFlags Notes { get; init; }

    /// <summary>The plate motion that the route leaves out, if it matters.</summary>
    public ushort DriftDecimetres { get; init; }

    /// <summary>A bit for each of the route's <see cref="PlannedRoute.Caveats"/> that applies.</summary>
    public byte Caveats { get; init; }
}

/// <summary>The height model that served a point, and the route of the side trip to it, or −1 for none.</summary>
/// <param name="Caveats">As <see cref="RouteChoice.Caveats"/>, for the side trip.</param>
internal readonly record struct HeightChoice(short Option, short Route, byte Caveats)
{
    public static HeightChoice None => new(-1, -1, 0);
}

/// <summary>What took a point to the target epoch.</summary>
/// <param name="Mover">A place among the plan's movers, or one of the constants.</param>
/// <param name="Missing">A mover that would have served but for a file, or −1.</param>
/// <param name="Centimetres">What the move adds to the accuracy, rounded up.</param>
internal readonly record struct MotionChoice(sbyte Mover, sbyte Missing, ushort Centimetres)
{
    public const sbyte Unmoved = -1, ByOwnVelocity = -2, ByRoute = -3, EndsAtOtherEpoch = -4;

    private const ushort NotStated = ushort.MaxValue;

    public static MotionChoice None => new(Unmoved, -1, 0);

    /// <summary>The place in <see cref="Accuracy.Earthquake.All"/> of one that the move left out, or −1.</summary>
    public sbyte Earthquake { get; init; } = -1;

    /// <summary>Null if the mover states no accuracy.</summary>
    public double? ErrorMetres => Centimetres == NotStated ? null : Centimetres / 100.0;

    /// <param name="errorMetres">NaN if it is not stated.</param>
    public MotionChoice By(sbyte mover, double errorMetres)
    {
        var centimetres = Math.Ceiling(Math.Round(100 * errorMetres, 6));
        return this with { Mover = mover, Centimetres = centimetres < NotStated ? (ushort)centimetres : NotStated };
    }
}

/// <summary>An <see cref="Outcome"/> in a few bytes, so that each point of a tile can have its own.</summary>
internal readonly record struct PackedOutcome(
    PointStatus Status, RouteChoice Choice, HeightChoice SourceHeights, HeightChoice TargetHeights)
{
    public static PackedOutcome Initial => new(PointStatus.Ok, RouteChoice.None, HeightChoice.None, HeightChoice.None);

    /// <summary>Those that do not depend on the choice of route.</summary>
    public NoteFlags Notes { get; init; }

    public SiteOutcome SourceSite { get; init; }

    public SiteOutcome TargetSite { get; init; }

    public UtmZone Zone { get; init; }

    public MotionChoice Motion { get; init; } = MotionChoice.None;

    public bool IsOk => Status == PointStatus.Ok;

    public PackedOutcome With(NoteFlags notes) => this with { Notes = Notes | notes };

    /// <summary>Without what the message of a failure does not use, so that like failures are one outcome.</summary>
    public PackedOutcome Essence() => IsOk
        ? this
        : Initial with { Status = Status, SourceSite = SourceSite, TargetSite = TargetSite, Choice = new(-1, Choice.MissingGridRoute, Choice.OffGridRoute), Motion = Motion };
}
