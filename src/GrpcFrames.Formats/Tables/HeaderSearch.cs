using System.Text;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Formats.Tables;

/// <summary>Finds a table's header and delimiter among its first lines.</summary>
internal sealed class HeaderSearch
{
    private const int MaxLinesSearched = 500;
    private const int MaxColumns = 1000;

    // Every position has two coordinates, so a row shows itself by two numbers, and a row of units by two units.
    private const int MinCellsThatShowARow = 2;

    // Each candidate is tried on the first row under it. Hundreds of commented headers over one long row would split
    // that row thousands of times.
    private const int MaxSplitsPerByte = 30, SpareBytesToSplit = 256 * 1024;

    private static readonly byte[] Delimiters = [.. ",;\t| "u8];

    private readonly List<byte[]> _lines = [];
    private readonly string _name;
    private readonly Vocabulary _vocabulary;
    private readonly Workbook? _workbook;
    private long _bytesLeftToSplit = SpareBytesToSplit;

    /// <param name="name">What messages call the file.</param>
    public HeaderSearch(TextLines sample, string name, Vocabulary vocabulary)
    {
        _name = name;
        _vocabulary = vocabulary;
        _workbook = sample.Workbook;
        while (_lines.Count < MaxLinesSearched && sample.Read(out var line))
        {
            _lines.Add(line.ToArray());
            _bytesLeftToSplit += (long)MaxSplitsPerByte * line.Length;
        }
    }

    /// <summary>Whether the lines are none, or a header alone, as when someone has just begun to type.</summary>
    public bool IsJustBegun => _lines.Count == 0 || (_lines.Count == 1 && HeadersInFile().Any());

    /// <exception cref="RefusalException">No line is a header, or two columns claim to be the same.</exception>
    public TableHeader Find(ReadingOptions options)
    {
        var header = options.Columns.Count > 0 ? Named(options.Columns) : OwnHeader();
        if (header is null && options.FallbackColumns.Count > 0)
        {
            header = Named(options.FallbackColumns);
        }

        if (header is null)
        {
            throw NoHeader(titles: null);
        }

        var columns = header.Columns.Select(column => InForm(Settled(column, header.Columns), options.Angles));
        return header with { Columns = [.. columns] };
    }

    /// <summary>Whether these lines have a header and a row that fits it, so that later ones need not be waited for.</summary>
    public bool IsSettled(ReadingOptions options)
    {
        var candidates = options.Columns.Count > 0 ? HeadersFrom(ReadingOptions.SpelledOut(options.Columns)) : HeadersInFile();
        return _lines.Count == MaxLinesSearched || candidates.Select(WithUnitsRow).Any(FitsFirstRow);
    }

    /// <summary>A title may mention columns too, so the header is best known by the numbers under it.</summary>
    private TableHeader? OwnHeader()
    {
        var candidates = HeadersInFile().Select(WithUnitsRow);
        if (candidates.FirstOrDefault(FitsFirstRow) is not { } header)
        {
            return candidates.FirstOrDefault();
        }

        while (OfTableAbove(header) is { } earlier)
        {
            header = earlier;
        }

        return header with { RowsAbove = OrdinaryLinesAbove(header).Count(index => IsWholeRow(index, header)) };
    }

    /// <summary>Of joined files, the first may have a comment for its header. Its rows are no titles of the next.</summary>
    private TableHeader? OfTableAbove(TableHeader later)
    {
        var lastRow = OrdinaryLinesAbove(later).LastOrDefault();
        return Enumerable.Range(0, lastRow).Reverse()
            .Where(index => TableHeader.IsComment(_lines[index]))
            .SelectMany(HeadersInLine)
            .Select(WithUnitsRow)
            .FirstOrDefault(header => FirstRowUnder(header) is var (index, _) && index <= lastRow && IsWholeRow(index, header));
    }

    private IEnumerable<int> OrdinaryLinesAbove(TableHeader header) =>
        Enumerable.Range(0, header.LinesAbove).Where(index => _lines[index].Length > 0 && !TableHeader.IsComment(_lines[index]));

    /// <summary>A title may quote a position, but it does not have numbers alone in the columns of numbers.</summary>
    private bool IsWholeRow(int index, TableHeader header)
    {
        var cells = new Cells(header.Delimiter);
        if (!cells.Split(_lines[index]) || (cells.Count > header.Columns.Length && header.Delimiter != ' '))
        {
            return false;
        }

        var ofNumbers = cells.Texts().Take(header.Columns.Length)
            .Where((cell, i) => header.Columns[i] is { IsNumeric: true, Kind.Quantity: not Quantity.Year } && cell.Length > 0)
            .ToList();
        return ofNumbers.Count >= MinCellsThatShowARow && ofNumbers.TrueForAll(IsNumberOrAngle);
    }

