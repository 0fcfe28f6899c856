using System.Text.RegularExpressions;

namespace GrpcFrames.PointTables;

/// <summary>A UTM zone as a row gives it: 56, 56S, 56H or 56 South.</summary>
/// <param name="Letter">A hemisphere or a latitude band, in capitals. Null for a bare number.</param>
/// <param name="IsHemisphere">The letter is known to be no band.</param>
internal readonly partial record struct ZoneLabel(int Number, char? Letter, bool IsHemisphere)
{
    // Band S runs from 32°N to 40°N, whose northings are 3,540 and 4,433 km. The rest allows for points beyond a zone's edge.
    private const double MinNorthingOfBandS = 3_500_000, MaxNorthingOfBandS = 4_480_000;

    /// <summary>Bands C to M are south of the equator. S is taken for the hemisphere.</summary>
    public bool IsSouth => Letter is 'S' or < 'N';

    /// <param name="hemisphere">The cell of a column of hemispheres, or empty.</param>
    /// <returns>Null if the cell is no zone.</returns>
    public static ZoneLabel? Read(string cell, string hemisphere)
    {
        const int Zones = 60;
        var match = Pattern().Match(cell);
        if (!int.TryParse(match.Groups["number"].ValueSpan, out var number) || number is < 1 or > Zones)
        {
            return null;
        }

        if (hemisphere.ToUpperInvariant() is ("N" or "S" or "NORTH" or "SOUTH" or "NORTHERN" or "SOUTHERN") and var side)
        {
            return new(number, side[0], IsHemisphere: true);
        }

        var letters = match.Groups["letters"].Value.ToUpperInvariant();
        return new(number, letters.Length > 0 ? letters[0] : null, IsHemisphere: letters.Length > 1);
    }

    /// <summary>Whether its S could as well be the latitude band, in the northern hemisphere.</summary>
    public bool MayBeBandS(double? northingMetres) =>
        Letter == 'S' && !IsHemisphere && northingMetres is >= MinNorthingOfBandS and <= MaxNorthingOfBandS;

    [GeneratedRegex(
        @"^(utm)?\W*(zone)?\W*(?<number>[0-9]{1,2})\W*(?<letters>north|south|[C-HJ-NP-X])?\W*$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant)]
    private static partial Regex Pattern();
}
