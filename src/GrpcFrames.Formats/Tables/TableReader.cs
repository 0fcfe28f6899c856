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
    private const int MostLinesInRow = 50;

    private readonly TextLines _lines;
    private readonly TableHeader _header;
    private readonly TableColumn[] _columns;
    private readonly Cells _cells;
    private readonly CellValues _values;

    private TableReader(TextLines lines, string name, TableHeader header, IReadOnlyList<string> preamble)
    {
        (_lines, Name, _header, _columns, _cells, Preamble) = (lines, name, header, header.Columns, new(header.Delimiter), preamble);
        var sample = lines.Sample();
        _values = new(() => new TableReader(sample.Sample(), name, header, []).Remaining());
    }

    public string Name { get; }

    public IReadOnlyList<TableColumn> Columns => _columns;

    /// <summary>The lines before the first row: titles, comments and the header.</summary>
    public IReadOnlyList<string> Preamble { get; }

    /// <summary>Where the current row begins, counting from 1.</summary>
    public long Line { get; private set; }

    /// <summary>Why the current row's cells cannot be matched to the columns. Null if they can.</summary>
    public string? RowProblem { get; private set; }

    /// <summary>How many comment lines stood among the rows so far.</summary>
    public long CommentsSkipped { get; private set; }

    /// <param name="name">What messages call the file.</param>
    /// <param name="titles">Names for the columns, in order, for a file with no header or an unhelpful one.</param>
    /// <exception cref="RefusalException">The file is not text, or has no header of this vocabulary.</exception>
    public static TableReader Open(Stream input, string name, Vocabulary vocabulary, IReadOnlyList<string>? titles = null)
    {
        var lines = new TextLines(input, name);
        var (header, preamble) = (TableHeader.Find(lines.Sample(), name, vocabulary, titles), new List<string>());
        while (preamble.Count < header.LinesBeforeRows && lines.Read(out var line))
        {
            preamble.Add(Encoding.UTF8.GetString(line));
        }

        return new(lines, name, header, preamble);
    }

    /// <summary>The place of a known column, or -1. Every method that takes a column finds an empty cell at -1.</summary>
    public int IndexOf(ColumnKind kind) => Array.FindIndex(_columns, column => column.Kind == kind);

    /// <summary>Moves to the next row, past empty ones, comments and repeats of the header.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Read()
    {
        while (_lines.Read(out var line))
        {
            Line = _lines.Number;
            if (line.SequenceEqual(_header.Line))
            {
                continue;
            }

            if (TableHeader.IsComment(line))
            {
                CommentsSkipped++;
                continue;
            }

            if (!_cells.Split(line))
            {
                SplitOverLines();
            }

            if (_cells.Count > 0)
            {
                RowProblem = _cells.Count == _columns.Length ? null : Mismatch(line);
                return true;
            }
        }

        return false;
    }

    /// <summary>The cell as UTF-8, good until the next row.</summary>
    public ReadOnlySpan<byte> Cell(int column) => _cells[column];

    public string Text(int column) => _cells.Text(column);

    /// <summary>A cell of a known column, in its quantity's unit. NaN if it is empty.</summary>
    /// <param name="problem">A sentence, without the file and line.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryValue(int column, out double value, out string problem)
    {
        (value, problem) = (double.NaN, "");
        return _cells[column] is not [_, ..] cell || _values.TryRead(_columns[column].Parts is { } parts ? Joined(column, parts) : cell, _columns[column], out value, out problem);
    }

    /// <summary>A cell of a known column, in its quantity's unit. Null if it is empty.</summary>
    /// <exception cref="RefusalException">The cell is unreadable, ambiguous or infinite, or the row has a <see cref="RowProblem"/>.</exception>
    public double? Value(int column) =>
        RowProblem is not null ? throw Refuse(RowProblem)
        : !TryValue(column, out var value, out var problem) ? throw Refuse(problem)
        : double.IsInfinity(value) ? throw Refuse($"{_columns[column].Kind!.Key} {UserText.Quote(Text(column))} is not a finite number.")
        : double.IsNaN(value) ? null : value;

    /// <summary>The refusal of the file because of the current row.</summary>
    public RefusalException Refuse(string problem) => Reason.InvalidFile.Because($"{Name}, line {Line}: {problem}");

    // Absent minutes count as 0, so that seconds are never taken for them. Nor is a side that is no letter: its brackets make the angle unreadable.
    private byte[] Joined(int column, (int Minutes, int Seconds, int Side) parts)
    {
        var (minutes, seconds, side) = (Text(parts.Minutes), Text(parts.Seconds), Text(parts.Side));
        return Encoding.UTF8.GetBytes($"{Text(column)} {(minutes is "" && seconds is not "" ? "0" : minutes)} {seconds} {(side.All(char.IsLetter) ? side : $"({side})")}");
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
        while (_lines.Number - Line < MostLinesInRow && _lines.Extend(out var longer))
        {
            if (_cells.Split(longer))
            {
                if (_cells.Count <= _columns.Length && !Enumerable.Range(0, _cells.Count).Any(i => _cells[i] is [(byte)'"', ..] && _cells[i].ContainsAny("\r\n"u8)))
                {
                    return;
                }

                break;
            }
        }

        _lines.Rewind(Line);
        _lines.Read(out var alone);
        _cells.Split(alone);
    }

    private string? Mismatch(ReadOnlySpan<byte> line)
    {
        var (count, isSpaced) = (_cells.Count, _header.Delimiter == ' ');
        if (isSpaced && count > _columns.Length && _columns[^1] is { IsNumeric: false } && !NumberText.TryReadPlain(_cells[_columns.Length - 1], out _))
        {
            _cells.Join(_columns.Length - 1, count - 1);
            return null;
        }

        // Cells left off the end are empty, unless spaces hide which ones are missing or the file stops there.
        var isCutShort = _lines.IsUnended && line.Count(_header.Delimiter) < _columns.Length - 1;
        return count > _columns.Length ? $"The row has {count} cells and the header {_columns.Length}. Quote any cell that holds the separator, as a decimal comma or a name may."
            : isSpaced || isCutShort ? $"The row has {count} cells and the header {_columns.Length}.{(isSpaced ? "" : " The file may have been cut short.")}"
            : null;
    }
}