    private TableHeader Named(IReadOnlyList<string> names)
    {
        var titles = ReadingOptions.SpelledOut(names);
        var header = HeadersFrom(titles).Select(WithUnitsRow).FirstOrDefault(FitsFirstRow) ?? throw NoHeader(titles);

        // A first row with a cell too many, or with a height alone, must not be dropped as a title.
        var earlier = Enumerable.Range(0, header.LinesBeforeRows).Select(lines => header with { LinesBeforeRows = lines });
        return earlier.FirstOrDefault(BeginsWithFlawedRow) ?? header;
    }

    private bool BeginsWithFlawedRow(TableHeader header)
    {
        if (FirstRowUnder(header) is not var (index, cells) || index != header.LinesBeforeRows)
        {
            return false;
        }

        var ofNumbers = cells.Take(header.Columns.Length).Where((_, i) => header.Columns[i].IsNumeric).ToList();
        return ofNumbers.Count >= MinCellsThatShowARow
            && ofNumbers.Exists(IsNumberOrAngle)
            && ofNumbers.TrueForAll(cell => cell.Length == 0 || IsNumberOrAngle(cell));
    }

    /// <summary>An angle's column in the form that the caller names. A header that says otherwise is not overruled.</summary>
    private TableColumn InForm(TableColumn column, AngleForm form)
    {
        if (form == AngleForm.Plain || column.Kind is not { IsAngle: true } || column.Unit?.Form == form)
        {
            return column;
        }

        var namesOtherForm = column.Unit is { IsDirectionOnly: false } || column.Parts is { Minutes: >= 0 };
        if (namesOtherForm)
        {
            throw Reason.InvalidRequest.Because(
                $"{_name} has the column {UserText.Quote(column.Title)}, and the request says that its angles are "
                + $"{PackedAngles.Describe(form)}. Correct the header, or leave the form out of the request.");
        }

        return column with { Unit = new(column.Unit?.Scale ?? 1) { Form = form } };
    }

    public static string[] TitlesOf(ReadOnlySpan<byte> line, byte delimiter)
    {
        // A lone # before a delimiter heads a column of row numbers.
        var hashIsTitle = delimiter != ' ' && line.Length > 1 && line[1] == delimiter;
        var cells = new Cells(delimiter);
        cells.Split(TableHeader.IsComment(line) && !hashIsTitle ? line.TrimStart("#%/ "u8) : line);
        if (delimiter == ' ')
        {
            JoinUnitsToTitles(cells);
        }

        return cells.Count <= MaxColumns ? cells.Texts() : [];
    }

    /// <summary>Where spaces part the cells, "lat (deg)" has come apart.</summary>
    private static void JoinUnitsToTitles(Cells cells)
    {
        for (var i = Math.Min(cells.Count, MaxColumns) - 1; i > 0; i--)
        {
            if (cells[i] is [(byte)'(' or (byte)'[', ..])
            {
                cells.Join(i - 1, i);
            }
        }
    }

    private static bool IsNumberOrAngle(string cell) =>
        NumberText.TryRead(cell, '.', out _)
        || NumberText.TryRead(cell, ',', out _)
        || AngleText.TryRead(cell, Axis.Latitude, out _)
        || AngleText.TryRead(cell, Axis.Longitude, out _)
        || PackedAngles.LooksLikeNmea(cell, Axis.Latitude)
        || PackedAngles.LooksLikeNmea(cell, Axis.Longitude);

    /// <summary>
    /// Ordinary lines from the top, and then comments from the bottom, since a commented header is the last comment.
    /// One that joined files repeat counts from its first place, so that the first file's rows are not taken for titles.
    /// </summary>
    private IEnumerable<TableHeader> HeadersInFile()
    {
        var ordinary = Enumerable.Range(0, _lines.Count).Where(index => !TableHeader.IsComment(_lines[index]));
        var comments = Enumerable.Range(0, _lines.Count).Where(index => TableHeader.IsComment(_lines[index]));
        var repeats = comments.Reverse().GroupBy(index => Encoding.UTF8.GetString(_lines[index]));
        return ordinary.Concat(repeats.SelectMany(places => places.Order())).SelectMany(HeadersInLine);
    }

    private IEnumerable<TableHeader> HeadersInLine(int index)
    {
        var line = _lines[index];
        var mayHaveLetters = Array.Exists(line, c => c >= 'A');
        if (!mayHaveLetters)
        {
            yield break;
        }

        foreach (var delimiter in Delimiters)
        {
            var columns = AngleParts.FindAll(TitlesOf(line, delimiter).Select(_vocabulary.Recognise));
            if (!_vocabulary.IsHeader(columns))
            {
                continue;
            }

            // The rows may be parted otherwise than the header, as under "# name lat lon".
            foreach (var rowDelimiter in Delimiters.Prepend(delimiter).Distinct())
            {
                yield return new(columns, rowDelimiter, index + 1) { Line = line, LinesAbove = index };
            }
        }
    }

