using System.Buffers;
using Microsoft.AspNetCore.Connections;

namespace GrpcFrames.Server.Hosting;

/// <summary>Gives Kestrel 64 KB buffers in place of its 4 KB ones, so that a batch of points takes two reads of the socket and not thirty.</summary>
internal sealed class LargeBlocks : MemoryPool<byte>, IMemoryPoolFactory<byte>
{
    public override int MaxBufferSize => 1 << 16;

    public MemoryPool<byte> Create(MemoryPoolOptions? options = null) => this;

    public override IMemoryOwner<byte> Rent(int minBufferSize = -1) => Shared.Rent(MaxBufferSize);

    protected override void Dispose(bool disposing)
    {
        // The blocks belong to the shared pool, which frees them when they are idle.
    }
}
