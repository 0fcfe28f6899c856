namespace GrpcFrames.Formats.Screens;

/// <summary>How a column's cells are set.</summary>
public enum CellKind
{
    /// <summary>A name, an id or a status, which is never cut.</summary>
    Text,

    /// <summary>Flush right, and never cut.</summary>
    Number,

    /// <summary>Words that only describe the row, and may be shortened.</summary>
    Description,
}

/// <summary>A column of a table on a screen.</summary>
public sealed record ScreenColumn(string Heading, CellKind Kind, int Width)
{
    /// <summary>The spaces between two columns.</summary>
    public const int Gap = 2;

    private const int MinShortenedWidth = 6;

    public static int WidthOf(IEnumerable<ScreenColumn> columns) => columns.Sum(column => column.Width + Gap) - Gap;

    /// <summary>
    /// A row, in one line if it can be. A cell that is too long for its column pushes the next along, and one that is
    /// pushed off the screen goes to another line.
    /// </summary>
    /// <param name="width">Of the screen. Null for no limit.</param>
    public static List<string> LinesOf(IReadOnlyList<ScreenColumn> columns, IReadOnlyList<string> cells, int? width)
    {
        var edge = width ?? int.MaxValue;
        List<string> lines = [""];
        var nextColumnStart = 0;
        foreach (var (column, whole) in columns.Zip(cells))
        {
            var columnStart = nextColumnStart;
            nextColumnStart += column.Width + Gap;
            if (whole.Length == 0)
            {
                continue;
            }

            var used = ScreenText.WidthOf(lines[^1]);
            var firstFree = used == 0 ? 0 : used + Gap;
            var room = Math.Clamp(nextColumnStart - Gap - firstFree, Math.Min(MinShortenedWidth, column.Width), column.Width);
            var cell = column.Kind == CellKind.Description ? ScreenText.Shortened(whole, room) : whole;
            var cellWidth = ScreenText.WidthOf(cell);
            var ownStart = column.Kind == CellKind.Number ? columnStart + column.Width - cellWidth : columnStart;
            var lastStart = edge - cellWidth;
            if (used > 0 && lastStart <= used)
            {
                lines.Add("");
                used = 0;
                firstFree = 0;
            }

            var start = Math.Max(0, Math.Min(Math.Max(ownStart, firstFree), lastStart));
            var line = lines[^1] + new string(' ', start - used) + cell;
            lines.RemoveAt(lines.Count - 1);
            lines.AddRange(ScreenText.Wrapped("", line, width));
        }

        return lines;
    }
}
