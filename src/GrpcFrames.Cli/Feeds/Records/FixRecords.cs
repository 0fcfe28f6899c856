using System.Buffers;
using GrpcFrames.Formats.Nmea;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Feeds.Records;

/// <summary>One of the formats in which <c>stream</c> writes.</summary>
internal abstract class FixRecords
{
    public virtual byte[] Header => [];

    public virtual byte[] Footer => [];

    public abstract void Write(NmeaFix fix, TransformedFix result, IBufferWriter<byte> output);
}
