namespace GrpcFrames.Formats.Grids;

/// <summary>Walks a TIFF's directories before LibTiff does, because it allocates whatever they claim (TIFF 6.0, section 2).</summary>
internal static class TiffDirectories
{
    private const int Width = 256, Length = 257, BitsPerSample = 258, SamplesPerPixel = 277, ByteCounts = 279, TileWidth = 322, TileLength = 323, TileByteCounts = 325, Depth = 32997, TileDepth = 32998;
    private const int ShortType = 3, BigTiffVersion = 43;

    /// <param name="room">The most samples that the file could hold.</param>
    public static void CheckSizes(Stream file, long room)
    {
        var isBigEndian = file.ReadByte() == 'M';
        if (Read(2, 2) == BigTiffVersion)
        {
            throw GridFormats.Bad("it is a BigTIFF, which is not supported");
        }

        var images = 0;
        for (var directory = Read(4, 4); directory != 0; directory = Read(directory + 2 + (12 * Read(directory, 2)), 4))
        {
            var sizes = new Dictionary<long, double>();
            for (long entry = directory + 2, end = entry + (12 * Read(directory, 2)); entry < end; entry += 12)
            {
                var (tag, bytes, count) = (Read(entry, 2), Read(entry + 2, 2) == ShortType ? 2 : 4, Read(entry + 4, 4));
                var values = count * bytes <= 4 ? entry + 8 : Read(entry + 8, 4);
                if (count > file.Length)
                {
                    throw GridFormats.Truncated();
                }

                for (var i = 0; i < count && tag is Width or Length or BitsPerSample or SamplesPerPixel or TileWidth or TileLength or ByteCounts or TileByteCounts or Depth or TileDepth; i++)
                {
                    sizes[tag] = Math.Max(Size(tag), Read(values + (i * bytes), bytes));
                }
            }

            var samples = Math.Max(Size(Width), Size(TileWidth)) * Math.Max(Size(Length), Size(TileLength)) * Size(SamplesPerPixel) * Size(Depth) * Size(TileDepth);
            if ((room -= (long)Math.Min(samples, 1e15)) < 0 || Size(BitsPerSample) > 64 || Math.Max(Size(ByteCounts), Size(TileByteCounts)) > file.Length || ++images > GridFormats.MostParts)
            {
                throw GridFormats.Bad($"its header claims {Size(Length)} by {Size(Width)} nodes, more than it holds: it is cut short or damaged");
            }

            double Size(long tag) => sizes.GetValueOrDefault(tag, 1);
        }

        file.Position = 0;

        long Read(long position, int count)
        {
            Span<byte> bytes = stackalloc byte[count];
            file.Position = position <= file.Length ? position : throw GridFormats.Truncated();
            file.ReadExactly(bytes);
            return (long)new System.Numerics.BigInteger(bytes, isUnsigned: true, isBigEndian);
        }
    }
}
