namespace GrpcFrames.Geodesy.Refusals;

/// <summary>
/// A <see cref="Lazy{T}"/> for what callers share. Work that was cancelled or short of memory says nothing about the
/// value, so the next caller tries again. Any other failure is remembered.
/// </summary>
public sealed class Once<T>(Func<T> make)
{
    private Lazy<Made> _attempt = Attempt(make);

    public bool IsMade => _attempt.IsValueCreated;

    public T Value
    {
        get
        {
            var attempt = _attempt;
            try
            {
                return attempt.Value.Value;
            }
            catch (Exception failure) when (failure is OutOfMemoryException or OperationCanceledException)
            {
                Interlocked.CompareExchange(ref _attempt, Attempt(make), attempt);
                throw;
            }
        }
    }

    private static Lazy<Made> Attempt(Func<T> make) => new(() => new(make()));

    // A Lazy of T itself would have the native compiler keep the constructors of every T.
    private sealed record Made(T Value);
}
