using GrpcFrames.Server.Settings;

namespace GrpcFrames.Server.Sharing;

/// <summary>How the server's memory is divided. The caches of grids and plans keep to their shares by forgetting.</summary>
/// <param name="ConnectionBytes">Apart from the calls' share, so that a health check can connect when that is used up.</param>
/// <param name="CallBytes">What streams, messages and jobs draw on.</param>
/// <param name="LoanBytes">The room that is left for garbage, which one call that is too large for its share may take.</param>
internal sealed record MemoryShares(long GridBytes, long PlanBytes, long ConnectionBytes, long CallBytes, long LoanBytes)
{
    /// <summary>Kestrel's objects for one connection, with those of TLS.</summary>
    public const long BytesPerConnection = 32 << 10;

    // Beside one for each stream that may be open.
    private const long SpareConnections = 10_000;

    // The catalogue, the outlines of countries and the frameworks' own objects.
    private const long FixedBytes = 40 << 20;

    // More would hold every pair of frames that anyone asks for many times over.
    private const long MaxPlanBytes = 128 << 20;

    // A server that is given less than this still tries to serve small calls.
    private const long MinUsableBytes = 16 << 20;

    public static MemoryShares Of(Limits limits)
    {
        // The runtime's figure is its heap limit: three quarters of a container's memory, or all of a machine's.
        var total = limits.MemoryBytes ?? GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

        // A third is left for garbage. With less, the collector stops every thread to compact the heap.
        var usable = Math.Max(MinUsableBytes, (total - FixedBytes) * 2 / 3);
        var grids = Math.Min(limits.GridBytes.Value, usable / 8);
        var plans = Math.Min(MaxPlanBytes, usable / 16);
        var connections = Math.Min((limits.OpenStreams.Value + SpareConnections) * BytesPerConnection, usable / 8);
        return new(grids, plans, connections, usable - grids - plans - connections, Math.Max(0, total - FixedBytes - usable));
    }
}
