using System.Runtime.CompilerServices;
using System.Text;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Formats.Tables;

/// <summary>
/// Reads a table as people save it, a row at a time and in constant memory: see docs/formats.md. A row of plain
/// numbers allocates nothing. Messages name the file and the line. What runs for every row is compiled fully at
/// once, since a million rows are over before tiered compilation would get to it.
/// </summary>
public sealed class TableReader
{
    private const int MaxLinesInRow = 50, MaxLeadingComments = 100;

    private readonly TextLines _lines;
    private readonly TableHeader _header;
    private readonly Vocabulary _vocabulary;
    private readonly TableColumn[] _columns;
    private readonly List<string> _preamble;
    private readonly Cells _cells;
    private readonly CellValues _values;

    // Null if the caller named the columns, and so overrules whatever the file calls them.
    private readonly LaterHeaders? _laterHeaders;
    private bool _hasRowAbove;

    private TableReader(TextLines lines, string name, TableHeader header, Vocabulary vocabulary, IReadOnlyList<string> preamble)
    {
        Name = name;
        _preamble = [.. preamble];
        _lines = lines;
        _header = header;
        _vocabulary = vocabulary;
        _columns = header.Columns;
        _cells = new(header.Delimiter);
        _laterHeaders = header.Line.Length > 0 ? new(header, vocabulary) : null;

        lines.MarkFirstRows();
        var evidence = new RowEvidence(lines, header.Delimiter, () => FirstRowsSoFar().Remaining());
        _values = new(evidence, hasTypedNumbers: lines.Workbook is not null);
    }

    public string Name { get; }

    public IReadOnlyList<TableColumn> Columns => _columns;

    /// <summary>The lines before the first row: titles, comments and the header. It is whole once a row has been read.</summary>
    public IReadOnlyList<string> Preamble => _preamble;

    /// <summary>Where the current row begins, counting from 1.</summary>
    public long Line { get; private set; }

    /// <summary>Why the current row's cells cannot be matched to the columns. Null if they can.</summary>
    public string? RowProblem { get; private set; }

    /// <summary>How many comment lines stood among the rows so far.</summary>
    public long CommentsSkipped { get; private set; }

    /// <summary>What was guessed or passed over so far: the encoding, a workbook's other sheets, and rows above the header.</summary>
    public IEnumerable<Note> Notes => _header.RowsAbove == 0
        ? _lines.Notes
        : _lines.Notes.Append(new(
            "ROWS_ABOVE_HEADER",
            $"Lines above the header of {Name} that look like rows, left out: {_header.RowsAbove}. Put the header first."));

    /// <summary>Whether the last row has been passed.</summary>
    public bool HasEnded { get; private set; }

    /// <summary>The share of the file that has been read as rows. Null for a pipe.</summary>
    public double? ShareRead => _lines.ShareRead;

    /// <param name="name">What messages call the file.</param>
    /// <exception cref="RefusalException">The file is not text, or has no header of this vocabulary.</exception>
    public static TableReader Open(Stream input, string name, Vocabulary vocabulary, ReadingOptions? options = null) =>
        Open(new TextLines(input, name, options), name, vocabulary, options ?? new());

    internal static TableReader Open(TextLines lines, string name, Vocabulary vocabulary, ReadingOptions options)
    {
        var search = new HeaderSearch(lines.Sample(), name, vocabulary);
        while (!lines.IsSampleWhole && !search.IsSettled(options))
        {
            var reason = $"No header that names {vocabulary.Needs} has a row of numbers under it yet.";
            lines.WaitForMore(search.IsJustBegun ? null : reason);
            search = new(lines.Sample(), name, vocabulary);
        }

        var header = search.Find(options);
        var preamble = new List<string>();
        while (preamble.Count < header.LinesBeforeRows && lines.Read(out var line))
        {
            preamble.Add(Encoding.UTF8.GetString(line));
        }

        return new(lines, name, header, vocabulary, preamble);
    }

    /// <summary>The place of a known column, or -1. Every method that takes a column finds an empty cell at -1.</summary>
    public int IndexOf(ColumnKind kind) => Array.FindIndex(_columns, column => column.Kind == kind);

    /// <summary>The columns that the vocabulary did not know, and that have a name of this kind.</summary>
    public List<int> PlacesOf(ColumnKind kind) => Candidates(kind).ConvertAll(candidate => candidate.Index);

