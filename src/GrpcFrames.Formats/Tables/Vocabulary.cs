using System.Text.RegularExpressions;

namespace GrpcFrames.Formats.Tables;

/// <summary>The columns of one kind of table.</summary>
public sealed partial class Vocabulary
{
    // Anything longer is a sentence.
    private const int MaxTitleLength = 100;

    private readonly Dictionary<string, ColumnKind> _byName = [];
    private readonly Func<IReadOnlySet<string>, bool> _isHeader;

    /// <param name="needs">What a header must name, for a message: "lat,lon or x,y,z".</param>
    /// <param name="isHeader">Whether a line that names these keys is the header.</param>
    public Vocabulary(IEnumerable<ColumnKind> kinds, string needs, Func<IReadOnlySet<string>, bool> isHeader)
    {
        Needs = needs;
        _isHeader = isHeader;
        foreach (var kind in kinds)
        {
            foreach (var name in kind.Names.Select(Letters).Distinct())
            {
                _byName.Add(name, kind);
            }
        }
    }

    internal string Needs { get; }

    /// <summary>Whether a known column has its usual name, rather than a synonym.</summary>
    internal static bool IsCalledByKey(TableColumn column) =>
        Letters(Brackets().Replace(column.Title, "")) == Letters(column.Kind!.Key);

    /// <summary>A name without its case, spaces and punctuation.</summary>
    internal static string Letters(string text) => string.Concat(text.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>What stands in brackets in a title, with the brackets.</summary>
    internal static IEnumerable<string> RemarksIn(string title) =>
        Brackets().Matches(TextEncodings.Plain(title)).Select(remark => remark.Value);

    internal bool IsHeader(IEnumerable<TableColumn> columns) =>
        _isHeader(columns.Select(column => column.Kind?.Key).OfType<string>().ToHashSet());

    /// <summary>Understands "Latitude (deg)", "h [ft]", "x_km" and "vx mm/yr".</summary>
    internal TableColumn Recognise(string title)
    {
        if (title.Length > MaxTitleLength)
        {
            return new(title);
        }

        var plain = TextEncodings.Plain(title);
        var name = Brackets().Replace(plain, "");
        if (!_byName.TryGetValue(Letters(name), out var kind))
        {
            return RecogniseWithUnitSuffix(title, name);
        }

        // Of several units, the first stands.
        var column = new TableColumn(title, kind);
        var remarks = Brackets().Matches(plain);
        if (kind.IsAngle && remarks.Count > 1)
        {
            // "lon (dms) (W)" says two things, and both count.
            column = column.WithRemark(string.Concat(remarks.Select(remark => remark.Value)));
        }

        for (var i = 0; i < remarks.Count && column.Unit is null; i++)
        {
            column = column.WithRemark(remarks[i].Value);
        }

        return column;
    }

    [GeneratedRegex(@"[(\[][^)\]]*[)\]]")]
    private static partial Regex Brackets();

    private TableColumn RecogniseWithUnitSuffix(string title, string name)
    {
        for (var cut = name.Length - 1; cut > 0; cut--)
        {
            if (char.IsLetterOrDigit(name[cut]) || !_byName.TryGetValue(Letters(name[..cut]), out var kind))
            {
                continue;
            }

            if (ColumnUnits.Find(name[cut..], kind.Quantity) is { } unit)
            {
                return new(title, kind) { Unit = unit };
            }
        }

        return new(title);
    }
}
