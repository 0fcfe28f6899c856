using System.Buffers;
using System.Collections.Concurrent;
using Microsoft.AspNetCore.Connections;

namespace GrpcFrames.Server.Hosting;

/// <summary>
/// Gives Kestrel 64 KB buffers in place of its 4 KB ones, so that a batch of points takes two reads of the socket and
/// not thirty. There are only so many: when a fleet or stalled streams hold them all, the rest get what they ask for.
/// </summary>
internal sealed class LargeBlocks : MemoryPool<byte>, IMemoryPoolFactory<byte>
{
    // 8 MB in all.
    private const int MaxBlocks = 128;

    private readonly ConcurrentQueue<byte[]> _free = new();
    private int _made;

    public override int MaxBufferSize => 1 << 16;

    public MemoryPool<byte> Create(MemoryPoolOptions? options = null) => this;

    public override IMemoryOwner<byte> Rent(int minBufferSize = -1)
    {
        if (_free.TryDequeue(out var block))
        {
            return new Lease(block, _free);
        }

        // The first test keeps the count from growing for ever, and the second settles a race.
        if (_made < MaxBlocks && Interlocked.Increment(ref _made) <= MaxBlocks)
        {
            return new Lease(GC.AllocateUninitializedArray<byte>(MaxBufferSize, pinned: true), _free);
        }

        // Kestrel asks for 0 when any size will do, and cannot write to the empty buffer that this would give.
        return minBufferSize > 0 ? Shared.Rent(minBufferSize) : Shared.Rent();
    }

    protected override void Dispose(bool disposing)
    {
        // Every transport shares this pool, and its blocks go with the server.
    }

    private sealed class Lease(byte[] block, ConcurrentQueue<byte[]> free) : IMemoryOwner<byte>
    {
        private byte[]? _block = block;

        public Memory<byte> Memory => _block;

        public void Dispose()
        {
            if (Interlocked.Exchange(ref _block, null) is { } returned)
            {
                free.Enqueue(returned);
            }
        }
    }
}
