namespace GrpcFrames.Formats.Screens;

/// <summary>
/// Points or fixes for a person to read, written as they come and in constant memory. A row gives the numbers of its
/// notes, and each note is spelled out once. Nothing is shortened: a long label gets a line of its own.
/// </summary>
/// <param name="width">Of the screen. Null for no limit.</param>
public sealed class AnswerTable(int? width)
{
    // A failure's message may quote its row, so notes can be as many as rows.
    private const int MaxNotesWaiting = 20, MaxNotesKept = 1000;

    private const int AccuracyDigits = 3;

    private readonly Dictionary<string, long> _noteNumbers = [];
    private readonly List<(long Number, string Text)> _waitingNotes = [];
    private readonly List<string> _lines = [];
    private long _noteCount;
    private string _section = "";
    private Layout? _layout;

    /// <summary>The first rows settle the columns.</summary>
    public void Add(IReadOnlyList<AnswerRow> rows)
    {
        foreach (var row in rows)
        {
            if (row.Section != _section)
            {
                _section = row.Section;
                AddWrapped("", _section);
            }

            if (_layout is null)
            {
                _layout = LayOut(rows);
                AddCells(_layout.Columns.ConvertAll(column => column.Heading), _layout);
            }

            AddRow(row, _layout);
            if (_waitingNotes.Count >= MaxNotesWaiting)
            {
                AddNotes();
            }
        }
    }

    /// <summary>Spells out the notes that are new since the last time.</summary>
    public void AddNotes()
    {
        _waitingNotes.ForEach(note => AddWrapped($"[{note.Number}] ", note.Text));
        _waitingNotes.Clear();
    }

    public void End()
    {
        if (_waitingNotes.Count > 0)
        {
            _lines.Add("");
            AddNotes();
        }

        if (_layout is { LeftOut: [_, ..] titles })
        {
            AddWrapped("", $"Not shown: {string.Join(", ", titles)}. --format csv has every column.");
        }
    }

    /// <summary>The lines that were added since the last call.</summary>
    public string TakeText()
    {
        var text = string.Concat(_lines.Select(line => line + '\n'));
        _lines.Clear();
        return text;
    }

    private static string ShiftText(double metres) => metres switch
    {
        double.NaN => "",
        < 10 => $"{metres:0.000} m",
        _ => $"{metres:0.0} m",
    };

    /// <summary>Rounded up, since it is a promise.</summary>
    private static string AccuracyText(AnswerRow row)
    {
        if (row.AccuracyMetres is not { } metres)
        {
            return row.Status == "ok" ? "unknown" : "";
        }

        var decimals = metres > 0 ? Math.Clamp(AccuracyDigits - 1 - (int)Math.Floor(Math.Log10(metres)), 0, 5) : 0;
        return $"{Math.Round((decimal)metres, decimals, MidpointRounding.ToPositiveInfinity):0.#####} m";
    }

    /// <summary>The cells that every line has, but for its status.</summary>
    private static IEnumerable<TitledCell> FiguresOf(AnswerRow row)
    {
        TitledCell[] shift = row.ShiftMetres is { } metres ? [new("shift", ShiftText(metres))] : [];
        return [.. row.Position, .. shift, new("within", AccuracyText(row))];
    }

    private static List<ScreenColumn> ColumnsOf(
        IEnumerable<AnswerRow> rows, Func<AnswerRow, IEnumerable<TitledCell>> cellsOf, CellKind kind) =>
    [
        .. rows.SelectMany(row => cellsOf(row).Index())
            .GroupBy(entry => entry.Index, entry => entry.Item)
            .Select(cells => new ScreenColumn(
                ScreenText.Printable(cells.First().Title),
                kind,
                cells.Max(cell => Math.Max(ScreenText.WidthOf(cell.Title), ScreenText.WidthOf(cell.Text))))),
    ];

