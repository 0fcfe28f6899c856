using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Server.Settings;

namespace GrpcFrames.Server.Calls;

/// <summary>
/// The server has no room for a call. It carries a refusal and is not one itself, since it says nothing about the
/// request: no reader may blame a file for it, and no planner may conclude that a route does not exist.
/// </summary>
internal sealed class ShortageException(RefusalException refusal, bool mayPass) : OutOfMemoryException(refusal.Message)
{
    private static readonly Reason Busy = new("SERVER_BUSY", RefusalKind.ResourceExhausted);
    private static readonly Reason TooLarge = new("OUT_OF_MEMORY", RefusalKind.ResourceExhausted);

    public RefusalException Refusal => refusal;

    /// <summary>From one to two seconds, so that those who are refused together do not return together.</summary>
    public TimeSpan? RetryAfter { get; } = mayPass ? TimeSpan.FromMilliseconds(Random.Shared.Next(1000, 2000)) : null;

    public static ShortageException MemoryInUse() => new(
        Busy.Because("The server's memory is in use, by this caller's other calls or by other callers. Try again shortly."),
        mayPass: true);

    /// <summary>For a limit on all callers together, which may be met later.</summary>
    public static ShortageException Over(Limit limit, long amount, string cure) => new(limit.Exceeded(amount, cure), mayPass: true);

    public static ShortageException NeverEnoughMemory() => new(
        TooLarge.Because("The server has too little memory for this request. Send less at once, or give the server more."),
        mayPass: false);
}
