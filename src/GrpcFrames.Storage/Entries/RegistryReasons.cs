using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Storage.Entries;

/// <summary>Why the registry refuses. No message names a path, a host or a password: callers see them.</summary>
public static class RegistryReasons
{
    public static Reason AlreadyExists { get; } = new("ALREADY_EXISTS", RefusalKind.AlreadyExists);

    public static Reason InUse { get; } = new("IN_USE", RefusalKind.FailedPrecondition);

    /// <summary>Trying again later may work.</summary>
    public static Reason Unavailable { get; } = new("REGISTRY_UNAVAILABLE", RefusalKind.Unavailable);

    public static Reason Full { get; } = new("REGISTRY_FULL", RefusalKind.ResourceExhausted);

    public static Reason ReadOnly { get; } = new("REGISTRY_READ_ONLY", RefusalKind.FailedPrecondition);

    public static Reason TooNew { get; } = new("REGISTRY_TOO_NEW", RefusalKind.FailedPrecondition);

    public static Reason Damaged => RegistryDamage.Reason;
}
