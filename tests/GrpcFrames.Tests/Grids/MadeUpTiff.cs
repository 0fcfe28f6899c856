using System.IO.Compression;
using System.Text;

namespace GrpcFrames.Tests.Grids;

/// <summary>One image of a made-up Geodetic TIFF grid, in tiles.</summary>
/// <param name="Value">A band's value at a latitude and longitude.</param>
internal sealed record MadeUpImage(
    string Type, double South, double West, double Step, int Rows, int Columns, int Bands, Func<double, double, int, double> Value)
{
    public string Interpolation { get; init; } = "bilinear";
}

/// <summary>Writes TIFF 6.0 and BigTIFF byte by byte, so that the library under test has no part in it.</summary>
internal sealed class MadeUpTiff(bool isBigTiff = false, bool isBigEndian = false, int tileSide = 128, bool deflates = false)
{
    private const int Uncompressed = 1, Deflate = 8;
    private const int Ascii = 2, Short = 3, Long = 4, Double = 12, Long8 = 16;

    private readonly List<byte> _bytes = [];

    private int OffsetBytes => isBigTiff ? 8 : 4;

    public byte[] Write(params MadeUpImage[] images)
    {
        _bytes.AddRange(isBigEndian ? "MM"u8 : "II"u8);
        _bytes.AddRange(isBigTiff ? Integers(2, 43, 8, 0) : Integers(2, 42));
        _bytes.AddRange(Integers(OffsetBytes, 0));
        foreach (var image in images)
        {
            var link = _bytes.Count - OffsetBytes;
            var entries = Entries(image);
            foreach (var (index, value) in Integers(OffsetBytes, _bytes.Count).Index())
            {
                _bytes[link + index] = value;
            }

            _bytes.AddRange(Integers(isBigTiff ? 8 : 2, entries.Length));
            _bytes.AddRange(entries.SelectMany(entry => entry));
            _bytes.AddRange(Integers(OffsetBytes, 0));
        }

        return [.. _bytes];
    }

    private static byte[] Deflated(byte[] tile)
    {
        var packed = new MemoryStream();
        using (var packer = new ZLibStream(packed, CompressionLevel.Optimal))
        {
            packer.Write(tile);
        }

        return packed.ToArray();
    }

    private byte[][] Entries(MadeUpImage image)
    {
        var north = image.South + ((image.Rows - 1) * image.Step);
        List<long> tiles = [], tileBytes = [];
        for (var top = 0; top < image.Rows; top += tileSide)
        {
            for (var left = 0; left < image.Columns; left += tileSide)
            {
                var tile = new List<byte>();
                for (var sample = 0; sample < tileSide * tileSide * image.Bands; sample++)
                {
                    var (y, x) = Math.DivRem(sample / image.Bands, tileSide);
                    var value = image.Value(north - ((top + y) * image.Step), image.West + ((left + x) * image.Step), sample % image.Bands);
                    tile.AddRange(Integers(4, BitConverter.SingleToInt32Bits((float)value)));
                }

                tiles.Add(_bytes.Count);
                _bytes.AddRange(deflates ? Deflated([.. tile]) : tile);
                tileBytes.Add(_bytes.Count - tiles[^1]);
            }
        }

        var metadata = $"<GDALMetadata><Item name=\"TYPE\">{image.Type}</Item>"
            + $"<Item name=\"interpolation_method\">{image.Interpolation}</Item></GDALMetadata>\0";
        return
        [
            Entry(256, Long, 4, image.Columns), Entry(257, Long, 4, image.Rows),
            Entry(258, Short, 2, [.. Enumerable.Repeat(32L, image.Bands)]),
            Entry(259, Short, 2, deflates ? Deflate : Uncompressed), Entry(262, Short, 2, 1), Entry(277, Short, 2, image.Bands),
            Entry(322, Short, 2, tileSide), Entry(323, Short, 2, tileSide),
            Entry(324, isBigTiff ? Long8 : Long, OffsetBytes, [.. tiles]),
            Entry(325, isBigTiff ? Long8 : Long, OffsetBytes, [.. tileBytes]),
            Entry(339, Short, 2, [.. Enumerable.Repeat(3L, image.Bands)]),
            Doubles(33550, image.Step, image.Step, 0), Doubles(33922, 0, 0, 0, image.West, north, 0),
            Entry(42112, Ascii, 1, [.. Encoding.ASCII.GetBytes(metadata).Select(letter => (long)letter)]),
        ];
    }

    private byte[] Doubles(int tag, params double[] values) => Entry(tag, Double, 8, Array.ConvertAll(values, BitConverter.DoubleToInt64Bits));

    private byte[] Entry(int tag, int type, int bytesEach, params long[] values)
    {
        var field = Integers(bytesEach, values);
        if (field.Length > OffsetBytes)
        {
            var offset = _bytes.Count;
            _bytes.AddRange([.. field, .. new byte[field.Length % 2]]);
            field = Integers(OffsetBytes, offset);
        }

        return [.. Integers(2, tag, type), .. Integers(OffsetBytes, values.Length), .. field, .. new byte[OffsetBytes - field.Length]];
    }

    private byte[] Integers(int bytesEach, params ReadOnlySpan<long> values)
    {
        var bytes = new byte[bytesEach * values.Length];
        for (var i = 0; i < bytes.Length; i++)
        {
            var (value, place) = Math.DivRem(i, bytesEach);
            bytes[i] = (byte)(values[value] >> (8 * (isBigEndian ? bytesEach - 1 - place : place)));
        }

        return bytes;
    }
}
