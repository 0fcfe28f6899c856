using System.Buffers;
using System.Text;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Server.Web;

/// <summary>An answer in protobuf's JSON form (https://protobuf.dev/programming-guides/json/).</summary>
internal static class JsonAnswer
{
    // The answer's own objects are garbage by now, and those parsed here take their place. Its bytes are new.
    public static ReadOnlySequence<byte> From(ReadOnlySequence<byte> binary, MessageDescriptor type)
    {
        Allowance.Draw(binary.Length);
        var body = new WholeBody();
        var drawing = new DrawingStream(body.Writer);
        using (var text = new StreamWriter(drawing, new UTF8Encoding(false), DrawingStream.BlockCharacters))
        {
            JsonFormatter.Default.Format(type.Parser.ParseFrom(binary), text);
        }

        return body.End();
    }

    /// <summary>JSON is two to fifty times as long as the binary form, so memory is drawn as it is written.</summary>
    private sealed class DrawingStream(IBufferWriter<byte> body) : Stream
    {
        public const int BlockCharacters = 16 << 10;

        // Here, and in the connection's buffers.
        private const int Copies = 2;

        public override bool CanRead => false;

        public override bool CanSeek => false;

        public override bool CanWrite => true;

        public override long Length => throw new NotSupportedException();

        public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

        public override void Write(byte[] buffer, int offset, int count)
        {
            Allowance.Draw(Copies * count);
            body.Write(buffer.AsSpan(offset, count));
        }

        public override void Flush()
        {
        }

        public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();
    }
}