    /// <summary>Adds a kind to those that are known. Call it before the first row is read.</summary>
    /// <returns>The place of its column, or -1.</returns>
    /// <exception cref="RefusalException">Several columns have its names.</exception>
    public int Recognise(ColumnKind kind)
    {
        var candidates = Candidates(kind);
        if (candidates.Count > 1)
        {
            throw Reason.InvalidFile.Because(
                $"{Name} has several columns of {kind.Key}. Rename all but one, or use --columns (the reading option columns).");
        }

        if (candidates is not [var (index, column)])
        {
            return -1;
        }

        _columns[index] = _columns[index].Remark is { Length: > 0 } remark ? column.WithRemark(remark) : column;
        return index;
    }

    /// <summary>
    /// Of two columns of heights, one of which says that it is ellipsoidal, takes the one of the system's kind.
    /// Call it before the first row is read.
    /// </summary>
    /// <param name="areLevelled">Whether the system's heights are not ellipsoidal. Asked only if there is a choice.</param>
    public void ChooseHeights(Func<bool> areLevelled)
    {
        var taken = IndexOf(ColumnKind.Height);
        if (taken < 0 || PlacesOf(ColumnKind.Height) is not [var other] || _columns[other] is { UnknownUnit: not null, Unit: null })
        {
            return;
        }

        var (takenTitle, otherTitle) = (_columns[taken].Title, _columns[other].Title);
        var suitsEllipsoid = HeightTitles.SaysEllipsoidal(otherTitle) && !HeightTitles.IsEllipsoidal(takenTitle);
        var suitsLevels = HeightTitles.SaysEllipsoidal(takenTitle) && !HeightTitles.IsEllipsoidal(otherTitle);
        if ((suitsEllipsoid && !areLevelled()) || (suitsLevels && areLevelled()))
        {
            _columns[taken] = _columns[taken] with { Kind = null };
            _columns[other] = _columns[other] with { Kind = ColumnKind.Height };
        }
    }

    private List<(int Index, TableColumn Column)> Candidates(ColumnKind kind)
    {
        var vocabulary = new Vocabulary([kind], kind.Key, isHeader: _ => true);
        return
        [
            .. _columns.Index()
                .Where(entry => entry.Item.Kind is null)
                .Select(entry => (entry.Index, Column: vocabulary.Recognise(entry.Item.Title)))
                .Where(entry => entry.Column.Kind == kind),
        ];
    }

    /// <summary>Moves to the next row, past empty ones, comments and repeats of the header.</summary>
    /// <param name="mayWait">If not, a row that has yet to come down a pipe gives false, though the table has not ended.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Read(bool mayWait = true)
    {
        while (mayWait || !_lines.IsCaughtUp)
        {
            if (!_lines.Read(out var line))
            {
                HasEnded = true;
                break;
            }

            Line = _lines.Number;
            if (line.SequenceEqual(_header.Line))
            {
                _laterHeaders?.SeeRepeat();
                continue;
            }

            if (TableHeader.IsComment(line))
            {
                _laterHeaders?.SeeComment(line, Line);
                CommentsSkipped++;
                if (!_hasRowAbove && CommentsSkipped <= MaxLeadingComments)
                {
                    _preamble.Add(Encoding.UTF8.GetString(line));
                }

                continue;
            }

            if (!_cells.Split(line))
            {
                SplitOverLines();
            }

            if (_cells.Count > 0)
            {
                _laterHeaders?.SeeRow(_cells, Line);
                RowProblem = _laterHeaders?.Problem ?? (_cells.Count == _columns.Length ? null : Mismatch(line));
                if (_hasRowAbove && TotalRows.IsLabel(_cells[0]))
                {
                    RowProblem = $"The row {UserText.Quote(Text(0))} seems to sum those above. Remove it, or rename it if it is a point.";
                }

                _hasRowAbove = true;
                return true;
            }
        }

        return false;
    }

    /// <summary>The cell as UTF-8, good until the next row.</summary>
    public ReadOnlySpan<byte> Cell(int column) => _cells[column];

    public string Text(int column) => _cells.Text(column);

    /// <summary>A name on one line, and without the apostrophe that keeps a spreadsheet from taking it for a formula.</summary>
    public string Label(int column)
    {
        var text = TextEncodings.Plain(Text(column)).ReplaceLineEndings(" ").Replace('\t', ' ');
        return text is ['\'', '=' or '+' or '-' or '@', ..] ? text[1..] : text;
    }

