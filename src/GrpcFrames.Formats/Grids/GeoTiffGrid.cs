using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;
using GrpcFrames.Geodesy.Grids;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Formats.Grids;

/// <summary>Reads PROJ's Geodetic TIFF grids (GTG): one sub-grid an image, in strips or tiles, with samples together or apart.</summary>
internal static class GeoTiffGrid
{
    // Deflate cannot pack tighter than about 1,030 to 1.
    private const int TightestPacking = 1100;

    static GeoTiffGrid() => Tiff.SetErrorHandler(new Silence());

    public static Grid Read(Stream file)
    {
        TiffDirectories.CheckSizes(file, Math.Min(file.Length * TightestPacking / sizeof(short), GridFormats.MostValues));
        try
        {
            using var tiff = Tiff.ClientOpen("grid", "r", file, new KeptOpen()) ?? throw Damaged();
            var (parts, tags) = (new List<Subgrid>(), new GeoTiffTags(tiff));
            do
            {
                // Overviews and masks are pictures of the grid, not parts of it.
                if ((Field(tiff, TiffTag.SUBFILETYPE) & ~2) == 0)
                {
                    tags.ReadImage();
                    parts.Add(ReadPart(tiff, tags));
                }
            }
            while (!tiff.LastDirectory() && (tiff.ReadDirectory() ? true : throw Damaged()));

            return parts.Select(part => (GridKind)part.Channels).Distinct().ToArray() is [var kind] ? new(kind, parts, bridgesHoles: kind == GridKind.Heights) : throw Damaged();
        }
        catch (Exception failure) when (failure is not (RefusalException or OutOfMemoryException))
        {
            // LibTiff.NET reports much damage only by failing somewhere within.
            throw Damaged();
        }
    }

    internal static int Field(Tiff tiff, TiffTag tag) => tiff.GetFieldDefaulted(tag)?[0].ToInt() ?? 0;

    private static RefusalException Damaged() => GridFormats.Bad("it is cut short or damaged");

    private static Subgrid ReadPart(Tiff tiff, GeoTiffTags tags)
    {
        var (lattice, isFromNorth) = tags.Place(Field(tiff, TiffTag.IMAGELENGTH), Field(tiff, TiffTag.IMAGEWIDTH));
        var (channels, isTiled, isApart) = (tags.Channels(), tiff.IsTiled(), Field(tiff, TiffTag.PLANARCONFIG) == (int)PlanarConfig.SEPARATE);
        var (width, height) = isTiled
            ? (Field(tiff, TiffTag.TILEWIDTH), Field(tiff, TiffTag.TILELENGTH))
            : (lattice.Columns, (int)Math.Min((uint)Field(tiff, TiffTag.ROWSPERSTRIP), lattice.Rows));
        var (sampleAt, stride) = (SampleReader(tiff), isApart ? 1 : Field(tiff, TiffTag.SAMPLESPERPIXEL));
        var (values, block) = (new float[lattice.Rows * lattice.Columns * channels.Length], new byte[isTiled ? tiff.TileSize() : tiff.StripSize()]);
        foreach (var (index, channel) in channels.Index())
        {
            var plane = (short)(isApart ? channel.Sample : 0);
            for (var top = 0; top < lattice.Rows; top += height > 0 ? height : throw Damaged())
            {
                for (var left = 0; left < lattice.Columns; left += width > 0 ? width : throw Damaged())
                {
                    if ((isTiled ? tiff.ReadTile(block, 0, left, top, 0, plane) : tiff.ReadEncodedStrip(tiff.ComputeStrip(top, plane), block, 0, -1)) <= 0)
                    {
                        throw Damaged();
                    }

                    for (var y = top; y < Math.Min(top + height, lattice.Rows); y++)
                    {
                        for (var x = left; x < Math.Min(left + width, lattice.Columns); x++)
                        {
                            var raw = sampleAt(block, ((((y - top) * width) + x - left) * stride) + channel.Sample - plane);
                            values[((((isFromNorth ? lattice.Rows - 1 - y : y) * lattice.Columns) + x) * channels.Length) + index] = channel.ValueOf(raw);
                        }
                    }
                }
            }
        }

        return new(lattice, channels.Length, values);
    }

    private static Func<byte[], int, double> SampleReader(Tiff tiff) => ((SampleFormat)Field(tiff, TiffTag.SAMPLEFORMAT), Field(tiff, TiffTag.BITSPERSAMPLE)) switch
    {
        (SampleFormat.IEEEFP, 32) => At<float>,
        (SampleFormat.IEEEFP, 64) => At<double>,
        (SampleFormat.INT, 16) => At<short>,
        (SampleFormat.INT, 32) => At<int>,
        (SampleFormat.UINT, 16) => At<ushort>,
        (SampleFormat.UINT, 32) => At<uint>,
        (_, var bits) => throw GridFormats.Bad($"its {bits}-bit samples are of a kind that grids do not use"),
    };

    private static double At<T>(byte[] block, int index)
        where T : struct, System.Numerics.INumber<T> => double.CreateTruncating(MemoryMarshal.Cast<byte, T>(block.AsSpan())[index]);

    private sealed class KeptOpen : TiffStream
    {
        public override void Close(object clientData)
        {
        }
    }

    /// <summary>The library would otherwise print to the console, and warns of every GeoTIFF tag.</summary>
    private sealed class Silence : TiffErrorHandler
    {
        public override void ErrorHandler(Tiff tif, string method, string format, params object[] args)
        {
        }

        public override void WarningHandler(Tiff tif, string method, string format, params object[] args)
        {
        }
    }
}
