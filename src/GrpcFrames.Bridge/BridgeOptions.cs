using GrpcFrames.Bridge.Outputs;
using GrpcFrames.Bridge.Tracks;
using GrpcFrames.Formats.Fixes;
using GrpcFrames.V1;

namespace GrpcFrames.Bridge;

/// <summary>How a <see cref="ShipBridge"/> runs.</summary>
public sealed record BridgeOptions
{
    public required TransformSettings Settings { get; init; }

    public required Flow Flow { get; init; }

    /// <summary>The most fixes and passed sentences held for the server, and for each output, while it is away.</summary>
    public required int BufferSize { get; init; }

    /// <summary>
    /// With preferences, every output gets one track. Without, only plotters do, and the sources rank in order.
    /// </summary>
    public required FailoverRules Failover { get; init; }

    /// <summary>By receiver name. The empty name is for the only receiver, or the first preference.</summary>
    public IReadOnlyDictionary<string, LeverArm> Arms { get; init; } = new Dictionary<string, LeverArm>();

    /// <summary>The talker of the NMEA that is written. Null keeps each receiver's own.</summary>
    public string? Talker { get; init; }

    /// <summary>Whether NMEA that goes to a file or standard output keeps the tracks that TAG blocks tell apart.</summary>
    public bool KeepsTaggedTracks { get; init; }

    /// <summary>Whether CSV and JSON give each note's code in the place of its sentence.</summary>
    public bool WritesNoteCodes { get; init; }

    /// <summary>The columns that a table on standard output may take. Null for no limit.</summary>
    public int? TableWidth { get; init; }

    /// <summary>Is told of all NMEA that is written. The readers should share it.</summary>
    public EchoFilter? Echoes { get; init; }

    /// <summary>How long a live feed may go without a fix. Null for no watchdog.</summary>
    public TimeSpan? WatchdogTimeout { get; init; }

    /// <summary>A replay's speed, as a multiple of the recorded pace. Null for as fast as it goes.</summary>
    public double? Pace { get; init; }
}
