using GrpcFrames.Estimation.Motion;
using GrpcFrames.Estimation.Reductions;
using GrpcFrames.Estimation.Stations;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Units;

namespace GrpcFrames.Estimation.Pairing;

/// <summary>How to pair two sets. The default pairs by identifier and applies every correction.</summary>
public sealed record PairingOptions
{
    /// <summary>The pairs to use, and no others. If empty, they are found.</summary>
    public IReadOnlyList<(StationKey Source, StationKey Target)> Pairs { get; init; } = [];

    public IReadOnlyCollection<Correction> SkippedCorrections { get; init; } = [];

    /// <summary>If null, the epoch of the set that cannot be moved, else the source's.</summary>
    public Epoch? Epoch { get; init; }
}

/// <summary>One station in both sets, brought to the same point, epoch and tide system.</summary>
public readonly record struct StationPair(ReducedStation Source, ReducedStation Target);

/// <summary>Two sets made comparable.</summary>
public sealed record PairedSets
{
    /// <summary>Never empty. In the order of the source set, or of the pairs given.</summary>
    public required IReadOnlyList<StationPair> Pairs { get; init; }

    /// <summary>Null if neither set has one.</summary>
    public required Epoch? Epoch { get; init; }

    /// <summary>Unknown if the sets were not brought to one.</summary>
    public required TideSystem TideSystem { get; init; }

    public required IReadOnlyList<ReducedStation> SourceLeftOut { get; init; }

    public required IReadOnlyList<ReducedStation> TargetLeftOut { get; init; }

    /// <summary>Of the pairs' source stations, in their order, if that set has a full matrix.</summary>
    public required FullCovariance? SourceCovariance { get; init; }

    public required FullCovariance? TargetCovariance { get; init; }

    /// <summary>What was assumed about the sets as wholes.</summary>
    public required IReadOnlyList<Note> Notes { get; init; }
}
