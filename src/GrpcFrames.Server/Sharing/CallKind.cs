using Google.Protobuf.Reflection;

namespace GrpcFrames.Server.Sharing;

/// <summary>Each kind of call has a <see cref="WorkLane"/> of its own, so that none waits behind a longer kind.</summary>
internal enum CallKind
{
    /// <summary>Health checks and reflection, which have no heavy work.</summary>
    Probe,

    /// <summary>A ship's stream.</summary>
    Fixes,

    Points,

    /// <summary>Searches for routes and systems, and small writes.</summary>
    Lookup,

    /// <summary>Fits, imports and whatever else takes a set of stations.</summary>
    Stations,
}

internal static class CallKinds
{
    /// <param name="method">Null for what is not in the contract.</param>
    public static CallKind Of(MethodDescriptor? method) => method switch
    {
        null => CallKind.Probe,
        { Name: "StreamFixes" or "StreamNmea" } => CallKind.Fixes,
        { Name: "TransformPoints" or "StreamPoints" } => CallKind.Points,
        { Name: "ListStationSets" or "DeleteStationSet" or "SaveFit" } => CallKind.Lookup,
        { Service.Name: nameof(V1.StationService) or nameof(V1.FitService) } => CallKind.Stations,
        _ => CallKind.Lookup,
    };
}
