using GrpcFrames.Cli.Shell;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Catalogue;

/// <summary>A coordinate system for a person to read. In a pipe, each definition is on one line.</summary>
internal static class SystemText
{
    private const int LabelWidth = 9;

    public static void Write(CoordinateSystem system, TextOutput writer) => Write(Lines(system), writer);

    /// <summary>Only the vertical part of a system that has one.</summary>
    public static void WriteHeights(CoordinateSystem system, TextOutput writer) =>
        Write([.. HeightLines(system.Heights), AxisLine(system.Axes[^1])], writer);

    private static void Write(IEnumerable<(string Label, string Text)> lines, TextOutput writer)
    {
        foreach (var (label, text) in lines)
        {
            if (label == "WKT 2" && text.Contains('[') && writer.Width is not null)
            {
                // A line end within a quoted name would change it.
                writer.WriteWrapped(label.PadRight(LabelWidth), "is in this command's piped output, and in --json.");
                continue;
            }

            writer.WriteWrapped(label.PadRight(LabelWidth), text);
        }
    }

    private static IEnumerable<(string Label, string Text)> Lines(CoordinateSystem system)
    {
        yield return ("System", system.Name);
        yield return ("Frame", $"{system.Frame.Id} ({system.Frame.Name})");
        foreach (var axis in system.Axes)
        {
            yield return AxisLine(axis);
        }

        yield return ("Area", Describe(system.Area));
        foreach (var line in HeightLines(system.Heights, isOfSite: system.Saved?.Calibration is not null))
        {
            yield return line;
        }

        foreach (var note in system.Notes)
        {
            yield return ("Note", note.Text);
        }

        if (system.ProjPipeline.Length > 0)
        {
            yield return ("Pipeline", system.ProjPipeline);
        }

        yield return ("PROJ", system.ProjString.Length > 0 ? system.ProjString : "none gives the same coordinates");
        yield return ("WKT 2", system.Wkt.Length > 0 ? system.Wkt : "none gives the same coordinates");
    }

    private static (string Label, string Text) AxisLine(SystemAxis axis) =>
        ("Axis", $"{axis.Name}: {axis.Direction}, {axis.Unit}");

    private static IEnumerable<(string Label, string Text)> HeightLines(HeightSystem? heights, bool isOfSite = false)
    {
        if (heights is null)
        {
            yield break;
        }

        var code = heights.EpsgCode.Length > 0 ? $" ({heights.EpsgCode})" : "";
        yield return (heights.Depth ? "Depths" : "Heights", $"{heights.Name}{code}, from {heights.DatumName}");
        yield return ("", Describe(heights.Area));
        var withoutModels = isOfSite
            ? "none: the calibration corrects ellipsoidal heights"
            : "none, so values go only to systems on the same vertical datum";
        yield return ("Models", heights.HeightModelIds.Count > 0 ? string.Join(", ", heights.HeightModelIds) : withoutModels);
    }

    private static string Describe(Area? area)
    {
        if (area is null)
        {
            return "World";
        }

        var boxes = area.Boxes.Select(box =>
            $"latitudes {box.SouthDeg} to {box.NorthDeg}, longitudes {box.WestDeg} to {box.EastDeg}");
        return $"{area.Name} ({string.Join("; ", boxes)})";
    }
}
