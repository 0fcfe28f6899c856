using System.Buffers.Binary;
using System.Numerics;

namespace GrpcFrames.Geodesy.Countries;

/// <summary>Reads the quadtree of one square degree, in the format that tools/countries/quadtrees.py gives.</summary>
internal ref struct PackedQuadtree
{
    /// <summary>A node below this is a value. Any other is this plus the index of the first of its four quarters.</summary>
    public const int Branch = 0x8000;

    private readonly ReadOnlySpan<byte> _palette;
    private readonly ReadOnlySpan<byte> _bits;
    private readonly int _bitsPerValue;
    private readonly List<ushort> _nodes = [];
    private int _position;

    private PackedQuadtree(ReadOnlySpan<byte> packed)
    {
        var valueCount = packed[0];
        _palette = packed.Slice(1, valueCount * sizeof(ushort));
        _bits = packed[(1 + _palette.Length)..];
        _bitsPerValue = BitOperations.Log2(valueCount - 1u) + 1;
    }

    /// <summary>The nodes, starting with the root's four quarters.</summary>
    public static ushort[] Unpack(ReadOnlySpan<byte> packed)
    {
        var reader = new PackedQuadtree(packed);
        reader.ReadNode();
        return reader._nodes.ToArray();
    }

    private ushort ReadNode()
    {
        var isLeaf = ReadBits(1) == 0;
        if (isLeaf)
        {
            return BinaryPrimitives.ReadUInt16LittleEndian(_palette[(ReadBits(_bitsPerValue) * sizeof(ushort))..]);
        }

        var first = _nodes.Count;
        _nodes.AddRange(new ushort[4]);
        for (var quarter = 0; quarter < 4; quarter++)
        {
            _nodes[first + quarter] = ReadNode();
        }

        return (ushort)(Branch + first);
    }

    private int ReadBits(int count)
    {
        var value = 0;
        for (var end = _position + count; _position < end; _position++)
        {
            value = (value << 1) | ((_bits[_position / 8] >> (7 - (_position % 8))) & 1);
        }

        return value;
    }
}
