using GrpcFrames.Server.Calls;

namespace GrpcFrames.Server.Sharing;

/// <summary>What one call has drawn from the budget: a part until it ends, and a part until its present message is answered.</summary>
internal sealed class CallMemory(MemoryBudget.Account account, CancellationToken callEnded) : IDisposable
{
    /// <summary>
    /// HTTP/2's flow control lets a caller send this much that the server has not asked for, and the server must hold
    /// it. So a call is charged for it before it can be made to wait. Less would slow large batches on distant links.
    /// </summary>
    public const int WindowBytes = 768 << 10;

    /// <summary>A call's own objects and buffers.</summary>
    private const int CallBytes = 32 << 10;

    /// <summary>The part of that which pays for small messages, so that a ship's fixes never touch the budget's lock.</summary>
    private const int PrepaidBytes = 8 << 10;

    /// <summary>Longer than most fits hold their memory, and short beside the clients' deadline of a minute.</summary>
    private static readonly TimeSpan MaxWait = TimeSpan.FromSeconds(10);

    private long _neededByMessage;
    private long _drawnForMessage;

    /// <summary>Whether the call is charged for its window until it ends.</summary>
    public bool HasWindow { get; private set; }

    /// <param name="hasWindow">The call is a stream of large messages.</param>
    /// <exception cref="ShortageException">There is no room. A call that has not begun does not wait.</exception>
    public void Open(bool hasWindow)
    {
        HasWindow = hasWindow;
        DrawAtOnce(CallBytes + (hasWindow ? WindowBytes : 0), MemoryNeed.Opening);
    }

    public bool CouldEverDraw(long bytes) => account.CouldEverDraw(bytes);

    /// <summary>Draws for the present message, or for the work on it.</summary>
    /// <param name="unread">How much more the caller may send while this waits.</param>
    /// <exception cref="ShortageException">There was no room in time.</exception>
    public ValueTask DrawAsync(long bytes, MemoryNeed need, long unread, CancellationToken cancellation)
    {
        var lacking = Interlocked.Add(ref _neededByMessage, bytes) - PrepaidBytes - _drawnForMessage;
        return lacking > 0 ? new(DrawForMessageAsync(lacking, need, unread, cancellation)) : default;
    }

    /// <exception cref="ShortageException">There was no room in time.</exception>
    public Task KeepAsync(long bytes, MemoryNeed need, CancellationToken cancellation) =>
        account.DrawAsync(bytes, need, MaxWait, cancellation.CanBeCanceled ? cancellation : callEnded);

    /// <summary>
    /// A short question can have a long answer, which is held until it is read. It cannot wait for room, as it is in
    /// memory already.
    /// </summary>
    /// <exception cref="ShortageException">It is longer than all that was drawn for its question, and there is no room.</exception>
    public void CoverAnswer(long bytes)
    {
        var lacking = bytes - PrepaidBytes - _drawnForMessage;
        if (lacking <= 0)
        {
            return;
        }

        if (!CouldEverDraw(lacking))
        {
            throw ShortageException.NeverEnoughMemory();
        }

        DrawAtOnce(lacking, MemoryNeed.Opening);
        Interlocked.Add(ref _drawnForMessage, lacking);
    }

    /// <summary>The present message is done with.</summary>
    /// <param name="unsentBytes">What is left of its answer.</param>
    public void EndMessage(long unsentBytes = 0)
    {
        _neededByMessage = 0;
        if (_drawnForMessage > unsentBytes)
        {
            account.GiveBack(Interlocked.Exchange(ref _drawnForMessage, unsentBytes) - unsentBytes);
        }
    }

    /// <summary>Charges the window while the call waits. <see cref="GiveBackWindow"/> follows if it could.</summary>
    public bool TryDrawWindow() => account.TryDraw(WindowBytes, MemoryNeed.Message);

    public void GiveBackWindow() => account.GiveBack(WindowBytes);

    public void Dispose() => account.Dispose();

    private void DrawAtOnce(long bytes, MemoryNeed need)
    {
        if (!account.TryDraw(bytes, need))
        {
            throw ShortageException.MemoryInUse();
        }
    }

    private async Task DrawForMessageAsync(long bytes, MemoryNeed need, long unread, CancellationToken cancellation)
    {
        if (!account.TryDraw(bytes, need))
        {
            var whileWaiting = HasWindow || !CouldEverDraw(bytes) ? 0 : Math.Min(Math.Min(unread, WindowBytes), bytes);
            if (whileWaiting > 0)
            {
                DrawAtOnce(whileWaiting, MemoryNeed.Opening);
                Interlocked.Add(ref _drawnForMessage, whileWaiting);
                bytes -= whileWaiting;
            }

            await KeepAsync(bytes, need, cancellation).ConfigureAwait(false);
        }

        Interlocked.Add(ref _drawnForMessage, bytes);
    }
}
