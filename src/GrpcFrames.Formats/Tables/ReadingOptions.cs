using System.Text.RegularExpressions;

namespace GrpcFrames.Formats.Tables;

/// <summary>How a bare number gives an angle. The values are those of the contract.</summary>
public enum AngleForm
{
    /// <summary>A plain number in the column's unit.</summary>
    Plain,

    /// <summary>DD.MMSS, as calculators and field books have it: 35.270432 is 35°27'04.32".</summary>
    DegreesPointMinutesSeconds,

    /// <summary>DDMM.mm, as NMEA has it: 3527.072.</summary>
    DegreesMinutes,

    /// <summary>DDMMSS.ss, as the Japanese survey has it: 352704.32.</summary>
    DegreesMinutesSeconds,
}

/// <summary>What a caller knows of a file that the file does not say. By default, all is told from the content.</summary>
public sealed partial record ReadingOptions
{
    private const long DefaultImportBytes = 256L << 20;

    /// <summary>Names for the columns, in order, which replace any header. One word such as PNEZD may name them all.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    /// <summary>As <see cref="Columns"/>, but only for a table with no header of its own.</summary>
    public IReadOnlyList<string> FallbackColumns { get; init; } = [];

    /// <summary>Such as windows-1250 or gbk. A byte-order mark overrules it.</summary>
    public string Encoding { get; init; } = "";

    public AngleForm Angles { get; init; }

    /// <summary>The name of a workbook's sheet.</summary>
    public string Sheet { get; init; } = "";

    /// <summary>A workbook is held whole, so it is refused if it unpacks to more.</summary>
    public long MaxWorkbookBytes { get; init; } = DefaultImportBytes;

    /// <summary>
    /// Set for a pipe or a keyboard, whose rows are then read as they come. It is called with the reason whenever a row
    /// must wait for later ones, and its result is disposed when the wait is over.
    /// </summary>
    public Func<string, IDisposable?>? WhileWaiting { get; init; }

    /// <summary>The titles, with a surveyor's point format spelled out: point, northing, easting, elevation, description.</summary>
    internal static IReadOnlyList<string> SpelledOut(IReadOnlyList<string> titles)
    {
        if (titles is not [var word] || !PointFormat().IsMatch(word))
        {
            return titles;
        }

        return [.. word.ToUpperInvariant().Select(TitleOf)];
    }

    private static string TitleOf(char letter) => letter switch
    {
        'P' => "id",
        'N' => "northing",
        'E' => "easting",
        'Z' => "elevation",
        _ => "description",
    };

    [GeneratedRegex("^P?(NE|EN)Z?D?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex PointFormat();
}
