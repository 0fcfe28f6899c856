using System.Text;
using GrpcFrames.Geodesy.Vessels;

namespace GrpcFrames.Formats.Nmea.Sentences;

/// <summary>Garmin's PGRMM sentence, which names in words the datum that the receiver is set to.</summary>
internal static class GarminDatums
{
    private const int LongestName = 40;

    /// <summary>What a DTM would have said. Null if the sentence names nothing.</summary>
    public static DatumStatement? ParsePgrmm(FieldReader fields) =>
        fields.Next() is { Length: > 0 } text && Encoding.ASCII.GetString(text[..Math.Min(text.Length, LongestName)]) is var name
            ? new(CodeOf(name), DatumCodes.Wgs84)
            : null;

    private static string CodeOf(string name) => string.Concat(name.Where(char.IsAsciiLetterOrDigit)).ToUpperInvariant() switch
    {
        "WGS84" => DatumCodes.Wgs84,
        "WGS72" => "W72",
        "TOKYO" => "TOY",
        "NAD83" => "NAR",
        "ED50" or "EUROPEAN1950" => "EUR",
        "ORDSRVYGB" => "OGB",
        ['N', 'A', 'D', '2', '7', ..] => "NAS",

        // The suffix keeps a short name from being read as an IHO code.
        _ => $"{name} (PGRMM)",
    };
}
