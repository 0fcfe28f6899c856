namespace GrpcFrames.Geodesy.Refusals;

/// <summary>
/// What the work on this thread may use. Work that can grow large draws on it before it allocates, and is ended there
/// if its caller has gone or no memory can be had. A thread that has no allowance is never stopped.
/// </summary>
/// <remarks>
/// Work is ended by an <see cref="OperationCanceledException"/> or an <see cref="OutOfMemoryException"/>, and never by a
/// <see cref="RefusalException"/>. Code that falls back when it is refused a route would take that for "there is none".
/// </remarks>
public abstract class Allowance
{
    [field: ThreadStatic]
    public static Allowance? OfThisThread { get; set; }

    /// <summary>For memory that is free again once the present request has its answer.</summary>
    public static void Draw(long bytes) => OfThisThread?.Take(bytes, isKept: false);

    /// <summary>For memory that a stream holds until it ends.</summary>
    public static void Keep(long bytes) => OfThisThread?.Take(bytes, isKept: true);

    protected abstract void Take(long bytes, bool isKept);
}
