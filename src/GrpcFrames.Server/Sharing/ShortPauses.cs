namespace GrpcFrames.Server.Sharing;

/// <summary>
/// Keeps the collector's pauses short while ships and jobs share the server. A pause stops every thread, for as long as it
/// takes to move what has survived since the last. Nearly all that a fit allocates survives, so the runtime's own pace,
/// of tens of megabytes, holds ships up for tens of milliseconds. Collecting often costs the job time instead.
/// </summary>
/// <remarks>
/// The request waits for any collection in the background, so one longer pause follows each of those. Forcing it through
/// meanwhile, by asking to compact without blocking, stops every thread for 50 ms.
/// The runtime's own mode of low latency is no cure: it collects without a break on the job's thread.
/// </remarks>
internal sealed class ShortPauses(Func<bool> isNeeded)
{
    // Moving this much takes one or two milliseconds.
    private const long MaxYoungBytes = 1 << 20;

    // The oldest of the generations that are collected with every thread stopped.
    private const int YoungGenerations = 1;

    private int _isPacing;

    /// <summary>Paces the collector, on a thread of its own, for as long as that is needed.</summary>
    public void Ensure()
    {
        if (isNeeded() && Interlocked.Exchange(ref _isPacing, 1) == 0)
        {
            new Thread(Pace) { IsBackground = true, Name = "Short pauses" }.Start();
        }
    }

    private void Pace()
    {
        var collectedAt = GC.GetTotalAllocatedBytes();
        while (isNeeded())
        {
            Thread.Sleep(1);
            if (GC.GetTotalAllocatedBytes() - collectedAt > MaxYoungBytes)
            {
                GC.Collect(YoungGenerations, GCCollectionMode.Forced, blocking: true);
                collectedAt = GC.GetTotalAllocatedBytes();
            }
        }

        Volatile.Write(ref _isPacing, 0);

        // The need may have come back since it was last asked after.
        Ensure();
    }
}
