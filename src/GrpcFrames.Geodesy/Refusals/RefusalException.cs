namespace GrpcFrames.Geodesy.Refusals;

/// <summary>What is wrong with a refused request. Each kind is one standard gRPC status code.</summary>
public enum RefusalKind
{
    InvalidArgument,
    NotFound,
    AlreadyExists,
    FailedPrecondition,
    ResourceExhausted,
    Unimplemented,
    Unavailable,
    Unauthenticated,
    PermissionDenied,
}

/// <summary>A stable, machine-readable cause of refusal, such as <c>EPOCH_REQUIRED</c>. Codes are part of the contract.</summary>
public sealed record Reason(string Code, RefusalKind Kind)
{
    /// <summary>A field is missing, out of range or at odds with another.</summary>
    public static Reason InvalidRequest { get; } = new("INVALID_REQUEST", RefusalKind.InvalidArgument);

    /// <summary>A file cannot be read as its format, or is ambiguous.</summary>
    public static Reason InvalidFile { get; } = new("INVALID_FILE", RefusalKind.InvalidArgument);

    /// <summary>A configured limit was passed. The message names it.</summary>
    public static Reason LimitExceeded { get; } = new("LIMIT_EXCEEDED", RefusalKind.ResourceExhausted);

    /// <summary>The work depends on time and no epoch was given.</summary>
    public static Reason EpochRequired { get; } = new("EPOCH_REQUIRED", RefusalKind.InvalidArgument);

    /// <param name="message">One or two sentences that name the cause and the cure.</param>
    public RefusalException Because(string message) => new(this, message);
}

/// <summary>The request cannot be served as it stands. Any other exception is a fault of ours.</summary>
public sealed class RefusalException(Reason reason, string message, Exception? cause = null) : Exception(message, cause)
{
    public Reason Reason { get; } = reason;
}
