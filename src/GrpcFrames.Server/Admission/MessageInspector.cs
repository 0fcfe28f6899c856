using System.Buffers;
using System.Text.Unicode;
using Google.Protobuf.Reflection;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Server.Settings;

namespace GrpcFrames.Server.Admission;

/// <summary>
/// Walks a message's bytes before they are parsed (https://protobuf.dev/programming-guides/encoding/), as far as they
/// have arrived. A column announces its length first, so one that is too long is refused before it is received, and
/// two-byte items that would each become an object are counted before any is made.
/// </summary>
internal ref struct MessageInspector
{
    private const int MaxTextBytes = 64 << 10;
    private const int Varint = 0, EightBytes = 1, Delimited = 2, FourBytes = 5;

    // A tag is a field number from 1 up, followed by three bits of wire type.
    private const int WireTypeBits = 3, WireTypeMask = 7, MinTag = 1 << WireTypeBits;

    // What an entry of a list takes as objects, such as a station with its empty lists, and what any other inner message does.
    private const int MemoryPerItem = 256, MemoryPerInnerMessage = 80;

    // A whole number may be one byte on the wire, and is eight in a list that doubles as it grows.
    private const int MemoryPerPackedByte = 16;

    private readonly Limit _itemLimit;
    private SequenceReader<byte> _reader;
    private long _items;
    private long _memory;

    private MessageInspector(ReadOnlySequence<byte> arrived, Limit itemLimit)
    {
        _reader = new(arrived);
        _itemLimit = itemLimit;
    }

    /// <param name="length">Of the whole message.</param>
    /// <returns>The memory that the parser's objects will take for what has arrived, beyond that of its bytes.</returns>
    /// <exception cref="RefusalException">It passes a limit, or is not a message of this shape.</exception>
    public static long Inspect(ReadOnlySequence<byte> arrived, long length, MessageShape shape, Limits limits)
    {
        var inspector = new MessageInspector(arrived, limits.ItemsPerMessage);
        var hasReachedEnd = inspector.Walk(shape, length);
        if (!hasReachedEnd && arrived.Length == length)
        {
            throw Malformed();
        }

        return inspector._memory;
    }

    public static RefusalException Malformed() =>
        Reason.InvalidRequest.Because(
            "The bytes are not this RPC's request message. Generate the client from the server's protos.");

    /// <returns>False if the bytes ran out.</returns>
    private bool Walk(MessageShape shape, long end)
    {
        (MessageShape.Field? Field, long Count) list = default;
        while (_reader.Consumed < end)
        {
            if (!TryReadVarint(out var tag) || !TryReadLength(tag, out var length))
            {
                return false;
            }

            var overrunsMessage = _reader.Consumed > end || length > (ulong)(end - _reader.Consumed);
            if (tag is < MinTag or > uint.MaxValue || overrunsMessage)
            {
                throw Malformed();
            }

            var field = FieldOf(shape, tag);
            if (field is null or { IsRepeated: true, Type: not FieldType.Double })
            {
                _itemLimit.Check(++_items, "Send fewer stations, pairs or other list items at once.");
            }

            if (field?.Bound is { } bound)
            {
                if (!bound.CountsEarlierList)
                {
                    var countSoFar = ReferenceEquals(list.Field, field) ? list.Count : 0;
                    list = (field, countSoFar + AmountIn(field, (long)length));
                }

                bound.Limit.Check(list.Count, bound.Cure);
            }

            _memory += MemoryOf(field, (long)length);
            var hasArrived = field?.Inner is { } inner
                ? Walk(inner, _reader.Consumed + (long)length)
                : TrySkip(field, (long)length);
            if (!hasArrived)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Null for an unknown field. The parser keeps one of the wrong wire type as unknown too, at a cost in memory.
    /// </summary>
    private static MessageShape.Field? FieldOf(MessageShape shape, ulong tag)
    {
        if (shape[tag >> WireTypeBits] is not { } field)
        {
            return null;
        }

        var wireType = (int)(tag & WireTypeMask);
        var isPacked = field.IsRepeated && wireType == Delimited;
        return wireType == WireTypeOf(field.Type) || isPacked ? field : null;
    }

    /// <summary>What a field counts towards its limit: its numbers, its bytes, or one item.</summary>
    private static long AmountIn(MessageShape.Field field, long length) => field.Type switch
    {
        FieldType.Double => length / sizeof(double),
        FieldType.Bytes => length,
        _ => 1,
    };

    private static long MemoryOf(MessageShape.Field? field, long length) => field switch
    {
        null or { IsRepeated: true, Type: FieldType.Message or FieldType.String or FieldType.Bytes } => MemoryPerItem,
        { IsRepeated: true, Type: not FieldType.Double } => (length + 1) * MemoryPerPackedByte,
        { Type: FieldType.Message } => MemoryPerInnerMessage,
        _ => 0,
    };

    private static int WireTypeOf(FieldType type) => type switch
    {
        FieldType.Message or FieldType.String or FieldType.Bytes => Delimited,
        FieldType.Double or FieldType.Fixed64 or FieldType.SFixed64 => EightBytes,
        FieldType.Float or FieldType.Fixed32 or FieldType.SFixed32 => FourBytes,
        _ => Varint,
    };

    private bool TrySkip(MessageShape.Field? field, long length)
    {
        if (field is { Type: FieldType.String } && length > MaxTextBytes)
        {
            throw Reason.InvalidRequest.Because(
                $"The field {field.Name} has {length:N0} bytes, and no text in a request may have more than {MaxTextBytes:N0}.");
        }

        if (length > _reader.Remaining)
        {
            return false;
        }

        var isSound = field?.Type switch
        {
            FieldType.Double => length % sizeof(double) == 0,
            FieldType.String => Utf8.IsValid(Peek(length)),
            { } type when WireTypeOf(type) == Varint => AreWholeVarints(_reader.UnreadSequence.Slice(0, length)),
            _ => true,
        };
        if (!isSound)
        {
            throw Malformed();
        }

        _reader.Advance(length);
        return true;
    }

    /// <summary>Of a packed list. A varint has at most ten bytes, and only its last is below 0x80.</summary>
    private static bool AreWholeVarints(ReadOnlySequence<byte> packed)
    {
        const int MaxVarintBytes = 10;
        var unfinishedBytes = 0;
        foreach (var segment in packed)
        {
            foreach (var next in segment.Span)
            {
                unfinishedBytes = next < 0x80 ? 0 : unfinishedBytes + 1;
                if (unfinishedBytes == MaxVarintBytes)
                {
                    return false;
                }
            }
        }

        return unfinishedBytes == 0;
    }

    /// <summary>The next bytes, copied only if they lie in several buffers.</summary>
    private readonly ReadOnlySpan<byte> Peek(long length) => length <= _reader.UnreadSpan.Length
        ? _reader.UnreadSpan[..(int)length]
        : _reader.UnreadSequence.Slice(0, length).ToArray();

    /// <summary>How many bytes of the field are left to skip. A varint is read here, and leaves none.</summary>
    private bool TryReadLength(ulong tag, out ulong length)
    {
        length = 0;
        switch (tag & WireTypeMask)
        {
            case Varint:
                return TryReadVarint(out _);
            case Delimited:
                return TryReadVarint(out length);
            case EightBytes:
                length = 8;
                return true;
            case FourBytes:
                length = 4;
                return true;
            default:
                throw Malformed();
        }
    }

    private bool TryReadVarint(out ulong value)
    {
        value = 0;
        for (var shift = 0; _reader.TryRead(out var next); shift += 7)
        {
            if (shift >= 64)
            {
                throw Malformed();
            }

            // Each byte gives seven bits, and its top bit says that another follows.
            value |= (next & 0x7FUL) << shift;
            if (next < 0x80)
            {
                return true;
            }
        }

        return false;
    }
}