    /// <summary>The figures and the status come first, then the label, the further results and the other cells.</summary>
    private Layout LayOut(IReadOnlyList<AnswerRow> rows)
    {
        var figures = ColumnsOf(rows, FiguresOf, CellKind.Number);

        // A failed row has no figures, so its long status can take their place.
        var served = rows.Take(MaxNotesWaiting).Where(row => row.Status == "ok");
        var status = new ScreenColumn("status", CellKind.Text, served.Select(StatusOf).Append("status").Max(text => text.Length));
        var room = (width ?? int.MaxValue) - ScreenColumn.WidthOf([.. figures, status]);

        var labels = ColumnsOf(rows, row => row.Label is { } label ? [label] : [], CellKind.Text);
        var areLabelsCramped = false;
        if (labels is [var whole])
        {
            labels[0] = whole with { Width = Math.Clamp(room - ScreenColumn.Gap, 0, whole.Width) };
            areLabelsCramped = labels[0].Width < whole.Width;
            room -= labels[0].Width + ScreenColumn.Gap;
        }

        var results = ColumnsOf(rows, row => row.Results, CellKind.Number).TakeWhile(TakesRoom).ToList();
        var allOthers = ColumnsOf(rows, row => row.Others, CellKind.Text);
        var others = allOthers.TakeWhile(TakesRoom).ToList();
        var leftOut = allOthers.Skip(others.Count).Select(column => column.Heading);
        List<ScreenColumn> columns = [.. labels, .. figures, .. results, .. others, status];
        return new(columns, results.Count, others.Count, [.. leftOut], areLabelsCramped);

        bool TakesRoom(ScreenColumn column)
        {
            room -= column.Width + ScreenColumn.Gap;
            return room >= 0;
        }
    }

    private void AddRow(AnswerRow row, Layout layout)
    {
        TitledCell[] label = row.Label is { } cell ? [cell] : [];
        TitledCell[] cells =
            [.. label, .. FiguresOf(row), .. row.Results.Take(layout.ResultCount), .. row.Others.Take(layout.OtherCount)];

        // A later row may have longer figures than the first ones, which then move the columns a little.
        var texts = cells.Select(each => ScreenText.Printable(each.Text)).Append(StatusOf(row)).ToList();
        foreach (var (i, column) in layout.Columns.Index().Where(entry => entry.Item.Kind == CellKind.Number).ToList())
        {
            layout.Columns[i] = column with { Width = Math.Max(column.Width, texts[i].Length) };
        }

        AddCells(texts, layout);
        var below = row.Results.Skip(layout.ResultCount).Where(result => result.Text.Length > 0).ToList();
        if (below.Count > 0)
        {
            AddWrapped("    ", string.Join("  ", below.Select(result => $"{result.Title}={result.Text}")));
        }
    }

    private void AddCells(List<string> cells, Layout layout)
    {
        var lines = ScreenColumn.LinesOf(layout.Columns, cells, width);
        var hasLongLabel = layout.Columns[0].Kind == CellKind.Text && ScreenText.WidthOf(cells[0]) > layout.Columns[0].Width;
        if (hasLongLabel && (lines.Count > 1 || layout.AreLabelsCramped))
        {
            AddWrapped("", cells[0]);
            lines = ScreenColumn.LinesOf(layout.Columns, ["", .. cells.Skip(1)], width);
        }

        _lines.AddRange(lines);
    }

    /// <summary>With the numbers of its notes, as in <c>ok [1-3,5]</c>.</summary>
    private string StatusOf(AnswerRow row)
    {
        var numbers = row.Notes.Select(NumberOf).Distinct().Order().ToList();
        var runs = numbers.Index().GroupBy(entry => entry.Item - entry.Index, entry => entry.Item);
        var marks = runs.Select(run => run.Count() > 2 ? $"{run.First()}-{run.Last()}" : string.Join(',', run));
        return numbers.Count > 0 ? $"{row.Status} [{string.Join(',', marks)}]" : row.Status;
    }

    private long NumberOf(string note)
    {
        if (_noteNumbers.TryGetValue(note, out var number))
        {
            return number;
        }

        if (_noteNumbers.Count == MaxNotesKept)
        {
            _noteNumbers.Clear();
        }

        _noteCount++;
        _noteNumbers[note] = _noteCount;
        _waitingNotes.Add((_noteCount, note));
        return _noteCount;
    }

    private void AddWrapped(string label, string text) =>
        _lines.AddRange(ScreenText.Wrapped(label, ScreenText.Printable(text), width));

    /// <param name="ResultCount">How many of a row's further results have columns.</param>
    /// <param name="OtherCount">The same of its other cells.</param>
    /// <param name="LeftOut">The titles of the other cells that have none.</param>
    /// <param name="AreLabelsCramped">A label that is longer than its column would put its row out of line.</param>
    private sealed record Layout(
        List<ScreenColumn> Columns, int ResultCount, int OtherCount, string[] LeftOut, bool AreLabelsCramped);
}
