using System.Runtime.CompilerServices;
using System.Text;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Formats.Tables;

/// <summary>Where a table begins, how its cells are parted and what its columns are.</summary>
/// <param name="LinesBeforeRows">Titles, comments, the header and any row of units.</param>
internal sealed record TableHeader(TableColumn[] Columns, byte Delimiter, int LinesBeforeRows)
{
    private const int MostLinesSearched = 500, MostColumns = 1000;

    private static ReadOnlySpan<byte> Delimiters => ",;\t| "u8;

    /// <summary>The header as the file has it, to pass over where joined files repeat it.</summary>
    public byte[] Line { get; private init; } = [];

    /// <summary>A row whose first cell is a spreadsheet's error, such as #N/A, is a bad row and no comment.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool IsComment(ReadOnlySpan<byte> line) => line.TrimStart((byte)' ') switch
    {
        [(byte)'#', .. var rest] => !(rest.StartsWith("N/A"u8) || rest.StartsWith("NAME?"u8) || rest.StartsWith("DIV/0!"u8)
            || (rest.IndexOfAnyExceptInRange((byte)'A', (byte)'Z') is >= 3 and var end && rest[end] == '!')),
        [(byte)'%', ..] or [(byte)'/', (byte)'/', ..] => true,
        _ => false,
    };

    /// <param name="titles">Names for the columns, which replace the file's own if it has any.</param>
    /// <exception cref="RefusalException">No line is a header, or two columns claim to be the same.</exception>
    public static TableHeader Find(TextLines sample, string name, Vocabulary vocabulary, IReadOnlyList<string>? titles)
    {
        var lines = new List<byte[]>();
        while (lines.Count < MostLinesSearched && sample.Read(out var line))
        {
            lines.Add(line.ToArray());
        }

        // A title may mention columns too, so the header is best known by the numbers under it.
        var candidates = (titles is null ? Named(lines, vocabulary) : Given(lines, vocabulary, titles)).Select(header => header.WithUnitsRow(lines));
        var found = candidates.Where(header => header.FitsFirstRow(lines)).Concat(candidates.Where(header => header.Line.Length > 0)).FirstOrDefault();
        var first = lines.Where(line => !IsComment(line)).Select(line => Encoding.UTF8.GetString(line).Trim()).FirstOrDefault(line => line.Length > 0);
        return found?.WithOneOfEachKind(name) ?? throw Reason.InvalidFile.Because(
            first is null ? $"{name} is empty. It needs a header that names {vocabulary.Needs}."
            : titles is null ? $"{name} has no header that names {vocabulary.Needs}; it begins {UserText.Quote(first)}. Add or rename the header."
            : $"{name} has no row that fits the {titles.Count} columns named; it begins {UserText.Quote(first)}.");
    }

    private static IEnumerable<TableHeader> Named(List<byte[]> lines, Vocabulary vocabulary) =>
        from each in lines.Index().Where(each => !IsComment(each.Item)).Concat(lines.Index().Where(each => IsComment(each.Item)).Reverse())
        where each.Item.Any(c => c >= 'A')
        from delimiter in Delimiters.ToArray()
        let columns = AngleParts.Join([.. TitlesOf(each.Item, delimiter).Select(vocabulary.Recognise)])
        where vocabulary.IsHeader(columns)
        from rowDelimiter in Delimiters.ToArray().Prepend(delimiter).Distinct()
        select new TableHeader(columns, rowDelimiter, each.Index + 1) { Line = each.Item };

    private static IEnumerable<TableHeader> Given(List<byte[]> lines, Vocabulary vocabulary, IReadOnlyList<string> titles)
    {
        var columns = AngleParts.Join([.. titles.Select(vocabulary.Recognise)]);
        return vocabulary.IsHeader(columns)
            ? Enumerable.Range(0, lines.Count).SelectMany(_ => Delimiters.ToArray(), (skipped, delimiter) => new TableHeader(columns, delimiter, skipped))
            : throw Reason.InvalidRequest.Because($"The columns named do not include {vocabulary.Needs}.");
    }

    private static string[] TitlesOf(ReadOnlySpan<byte> line, byte delimiter)
    {
        // A lone # before a delimiter heads a column of row numbers.
        var cells = new Cells(delimiter);
        cells.Split(IsComment(line) && !(delimiter != ' ' && line is [_, var second, ..] && second == delimiter) ? line.TrimStart("#%/ "u8) : line);
        for (var i = Math.Min(cells.Count, MostColumns) - 1; i > 0 && delimiter == ' '; i--)
        {
            if (cells[i] is [(byte)'(' or (byte)'[', ..])
            {
                cells.Join(i - 1, i);
            }
        }

        return cells.Count <= MostColumns ? cells.Texts() : [];
    }

    private (int Index, string[] Cells)? FirstRow(List<byte[]> lines)
    {
        var cells = new Cells(Delimiter);
        for (var i = LinesBeforeRows; i < lines.Count; i++)
        {
            if (cells.Split(lines[i]) && cells.Count > 0 && !IsComment(lines[i]))
            {
                return (i, cells.Texts());
            }
        }

        return null;
    }

    private bool FitsFirstRow(List<byte[]> lines) => FirstRow(lines) is (_, var cells)
        && (cells.Length <= Columns.Length || Delimiter == ' ')
        && Columns.Zip(cells).Count(pair => pair.First.IsNumeric && (NumberText.TryRead(pair.Second, '.', out _) || AngleText.TryRead(pair.Second, Axis.Latitude, out _)
            || NumberText.TryRead(pair.Second, ',', out _) || AngleText.TryRead(pair.Second, Axis.Longitude, out _))) >= 2;

    private TableHeader WithUnitsRow(List<byte[]> lines)
    {
        if (FirstRow(lines) is not var (index, cells) || cells.Any(cell => cell.Any(char.IsAsciiDigit) && !cell.Any(char.IsLetter)))
        {
            return this;
        }

        var scales = Columns.Select((column, i) => column.IsNumeric && i < cells.Length ? ColumnUnits.ScaleOf(cells[i], column.Kind!.Quantity) : null).ToArray();
        var isRule = cells.All(cell => cell.All(c => c is '-' or '=' or ' '));
        return isRule || scales.Count(scale => scale is not null) >= 2
            ? this with { Columns = [.. Columns.Zip(scales, (column, scale) => column with { Scale = scale ?? column.Scale })], LinesBeforeRows = index + 1 }
            : this;
    }

    /// <summary>Where a file has both "h" and "elevation", the usual name wins and the other is an ordinary column.</summary>
    private TableHeader WithOneOfEachKind(string name) => this with
    {
        Columns = [.. Columns.Select(column => Array.FindAll(Columns, other => other.Kind is not null && other.Kind == column.Kind) switch
        {
            [{ UnknownUnit: { } unit, Scale: null }] => throw Reason.InvalidFile.Because($"{name} gives {column.Kind!.Key} in {UserText.Quote(unit)}, which is no unit that we know. Use m, mm, km, ft or usft."),
            [] or [_] => column,
            var rivals when rivals.Count(Vocabulary.IsCalledByKey) == 1 => Vocabulary.IsCalledByKey(column) ? column : new(column.Title),
            var rivals => throw Reason.InvalidFile.Because($"{name} has columns {UserText.Quote(rivals[0].Title)} and {UserText.Quote(rivals[1].Title)}, and either could be {column.Kind!.Key}. Rename one."),
        })],
    };
}