    /// <summary>The caller's titles, with the rows beginning at each line in turn.</summary>
    private IEnumerable<TableHeader> HeadersFrom(IReadOnlyList<string> titles)
    {
        var columns = AngleParts.FindAll(titles.Select(_vocabulary.Recognise));
        if (!_vocabulary.IsHeader(columns))
        {
            throw Reason.InvalidRequest.Because($"The columns named do not include {_vocabulary.Needs}.");
        }

        return
            from linesBeforeRows in Enumerable.Range(0, _lines.Count)
            from delimiter in Delimiters
            select new TableHeader(columns, delimiter, linesBeforeRows);
    }

    private (int Index, string[] Cells)? FirstRowUnder(TableHeader header)
    {
        var cells = new Cells(header.Delimiter);
        for (var i = header.LinesBeforeRows; i < _lines.Count; i++)
        {
            if (TableHeader.IsComment(_lines[i]))
            {
                continue;
            }

            _bytesLeftToSplit -= _lines[i].Length;
            if (_bytesLeftToSplit < 0)
            {
                throw Reason.InvalidFile.Because(
                    $"{_name} has no row that fits a header near its top. Remove what stands above the table.");
            }

            if (cells.Split(_lines[i]) && cells.Count > 0)
            {
                return (i, cells.Texts());
            }
        }

        return null;
    }

    private bool FitsFirstRow(TableHeader header)
    {
        if (FirstRowUnder(header) is not var (_, cells))
        {
            return false;
        }

        // Where spaces part the cells, the last may be several words.
        if (cells.Length > header.Columns.Length && header.Delimiter != ' ')
        {
            return false;
        }

        var numbers = cells.Take(header.Columns.Length).Where((cell, i) => header.Columns[i].IsNumeric && IsNumberOrAngle(cell));
        return numbers.Count() >= MinCellsThatShowARow;
    }

    /// <summary>Takes in the line under the header, if that is a rule or a row of units.</summary>
    private TableHeader WithUnitsRow(TableHeader header)
    {
        if (FirstRowUnder(header) is not var (index, cells))
        {
            return header;
        }

        var hasNumber = cells.Any(cell => cell.Any(char.IsAsciiDigit) && !cell.Any(char.IsLetter));
        if (hasNumber)
        {
            return header;
        }

        var isRule = cells.All(cell => cell.All(c => c is '-' or '=' or ' '));
        var units = cells.Take(header.Columns.Length)
            .Where((cell, i) => header.Columns[i].Kind is { } kind && ColumnUnits.Find(cell, kind.Quantity) is not null);
        if (!isRule && units.Count() < MinCellsThatShowARow)
        {
            return header;
        }

        return header with
        {
            Columns = [.. header.Columns.Select((column, i) => i < cells.Length ? column.WithRemark(cells[i]) : column)],
            LinesBeforeRows = index + 1,
        };
    }

    /// <summary>Where a file has both "h" and "elevation", the usual name wins and the other is an ordinary column.</summary>
    private TableColumn Settled(TableColumn column, TableColumn[] columns)
    {
        if (column.Kind is not { } kind)
        {
            return column;
        }

        var rivals = Array.FindAll(columns, other => other.Kind == kind);
        Func<TableColumn, bool> wins = kind == ColumnKind.Height && !Array.Exists(rivals, Vocabulary.IsCalledByKey)
            ? rival => HeightTitles.SaysEllipsoidal(rival.Title)
            : Vocabulary.IsCalledByKey;
        if (rivals.Length > 1 && rivals.Count(wins) != 1)
        {
            throw Reason.InvalidFile.Because(
                $"{_name} has columns {UserText.Quote(rivals[0].Title)} and {UserText.Quote(rivals[1].Title)}, "
                + $"and either could be {kind.Key}. Rename one.");
        }

        if (rivals.Length > 1 && !wins(column))
        {
            return kind == ColumnKind.Height ? column with { Kind = null } : new(column.Title);
        }

        if (column is { UnknownUnit: { } unit, Unit: null })
        {
            throw Reason.InvalidFile.Because(
                $"{_name} gives {kind.Key} in {UserText.Quote(unit)}, which is no unit that we know. Use m, mm, km, ft or usft.");
        }

        return column;
    }

    private RefusalException NoHeader(IReadOnlyList<string>? titles)
    {
        var first = _lines
            .Where(line => !TableHeader.IsComment(line))
            .Select(line => Encoding.UTF8.GetString(line).Trim())
            .FirstOrDefault(line => line.Length > 0);
        if (first is null)
        {
            return Reason.InvalidFile.Because($"{_name} is empty. It needs a header that names {_vocabulary.Needs}.");
        }

        var fault = titles is null
            ? $"{_name} has no header that names {_vocabulary.Needs}; it begins {UserText.Quote(first)}. "
                + "Add or rename the header, or name the columns with --columns (the reading option columns)."
            : $"{_name} has no row that fits the {titles.Count} columns named; it begins {UserText.Quote(first)}.";
        return Reason.InvalidFile.Because($"{fault} {_workbook?.NoteOfOtherSheets(_name)?.Text}".TrimEnd());
    }
}
