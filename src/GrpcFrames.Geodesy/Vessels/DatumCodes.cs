using GrpcFrames.Geodesy.BuiltInData;
using GrpcFrames.Geodesy.Catalogue;

namespace GrpcFrames.Geodesy.Vessels;

/// <summary>The datum codes of DTM sentences, from <c>datum-codes.tsv</c>.</summary>
public static class DatumCodes
{
    public const string Wgs84 = "W84";

    /// <summary>The id of the frame that names no realization of WGS 84.</summary>
    public const string PlainWgs84Frame = "WGS84";

    /// <summary>A datum that is known only by its offsets.</summary>
    public const string UserDefined = "999";

    /// <summary>Each code, with the EPSG code of its datum's geographic system.</summary>
    public static IReadOnlyDictionary<string, string> Systems { get; } = DataRow
        .Read<DatumStatement>("datum-codes.tsv")
        .ToDictionary(row => row["code"], row => row["system"], StringComparer.OrdinalIgnoreCase);

    /// <summary>The system that a code names, with or without its subdivision ("TOY", "TOYA", "TOY-A", "TOYB1").</summary>
    public static string? SystemOf(string code) => code switch
    {
        PlainWgs84Frame => Systems[Wgs84],

        // A word that only begins like a code is none: EUREF is not EUR, which is ED50.
        [_, _, _, var fourth, var fifth] when char.IsAsciiLetter(fourth) && char.IsAsciiLetter(fifth) => null,
        { Length: >= 3 and <= 5 } => Systems.GetValueOrDefault(code[..3]),
        _ => null,
    };

    /// <summary>Whether the datum is geocentric, so that a position in it looks like one in WGS 84.</summary>
    public static bool IsNearWgs84(string code) => code is Wgs84 or "W72" or "P90" or "C00" or "NAR" or "KGS" or "SIR";

    /// <summary>The code of a frame, if it has one. W84 names no realization, so it serves for each.</summary>
    public static string? Of(Frame frame)
    {
        if (!frame.IsBuiltIn)
        {
            return null;
        }

        if (frame.Id.StartsWith("WGS84(", StringComparison.Ordinal))
        {
            return Wgs84;
        }

        var systemsOfFrame = frame.GeodeticCodes.Select(code => $"EPSG:{code}");
        return Systems.FirstOrDefault(system => systemsOfFrame.Contains(system.Value)).Key;
    }
}