    /// <summary>A cell of a known column, in its quantity's unit. Null if it is empty. "NaN" is a value, and a bad one.</summary>
    /// <param name="problem">A sentence, without the file and line.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryValue(int column, out double? value, out string problem)
    {
        var isRead = TryNumber(column, out var number, out var unit, out problem);
        value = number * (unit?.Scale ?? 1);
        return isRead;
    }

    /// <summary>A cell of a known column, in its quantity's unit. Null if it is empty or NaN.</summary>
    /// <exception cref="RefusalException">
    /// The cell is unreadable, ambiguous or infinite, or the row has a <see cref="RowProblem"/>.
    /// </exception>
    public double? Value(int column)
    {
        if (RowProblem is not null)
        {
            throw Refuse(RowProblem);
        }

        return TryValue(column, out var value, out var problem) ? Finite(value, column) : throw Refuse(problem);
    }

    /// <summary>The refusal of the file because of the current row.</summary>
    public RefusalException Refuse(string problem) => Reason.InvalidFile.Because($"{Name}, line {Line}: {problem}");

    /// <summary>Another reader of the table's first rows, as far as they have come. It never waits.</summary>
    internal TableReader FirstRowsSoFar() => new(_lines.FirstRows(), Name, _header, _vocabulary, []);

    /// <summary>A value read from this column, with NaN as absent.</summary>
    /// <exception cref="RefusalException">It is infinite.</exception>
    internal double? Finite(double? value, int column) => value switch
    {
        double.NaN => null,
        double.PositiveInfinity or double.NegativeInfinity =>
            throw Refuse($"{_columns[column].Kind!.Key} {UserText.Quote(Text(column))} is not a finite number."),
        _ => value,
    };

    /// <summary>A cell's number, not yet converted, and the unit that the cell or else the header names for it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal bool TryNumber(int column, out double? number, out ColumnUnit? unit, out string problem)
    {
        number = null;
        unit = null;
        problem = "";
        var cell = _cells[column];
        if (cell.IsEmpty)
        {
            return true;
        }

        if (_columns[column].Parts is { } parts)
        {
            if (!parts.TryJoin(_cells, column, _columns, out var angle, out problem))
            {
                return false;
            }

            cell = Encoding.UTF8.GetBytes(angle);
        }

        return _values.TryRead(cell, _columns[column], out number, out unit, out problem);
    }

    private IEnumerable<(TableColumn, string)> Remaining()
    {
        while (Read())
        {
            for (var i = 0; i < _columns.Length && RowProblem is null; i++)
            {
                yield return (_columns[i], Text(i));
            }
        }
    }

    // A stray quote must not swallow the rows after it, so the longer row stands only if it fits the header.
    private void SplitOverLines()
    {
        while (_lines.Number - Line < MaxLinesInRow && _lines.Extend(out var longer))
        {
            if (!_cells.Split(longer))
            {
                continue;
            }

            if (_cells.Count <= _columns.Length && !HasStrayQuoteOverLines())
            {
                return;
            }

            break;
        }

        _lines.Rewind(Line);
        _lines.Read(out var alone);
        _cells.Split(alone);
    }

    private bool HasStrayQuoteOverLines() =>
        Enumerable.Range(0, _cells.Count).Any(i => _cells[i] is [(byte)'"', ..] && _cells[i].ContainsAny("\r\n"u8));

    /// <summary>What is wrong with a row that has more or fewer cells than the header, if anything.</summary>
    private string? Mismatch(ReadOnlySpan<byte> line)
    {
        var last = _columns.Length - 1;
        var isSpaced = _header.Delimiter == ' ';
        if (_cells.Count > _columns.Length)
        {
            var endsInWords = isSpaced && !_columns[last].IsNumeric && !NumberText.TryReadPlain(_cells[last], out _);
            if (!endsInWords)
            {
                return $"{Counts()} Quote any cell that holds the separator, as a decimal comma or a name may.";
            }

            _cells.Join(last, _cells.Count - 1);
            return null;
        }

        // Cells left off the end are empty, unless spaces hide which ones are missing or the file stops there.
        if (isSpaced)
        {
            return Counts();
        }

        var isCutShort = _lines.IsUnended && line.Count(_header.Delimiter) < last;
        return isCutShort ? $"{Counts()} The file may have been cut short." : null;

        string Counts() => $"The row has {_cells.Count} cells and the header {_columns.Length}.";
    }
}
