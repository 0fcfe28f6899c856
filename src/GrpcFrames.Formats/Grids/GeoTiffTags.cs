using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Xml.Linq;
using BitMiracle.LibTiff.Classic;
using GrpcFrames.Geodesy.Grids;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Formats.Grids;

/// <summary>What the GeoTIFF and GDAL tags of the current image say: where its nodes lie, and what its samples mean.</summary>
internal sealed class GeoTiffTags(Tiff tiff)
{
    private const int PixelScaleTag = 33550, TiePointTag = 33922, MatrixTag = 34264, KeysTag = 34735, MetadataTag = 42112, NoDataTag = 42113;
    private const int ModelTypeKey = 1024, RasterTypeKey = 1025, Geographic = 2, PixelIsArea = 1;

    private readonly Dictionary<(string? Name, int? Sample), string> _items = [];

    public GridKind Kind => Item("TYPE") switch
    {
        _ when Item("interpolation_method") is { } method and not "bilinear" => throw GridFormats.Bad($"it needs {UserText.Quote(method)} interpolation, and only bilinear is supported"),
        "HORIZONTAL_OFFSET" => GridKind.Shifts,
        "VERTICAL_OFFSET_GEOGRAPHIC_TO_VERTICAL" => GridKind.Heights,
        null => GeoTiffGrid.Field(tiff, TiffTag.SAMPLESPERPIXEL) == 1 ? GridKind.Heights : GridKind.Shifts,
        var type => throw GridFormats.Bad($"its type {UserText.Quote(type)} is not supported"),
    };

    /// <summary>
    /// Takes in the current image's metadata. As in PROJ, what it leaves unsaid stays as the image before had it, scale and
    /// offset apart, and a direction counts only for a sample that the same image describes.
    /// </summary>
    public void ReadImage()
    {
        var own = Text(tiff, MetadataTag) is { Length: > 0 } xml
            ? XElement.Parse(xml).Elements("Item").ToLookup(item => (Name: (string?)item.Attribute("name"), Sample: (int?)item.Attribute("sample")), item => item.Value)
            : null;
        foreach (var key in _items.Keys.Where(key => key.Name is "SCALE" or "OFFSET").ToList())
        {
            _items.Remove(key);
        }

        foreach (var item in own?.Where(item => item.Key.Name != "positive_value" || own.Contains(("DESCRIPTION", item.Key.Sample))) ?? [])
        {
            _items[item.Key] = item.First();
        }
    }

    public (Lattice Lattice, bool IsFromNorth) Place(int rows, int columns)
    {
        var (west, top, across, down) = (Numbers<double>(MatrixTag), Numbers<double>(PixelScaleTag), Numbers<double>(TiePointTag)) switch
        {
            ([var dx, 0, _, var x, 0, var dy, _, var y, ..], _, _) => (x, y, dx, -dy),
            ([], [var dx, var dy, ..], [var column, var row, _, var x, var y, ..]) => (x - (column * dx), y + (row * dy), dx, dy),
            _ => throw GridFormats.Bad("it does not say where on the Earth it lies"),
        };
        if (Key(ModelTypeKey) is not (null or Geographic))
        {
            throw GridFormats.Bad("its nodes are not in latitude and longitude");
        }

        var half = Key(RasterTypeKey) == PixelIsArea ? 0.5 : 0;
        (west, top) = (west + (half * across), top - (half * down));
        return (GridFormats.Checked(Math.Min(top, top - ((rows - 1) * down)), west, Math.Abs(down), across, rows, columns, long.MaxValue), down > 0);
    }

    /// <summary>In the order of <see cref="GridKind"/>'s channels.</summary>
    public Channel[] Channels() => Kind == GridKind.Heights
        ? [ChannelOf("geoid_undulation", 0)]
        : [ChannelOf("latitude_offset", 0), ChannelOf("longitude_offset", 1)];

    private static byte[] Bytes(Tiff tiff, int tag) => tiff.GetField((TiffTag)tag) is [.., var value] ? value.GetBytes() : [];

    private static string Text(Tiff tiff, int tag) => Encoding.UTF8.GetString(Bytes(tiff, tag)).Trim('\0', ' ');

    private static double Number(string? text, double absent) => string.IsNullOrEmpty(text) ? absent
        : double.TryParse(text, NumberStyles.Float, null, out var value) ? value
        : throw GridFormats.Bad($"its tags have {UserText.Quote(text)} where a number belongs");

    private Channel ChannelOf(string description, int usualSample)
    {
        var samples = GeoTiffGrid.Field(tiff, TiffTag.SAMPLESPERPIXEL);
        var sample = Enumerable.Range(0, samples).FirstOrDefault(each => Item("DESCRIPTION", each) == description, usualSample);
        var isHeight = Kind == GridKind.Heights;
        var unit = (isHeight, Item("UNITTYPE", sample)) switch
        {
            _ when sample >= samples => throw GridFormats.Bad($"it has no {description}"),
            (true, null or "metre") or (false, null or "arc-second") => 1,
            (false, "degree") => 3600,
            (false, "radian") => 648_000 / Math.PI,
            (_, var other) => throw GridFormats.Bad($"its unit {UserText.Quote(other)} is not supported"),
        };
        unit *= Item("positive_value", sample) == "west" ? -1 : 1;
        return new(sample, Number(Item("SCALE", sample), 1) * unit, Number(Item("OFFSET", sample), 0) * unit, Number(Text(tiff, NoDataTag), double.NaN), isHeight);
    }

    private string? Item(string name, int? sample = null) => _items.GetValueOrDefault((name, sample));

    private T[] Numbers<T>(int tag)
        where T : struct => MemoryMarshal.Cast<byte, T>(Bytes(tiff, tag).AsSpan()).ToArray();

    // The key directory is rows of four numbers: a heading, then each key's id, place, count and value.
    private int? Key(int id) => Numbers<ushort>(KeysTag).Chunk(4).Skip(1).FirstOrDefault(key => key[0] == id)?[3];

    /// <summary>One sample of the image, and how it becomes metres or arcseconds north or east.</summary>
    internal readonly record struct Channel(int Sample, double Scale, double Offset, double NoData, bool IsHeight)
    {
        public float ValueOf(double raw) => (float)raw == (float)NoData ? float.NaN
            : IsHeight ? GridFormats.HeightOrHole((raw * Scale) + Offset)
            : GridFormats.ShiftOrHole((raw * Scale) + Offset);
    }
}
