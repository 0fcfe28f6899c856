using GrpcFrames.Geodesy.Grids;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Formats.Grids;

/// <summary>Tells grid formats apart, and holds the checks that they share.</summary>
public static class GridFormats
{
    /// <summary>More than any published grid has; finding each part's neighbours takes their square.</summary>
    internal const int MostParts = 5000;

    /// <summary>One gigabyte of values. The whole of EGM2008 at one minute fits.</summary>
    internal const int MostValues = 1 << 28;

    /// <param name="file">Must be seekable, as sizes in a header are checked against its length before anything is allocated.</param>
    /// <exception cref="RefusalException">The file is damaged or in no known format. The message is a clause about "it".</exception>
    public static Grid Read(Stream file, string name)
    {
        Span<byte> start = stackalloc byte[8];
        file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        file.Position = 0;
        try
        {
            return start.StartsWith("NUM_OREC"u8) ? Ntv2Grid.Read(file)
                : start is [(byte)'I', (byte)'I', 42 or 43, 0, ..] or [(byte)'M', (byte)'M', 0, 42 or 43, ..] ? GeoTiffGrid.Read(file)
                : Path.GetExtension(name).ToUpperInvariant() switch
                {
                    ".GTX" => GtxGrid.Read(file),
                    ".PAR" => GsiShiftGrid.Read(file),
                    ".ASC" => GsiGeoidGrid.Read(file),
                    _ => throw Bad("it is not an NTv2, GTX, GeoTIFF or Japanese survey grid"),
                };
        }
        catch (EndOfStreamException)
        {
            throw Truncated();
        }
    }

    internal static RefusalException Bad(string clause) => Reason.InvalidFile.Because(clause);

    internal static RefusalException Truncated() => Bad("it is cut short");

    /// <summary>A header's rectangle, once it is known to be possible and to fit in the file.</summary>
    /// <param name="room">The most nodes that the rest of the file could hold.</param>
    internal static Lattice Checked(double south, double west, double latitudeStep, double longitudeStep, double rows, double columns, long room)
    {
        if (!(rows >= 2 && columns >= 2 && rows * columns <= Math.Min(room, MostValues / 3)))
        {
            throw Bad($"its header claims {rows:G9} by {columns:G9} nodes, {(rows >= 2 && columns >= 2 ? "more than it holds: it is cut short or damaged" : "which make no grid")}");
        }

        var lattice = new Lattice(south, west, latitudeStep, longitudeStep, (int)rows, (int)columns);
        return latitudeStep > 1e-9 && longitudeStep > 1e-9 && south >= -91 && lattice.North <= 91 && west >= -361 && lattice.East <= 721 && lattice.East - west <= 365
            ? lattice
            : throw Bad("its header puts it nowhere on the Earth");
    }

    /// <summary>No datum shift reaches eight degrees, and no geoid a kilometre. A node that does is damage, and counts as a hole.</summary>
    internal static float ShiftOrHole(double arcseconds) => Math.Abs(arcseconds) < 8 * 3600 ? (float)arcseconds : float.NaN;

    internal static float HeightOrHole(double metres) => Math.Abs(metres) < 1000 ? (float)metres : float.NaN;
}
