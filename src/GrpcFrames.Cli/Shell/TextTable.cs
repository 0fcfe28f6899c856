using GrpcFrames.Formats.Screens;

namespace GrpcFrames.Cli.Shell;

/// <summary>Columns lined up for a person to read, and on a terminal fitted to its width.</summary>
/// <param name="headings">
/// One that starts with <c>&gt;</c> sets its column flush right, as for numbers. One that starts with <c>~</c> marks a
/// description, which is all that may be shortened.
/// </param>
internal sealed class TextTable(params string[] headings)
{
    private const int MinDescriptionWidth = 12;

    // A column need not be as wide as its few longest names.
    private const double ShareThatFits = 0.85;

    // Nor as wide as names of over twice the usual length, however many they are, unless they are as short as this.
    private const int ShortNameWidth = 20;

    private readonly List<string[]> _rows = [Array.ConvertAll(headings, heading => heading.TrimStart('>', '~'))];

    public void Add(params string[] cells) => _rows.Add(Array.ConvertAll(cells, ScreenText.Printable));

    public void WriteTo(TextOutput output)
    {
        if (output.Width is not { } width)
        {
            WriteWhole(output);
            return;
        }

        var places = Enumerable.Range(0, headings.Length).Where(place => _rows.Exists(row => row[place].Length > 0)).ToList();
        foreach (var (index, part) in Parts(places, width).Index())
        {
            output.Write(index > 0 ? "\n" : "");
            var columns = Fitted(part, width);
            foreach (var line in _rows.SelectMany(row => ScreenColumn.LinesOf(columns, part.ConvertAll(place => row[place]), width)))
            {
                output.WriteLine(line);
            }
        }
    }

    private void WriteWhole(TextOutput output)
    {
        var widths = headings.Select((_, place) => _rows.Max(row => row[place].Length)).ToArray();
        foreach (var row in _rows)
        {
            var cells = row.Select((cell, place) =>
                KindOf(place) == CellKind.Number ? cell.PadLeft(widths[place]) : cell.PadRight(widths[place]));
            output.WriteLine(string.Join("  ", cells).TrimEnd());
        }
    }

    /// <summary>A table that cannot fit becomes several, each with the first column.</summary>
    private IEnumerable<List<int>> Parts(List<int> places, int width)
    {
        List<int> part = [places[0]];
        foreach (var place in places.Skip(1))
        {
            if (part.Count > 1 && ScreenColumn.WidthOf(Fitted([.. part, place], width)) > width)
            {
                yield return part;
                part = [places[0]];
            }

            part.Add(place);
        }

        yield return part;
    }

    /// <summary>Descriptions give way first. If that is not enough, the longest names get lines of their own.</summary>
    private List<ScreenColumn> Fitted(List<int> places, int width)
    {
        var columns = WithShorterDescriptions(places.ConvertAll(place => ColumnAt(place, share: 1)), width);
        return ScreenColumn.WidthOf(columns) <= width
            ? columns
            : WithShorterDescriptions(places.ConvertAll(place => ColumnAt(place, ShareThatFits)), width);
    }

    private static List<ScreenColumn> WithShorterDescriptions(List<ScreenColumn> columns, int width)
    {
        var canGiveWay = columns.Where(column => column is { Kind: CellKind.Description, Width: > MinDescriptionWidth });
        while (ScreenColumn.WidthOf(columns) > width && canGiveWay.MaxBy(column => column.Width) is { } widest)
        {
            columns[columns.IndexOf(widest)] = widest with { Width = widest.Width - 1 };
        }

        return columns;
    }

    /// <param name="share">Of its cells that must fit, if they are names.</param>
    private ScreenColumn ColumnAt(int place, double share)
    {
        var kind = KindOf(place);
        var widths = _rows.Select(row => ScreenText.WidthOf(row[place])).Order().ToList();
        var width = kind == CellKind.Text ? widths[(int)Math.Ceiling(share * widths.Count) - 1] : widths[^1];
        if (kind == CellKind.Text && share < 1)
        {
            width = Math.Min(width, Math.Max(2 * widths[widths.Count / 2], ShortNameWidth));
        }

        return new(_rows[0][place], kind, Math.Max(width, _rows[0][place].Length));
    }

    private CellKind KindOf(int place) => headings[place] switch
    {
        ['>', ..] => CellKind.Number,
        ['~', ..] => CellKind.Description,
        _ => CellKind.Text,
    };
}
