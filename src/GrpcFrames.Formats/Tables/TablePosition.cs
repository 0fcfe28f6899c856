using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Formats.Tables;

/// <summary>One row's position: degrees, metres, or the system's unit for easting and northing. An empty cell is null.</summary>
/// <param name="First">Latitude, x or easting.</param>
/// <param name="Second">Longitude, y or northing.</param>
/// <param name="Third">Height, depth or z: metres, unless the system's vertical part has another unit.</param>
public readonly record struct TablePosition(double? First, double? Second, double? Third, UnitAssumptions Assumptions);

/// <summary>Why a row's position cannot be read.</summary>
/// <param name="Text">A sentence, without the file and line.</param>
/// <param name="IsOfHeight">The fault is in the height alone.</param>
public sealed record PositionProblem(string Text, bool IsOfHeight);

/// <summary>What had to be assumed of a position's units.</summary>
[Flags]
public enum UnitAssumptions
{
    None = 0,

    /// <summary>The height names no unit, and easting and northing are not in metres.</summary>
    HeightInMetres = 1,

    /// <summary>Easting or northing is in "ft", and the system does not say which foot that is.</summary>
    InternationalFoot = 2,

    /// <summary>The angles name no unit, and their digits are those of DD.MMSS.</summary>
    DecimalDegrees = 4,
}

public static class UnitAssumptionNotes
{
    public static IEnumerable<Note> ToNotes(this UnitAssumptions assumptions)
    {
        if (assumptions.HasFlag(UnitAssumptions.HeightInMetres))
        {
            yield return new(
                "HEIGHT_ASSUMED_METRES",
                "The height was read as metres, though easting and northing are not. If it is in feet, head it h (ft) or h (usft).");
        }

        if (assumptions.HasFlag(UnitAssumptions.InternationalFoot))
        {
            yield return new(
                "FOOT_ASSUMED_INTERNATIONAL",
                "Feet were read as international feet. US survey feet are 2 ppm longer: write usft or ift to say which.");
        }

        if (assumptions.HasFlag(UnitAssumptions.DecimalDegrees))
        {
            yield return new(
                "ANGLES_ASSUMED_DECIMAL",
                "The angles were read as decimal degrees, but their digits look like DD.MMSS, which lies up to 45 km away in each. "
                + "Head them lat (dd.mmss) or lat (deg) to say which.");
        }
    }
}
