using System.Buffers;
using System.IO.Compression;
using System.IO.Pipelines;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Server.Calls;
using GrpcFrames.Server.Settings;
using GrpcFrames.Server.Sharing;

namespace GrpcFrames.Server.Admission;

/// <summary>
/// Follows a call's messages as they arrive: each is a flag, a length of four bytes, and the content. It refuses one that
/// passes a limit, and draws the memory for one before its bytes are taken in.
/// </summary>
internal sealed class MessageGuard(MessageShape shape, Limits limits, CallShare share)
{
    private const int PrefixLength = 5;
    private const byte PlainFlag = 0, CompressedFlag = 1;

    // A message is held as bytes and then as objects. One that is compressed is unpacked twice, into buffers that double.
    private const int MemoryPerByte = 2, MemoryPerUnpackedByte = 5;

    // So much is taken in of a message that can never fit, since a limit that it passes is the more useful refusal.
    private const int SampleBytes = 4 << 20;

    // Longer messages are inspected and parsed as jobs. Deflate packs a thousand bytes into one at best.
    private const int MaxLightBytes = 64 << 10, MaxLightBytesWhenQuiet = 1 << 20, MaxLightCompressedBytes = 256;

    private long _inspected;
    private bool _isDrawn;

    /// <summary>The last message is done with, and its memory free.</summary>
    public void EndMessage() => share.Memory.EndMessage();

    /// <returns>The size of the buffer's first message if all of it has arrived, else 0.</returns>
    /// <exception cref="RefusalException">It passes a limit, or is not this call's message.</exception>
    /// <exception cref="ShortageException">There is no memory for it.</exception>
    public async ValueTask<long> AdmitNextAsync(ReadOnlySequence<byte> buffer, CancellationToken cancellation)
    {
        if (!TryReadPrefix(buffer, out var isPlain, out var length))
        {
            return 0;
        }

        var arrived = buffer.Slice(PrefixLength, Math.Min(length, buffer.Length - PrefixLength));
        var isWhole = arrived.Length == length;

        // Looking again only when twice as much has arrived keeps the work in proportion to the message.
        if (!isWhole && isPlain && arrived.Length > 2 * _inspected && _inspected < SampleBytes)
        {
            MessageInspector.Inspect(arrived, length, shape, limits);
            _inspected = arrived.Length;
        }

        await DrawForBytesAsync(length, arrived.Length, cancellation);
        if (!isWhole)
        {
            return 0;
        }

        (_inspected, _isDrawn) = (0, false);
        var objectBytes = IsLight(isPlain, length) ? InspectWhole(arrived, isPlain) : await InspectAsJob(arrived, isPlain, cancellation);
        await share.Memory.DrawAsync(objectBytes, MemoryNeed.Message, unread: 0, cancellation);
        return PrefixLength + length;
    }

    private bool TryReadPrefix(ReadOnlySequence<byte> buffer, out bool isPlain, out long length)
    {
        var prefix = new SequenceReader<byte>(buffer);
        (isPlain, length) = (true, 0);
        if (!prefix.TryRead(out var flag) || !prefix.TryReadBigEndian(out int announced))
        {
            return false;
        }

        (isPlain, length) = (flag == PlainFlag, (uint)announced);
        CheckSize(length);
        return flag is PlainFlag or CompressedFlag ? true : throw MessageInspector.Malformed();
    }

    private void CheckSize(long length) => limits.MessageBytes.Check(length, "Send less in one message.");

    private ValueTask DrawForBytesAsync(long length, long arrived, CancellationToken cancellation)
    {
        var bytes = length * MemoryPerByte;
        var isSampled = length > SampleBytes && !share.Memory.CouldEverDraw(bytes + SampleBytes);
        if (isSampled && arrived > SampleBytes)
        {
            throw ShortageException.NeverEnoughMemory();
        }

        if (_isDrawn)
        {
            return default;
        }

        _isDrawn = true;
        return share.Memory.DrawAsync(isSampled ? SampleBytes : bytes, MemoryNeed.Message, unread: length, cancellation);
    }

    private bool IsLight(bool isPlain, long length)
    {
        if (share.Kind == CallKind.Probe)
        {
            return true;
        }

        if (!isPlain)
        {
            return length <= MaxLightCompressedBytes;
        }

        return length <= MaxLightBytes || (length <= MaxLightBytesWhenQuiet && share.IsServerQuiet);
    }

    private Task<long> InspectAsJob(ReadOnlySequence<byte> content, bool isPlain, CancellationToken cancellation) =>
        share.RunAsync(() => Task.FromResult(InspectWhole(content, isPlain)), cancellation);

    /// <returns>The memory that its objects will take, beyond that of its bytes.</returns>
    private long InspectWhole(ReadOnlySequence<byte> content, bool isPlain)
    {
        var plain = isPlain ? content : Inflate(content);
        return MessageInspector.Inspect(plain, plain.Length, shape, limits);
    }

    private ReadOnlySequence<byte> Inflate(ReadOnlySequence<byte> compressed)
    {
        const int BlockBytes = 16 << 10;
        using var gzip = new GZipStream(PipeReader.Create(compressed).AsStream(), CompressionMode.Decompress);
        var plain = new ArrayBufferWriter<byte>();
        try
        {
            while (gzip.Read(plain.GetSpan(BlockBytes)[..BlockBytes]) is var count and > 0)
            {
                plain.Advance(count);
                CheckSize(plain.WrittenCount);
                Allowance.Draw(count * MemoryPerUnpackedByte);
            }
        }
        catch (InvalidDataException)
        {
            throw Reason.InvalidRequest.Because(
                "The message is compressed, but not with gzip. Use gzip or no compression.");
        }

        return new(plain.WrittenMemory);
    }
}
