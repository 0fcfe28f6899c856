using System.Text.RegularExpressions;

namespace GrpcFrames.Formats.Tables;

/// <summary>What a column's title says of the surface from which its heights count.</summary>
public static partial class HeightTitles
{
    /// <summary>Above sea level or a geoid: "Height (orthometric)", "z (MSL)".</summary>
    public static bool SaysLevelled(string title) => Levelled().IsMatch(TextEncodings.Plain(title));

    /// <summary>A national vertical datum or a geoid model: "H (NAVD88)", "h (m above NAP)".</summary>
    public static bool NamesVerticalDatum(string title) => VerticalDatum().IsMatch(TextEncodings.Plain(title));

    /// <summary>In so many words: "ellipsoidal height", "alt (HAE)".</summary>
    public static bool SaysEllipsoidal(string title) => !SaysLevelled(title) && Ellipsoidal().IsMatch(TextEncodings.Plain(title));

    /// <summary>By word or by symbol.</summary>
    public static bool IsEllipsoidal(string title) => IsEllipsoidalSymbol(title) || SaysEllipsoidal(title);

    /// <summary>A small h, with or without a unit. A capital H is the usual symbol for orthometric height.</summary>
    private static bool IsEllipsoidalSymbol(string title)
    {
        if (TextEncodings.Plain(title) is not ['h', .. var rest] || rest.Contains("above", StringComparison.OrdinalIgnoreCase))
        {
            return false;
        }

        return rest.Length == 0 || ColumnUnits.Find(rest, Quantity.Length) is not null;
    }

    [GeneratedRegex(@"msl|\bm?\.?a\.?s\.?l\b|m\.s\.l|ortho|sea.?level|geoid|levell?ed|海抜", RegexOptions.IgnoreCase)]
    private static partial Regex Levelled();

    [GeneratedRegex("""
        \b(navd|ngvd|cgvd|igld|nzvd|dhhn|evrf|egm|dvr|osgm)
        | \b(ahd|odn|aod|nap|nhn|nn|ngf|ign69|rh2000|nn2000|n2000|ln02|lhn95)\b
        """, RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex VerticalDatum();

    [GeneratedRegex(@"ell|\bhae\b|楕円体", RegexOptions.IgnoreCase)]
    private static partial Regex Ellipsoidal();
}
