using System.Numerics;

namespace GrpcFrames.Formats.Grids;

/// <summary>
/// Walks a TIFF's directories before LibTiff does, because it allocates whatever they claim (TIFF 6.0, section 2).
/// A directory is a count, that many entries, and the offset of the next directory. BigTIFF widens counts and offsets
/// to eight bytes.
/// </summary>
internal sealed class TiffDirectories
{
    private const int Width = 256, Length = 257, BitsPerSample = 258, SamplesPerPixel = 277, ByteCounts = 279;
    private const int TileWidth = 322, TileLength = 323, TileByteCounts = 325, Depth = 32997, TileDepth = 32998;
    private const int ClassicVersion = 42, BigTiffVersion = 43;
    private const int Offsets = 273, TileOffsets = 324;
    private const int ShortType = 3, Long8Type = 16, MaxBitsPerSample = 64;

    // A value takes a byte or more, and few are shared. Entries that all point at one long array would cost their
    // number times its length, here and in LibTiff.
    private const int MaxValuesPerByte = 2;

    private static readonly long[] SizeTags =
    [
        Width, Length, BitsPerSample, SamplesPerPixel, ByteCounts, TileWidth, TileLength, TileByteCounts, Depth, TileDepth,
        Offsets, TileOffsets,
    ];

    private readonly Stream _file;
    private readonly long _length;
    private readonly bool _isBigEndian, _isBigTiff;
    private long _values;

    private TiffDirectories(Stream file)
    {
        _file = file;
        _length = file.Length;
        _isBigEndian = file.ReadByte() == 'M';
        _isBigTiff = UInt16At(2) == BigTiffVersion;
    }

    private int OffsetBytes => _isBigTiff ? 8 : 4;

    // A tag, a type, a count, and values or their offset.
    private int EntryBytes => 4 + (2 * OffsetBytes);

    public static bool IsTiff(ReadOnlySpan<byte> start) => start
        is [(byte)'I', (byte)'I', ClassicVersion or BigTiffVersion, 0, ..]
        or [(byte)'M', (byte)'M', 0, ClassicVersion or BigTiffVersion, ..];

    /// <param name="maxSamples">How many the file could hold.</param>
    public static void CheckSizes(Stream file, long maxSamples)
    {
        new TiffDirectories(file).CheckImages(maxSamples);
        file.Position = 0;
    }

    private void CheckImages(long maxSamples)
    {
        if (_isBigTiff && _isBigEndian)
        {
            // LibTiff.NET fails on these.
            throw GridFormats.Bad("it is a big-endian BigTIFF, which is not supported");
        }

        var images = 0;
        double samples = 0;
        var directory = OffsetAt(OffsetBytes);
        while (directory != 0)
        {
            var countBytes = _isBigTiff ? 8 : 2;
            var firstEntry = directory + countBytes;
            var end = firstEntry + (EntryBytes * Math.Min(UnsignedAt(directory, countBytes), _length));
            var sizes = ReadSizes(firstEntry, end);
            List<long> Values(long tag) => sizes.GetValueOrDefault(tag, []);
            double Size(long tag) => Values(tag).Append(1).Max();

            var pixels = Math.Max(Size(Width), Size(TileWidth)) * Math.Max(Size(Length), Size(TileLength));
            samples += pixels * Size(SamplesPerPixel) * Size(Depth) * Size(TileDepth);
            images++;
            var hasTooMany = samples > maxSamples || images > GridFormats.MaxParts;
            var hasOversizedBlock = Math.Max(Size(ByteCounts), Size(TileByteCounts)) > _length;
            if (hasTooMany || hasOversizedBlock || Size(BitsPerSample) > MaxBitsPerSample)
            {
                throw GridFormats.Bad(
                    $"its header claims {Size(Length)} by {Size(Width)} nodes, more than it holds: it is cut short or damaged");
            }

            CheckBlocks(Values(Offsets), Values(ByteCounts));
            CheckBlocks(Values(TileOffsets), Values(TileByteCounts));
            directory = OffsetAt(end);
        }
    }

    /// <summary>
    /// Most blocks of a large file are never read, so one that is cut short must be found here. LibTiff guesses at sizes
    /// that are missing, and keeps only the last block's guess within the file.
    /// </summary>
    private void CheckBlocks(List<long> offsets, List<long> byteCounts)
    {
        var lacksSizes = offsets.Count > Math.Max(1, byteCounts.Count);
        if (lacksSizes || offsets.Zip(byteCounts.Append(0)).Any(block => block.First > _length - block.Second))
        {
            throw GridFormats.Truncated();
        }
    }

    /// <summary>The values of each tag that sizes an allocation or places a block.</summary>
    private Dictionary<long, List<long>> ReadSizes(long firstEntry, long end)
    {
        var sizes = new Dictionary<long, List<long>>();
        for (var entry = firstEntry; entry < end; entry += EntryBytes)
        {
            var tag = UInt16At(entry);
            var bytesEach = UInt16At(entry + 2) switch { ShortType => 2, Long8Type => 8, _ => 4 };
            var count = OffsetAt(entry + 4);
            if (count > _length)
            {
                throw GridFormats.Truncated();
            }

            _values += Math.Max(count, 1);
            if (_values > MaxValuesPerByte * _length)
            {
                throw GridFormats.Bad("its directories claim more values than it holds: it is cut short or damaged");
            }

            if (!SizeTags.Contains(tag))
            {
                continue;
            }

            // The entry's last field holds the values if they fit, and else their offset.
            var field = entry + 4 + OffsetBytes;
            var start = count * bytesEach <= OffsetBytes ? field : OffsetAt(field);
            sizes.TryAdd(tag, []);
            for (var i = 0L; i < count; i++)
            {
                sizes[tag].Add(UnsignedAt(start + (i * bytesEach), bytesEach));
            }
        }

        return sizes;
    }

    private long UInt16At(long position) => UnsignedAt(position, 2);

    private long OffsetAt(long position) => UnsignedAt(position, OffsetBytes);

    private long UnsignedAt(long position, int length)
    {
        if (position < 0 || position > _length)
        {
            throw GridFormats.Truncated();
        }

        Span<byte> bytes = stackalloc byte[length];
        _file.Position = position;
        _file.ReadExactly(bytes);
        return long.CreateSaturating(new BigInteger(bytes, isUnsigned: true, _isBigEndian));
    }
}
