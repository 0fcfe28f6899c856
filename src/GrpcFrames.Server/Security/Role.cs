using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Server.Security;

/// <summary>What a caller may do. Each role includes those before it.</summary>
internal enum Role
{
    None,

    /// <summary>Transform, look up and fit.</summary>
    Read,

    /// <summary>Also save and delete.</summary>
    Write,
}

internal static class Roles
{
    public static Reason CredentialRequired { get; } = new("CREDENTIAL_REQUIRED", RefusalKind.Unauthenticated);

    public static Reason CredentialInvalid { get; } = new("CREDENTIAL_INVALID", RefusalKind.Unauthenticated);

    public static Reason CredentialExpired { get; } = new("CREDENTIAL_EXPIRED", RefusalKind.Unauthenticated);

    public static Reason RoleRequired { get; } = new("ROLE_REQUIRED", RefusalKind.PermissionDenied);

    /// <summary>The highest role that the words name.</summary>
    public static Role Named(params IEnumerable<string?> words) =>
        words.Select(word => word switch { "read" => Role.Read, "write" => Role.Write, _ => Role.None }).DefaultIfEmpty().Max();
}
