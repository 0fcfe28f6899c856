using System.Buffers;
using System.IO.Pipelines;

namespace GrpcFrames.Server.Web;

/// <summary>A body that is written whole before it is read. It grows by blocks, so nothing is copied meanwhile.</summary>
internal sealed class WholeBody
{
    // With no threshold, the writer never waits for the reader.
    private static readonly PipeOptions Options =
        new(new Unpooled(), pauseWriterThreshold: 0, useSynchronizationContext: false);

    private readonly Pipe _pipe = new(Options);

    public PipeWriter Writer => _pipe.Writer;

    public ReadOnlySequence<byte> End()
    {
        _pipe.Writer.Complete();
        _pipe.Reader.TryRead(out var written);
        return written.Buffer;
    }

    /// <summary>The blocks outlive the pipe, so they are left to the collector.</summary>
    private sealed class Unpooled : MemoryPool<byte>
    {
        public override int MaxBufferSize => Array.MaxLength;

        public override IMemoryOwner<byte> Rent(int minBufferSize = -1) => new Block(new byte[minBufferSize]);

        protected override void Dispose(bool disposing)
        {
        }

        private sealed record Block(Memory<byte> Memory) : IMemoryOwner<byte>
        {
            public void Dispose()
            {
            }
        }
    }
}
