using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Xml;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Formats.Tables;

/// <summary>
/// One sheet of an .xlsx workbook as comma-separated text, with a line for each row. Numbers have all their digits,
/// whatever their format shows, and a formula gives the value that was saved with it.
/// </summary>
/// <param name="OtherSheets">The visible sheets that have rows and were not asked for.</param>
internal sealed record Workbook(MemoryStream Text, string Sheet, IReadOnlyList<string> OtherSheets)
{
    private const int BlockBytes = 64 * 1024;

    // As many as a header may have. A format set on a whole row makes a sheet seem 16,384 wide.
    private const int MaxColumns = 1000;

    // Excel's last cell is XFD1048576. The library makes room for whatever cell a sheet names.
    private const int ExcelColumns = 1 << 14, ExcelRows = 1 << 20;

    // The library asks for Windows-1252 whatever it reads.
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>By the signature of a zip archive.</summary>
    public static bool Recognises(ReadOnlySpan<byte> start) => start is [(byte)'P', (byte)'K', 3, 4, ..];

    /// <exception cref="RefusalException">It is no workbook, is damaged, lacks the sheet or is too large.</exception>
    public static Workbook Read(Stream input, string name, ReadingOptions options)
    {
        try
        {
            var file = Hold(input, name, options);
            CheckParts(file, name, options);
            using var reader = ExcelReaderFactory.CreateOpenXmlReader(file);
            var (sheet, others) = ChooseSheet(reader, name, options.Sheet);
            CheckExtent(reader, name, options);
            using var archive = new ZipArchive(new MemoryStream(file.GetBuffer(), 0, (int)file.Length));
            return new(TextOf(reader, UncalculatedCells.Of(archive, sheet), name, options), sheet, others);
        }
        catch (Exception fault) when (IsDamage(fault))
        {
            throw Unreadable(name);
        }
    }

    /// <summary>The library lets through whatever its parsers throw.</summary>
    private static bool IsDamage(Exception fault) =>
        fault is InvalidDataException or XmlException or ExcelReaderException or FormatException or OverflowException
            or ArgumentException or InvalidOperationException or IndexOutOfRangeException or KeyNotFoundException
            or NullReferenceException or NotSupportedException or EndOfStreamException;

    private static RefusalException Unreadable(string name) => Reason.InvalidFile.Because(
        $"{name} is a damaged workbook, or an archive of another kind. Unpack it, or save it as CSV or .xlsx.");

    private static void CheckSize(double bytes, string name, ReadingOptions options)
    {
        if (bytes > options.MaxWorkbookBytes)
        {
            throw Reason.LimitExceeded.Because(
                $"{name} is a workbook that unpacks to more than the {options.MaxWorkbookBytes:N0} bytes that the limit "
                + "import-bytes allows. Split it, or save it as CSV.");
        }
    }

    /// <summary>An archive's directory is at its end.</summary>
    private static MemoryStream Hold(Stream input, string name, ReadingOptions options)
    {
        var file = new MemoryStream();
        var block = new byte[BlockBytes];
        for (var count = input.Read(block); count > 0; count = input.Read(block))
        {
            CheckSize(file.Length + count, name, options);
            file.Write(block, 0, count);
        }

        return file;
    }

    /// <summary>The directory gives each part's size, and the unpacker stops there, so nothing need be unpacked to tell.</summary>
    private static void CheckParts(MemoryStream file, string name, ReadingOptions options)
    {
        using (var archive = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true))
        {
            var unpackedBytes = archive.Entries.Sum(part => (double)(ulong)part.Length);
            CheckSize(unpackedBytes, name, options);

            // Its shared texts are held as strings.
            Allowance.Draw((long)(2 * unpackedBytes));
            if (!archive.Entries.Any(part => part.Name.Equals("workbook.xml", StringComparison.OrdinalIgnoreCase)))
            {
                throw Unreadable(name);
            }
        }

        file.Position = 0;
    }

    /// <summary>Empty cells take no room in the file, but each is read, so each counts as a byte: its comma.</summary>
    private static void CheckExtent(IExcelDataReader sheet, string name, ReadingOptions options)
    {
        if (sheet.FieldCount is < 0 or > ExcelColumns || sheet.RowCount is < 0 or > ExcelRows)
        {
            throw Unreadable(name);
        }

        if ((long)sheet.RowCount * Math.Clamp(sheet.FieldCount, 1, MaxColumns) > options.MaxWorkbookBytes)
        {
            throw Reason.LimitExceeded.Because(
                $"{name} has a sheet of {sheet.RowCount:N0} rows by {sheet.FieldCount:N0} columns, more cells than the limit "
                + "import-bytes allows. Delete its unused rows and columns, or save it as CSV.");
        }
    }

    /// <summary>Moves the reader to the sheet asked for, or else to the first that is visible and has rows.</summary>
    private static (string Sheet, List<string> Others) ChooseSheet(IExcelDataReader reader, string name, string wanted)
    {
        List<string> all = [], inUse = [];
        do
        {
            all.Add(reader.Name);
            if (reader is { VisibleState: "visible", FieldCount: > 0 })
            {
                inUse.Add(reader.Name);
            }
        }
        while (reader.NextResult());

        var sheet = wanted.Length == 0
            ? inUse.FirstOrDefault(all[0])
            : all.Find(other => other.Equals(wanted, StringComparison.OrdinalIgnoreCase));
        if (sheet is null)
        {
            throw Reason.InvalidFile.Because($"{name} has no sheet {UserText.Quote(wanted)}. It has {List(all)}.");
        }

        reader.Reset();
        for (var skipped = all.IndexOf(sheet); skipped > 0; skipped--)
        {
            reader.NextResult();
        }

        return (sheet, wanted.Length == 0 ? [.. inUse.Skip(1)] : []);
    }

    private static string List(IEnumerable<string> sheets) => string.Join(", ", sheets.Take(10).Select(sheet => UserText.Quote(sheet)));

    private static MemoryStream TextOf(
        IExcelDataReader reader, HashSet<(int Row, int Column)> uncalculated, string name, ReadingOptions options)
    {
        var text = new MemoryStream();
        var drawnForBytes = 0L;
        var cells = new string[Math.Min(reader.FieldCount, MaxColumns)];
        var formats = new CellFormats();
        var merged = new MergedCells(reader.MergeCells ?? []);
        for (var row = 0; reader.Read(); row++)
        {
            var length = 0L;
            for (var column = 0; column < cells.Length; column++)
            {
                // A long text that many cells share is stored once, so the table can outgrow the parts.
                cells[column] = uncalculated.Contains((row, column)) ? "#UNCALCULATED" : CellOf(reader, column, formats);
                length += cells[column].Length;
                CheckSize(text.Length + length, name, options);
            }

            merged.FillDown(row, cells);
            if (length == 0)
            {
                text.WriteByte((byte)'\n');
                continue;
            }

            CheckSize(text.Length + cells.Sum(cell => (long)cell.Length), name, options);

            // A note alone in its row may be a comment. The identifier #1 may not.
            var filled = Array.FindLastIndex(cells, cell => cell.Length > 0) + 1;
            if (filled > 1 && cells[0] is ['#' or '%' or '/', ..])
            {
                cells[0] = $"\"{cells[0]}\"";
            }

            DrawFor(text.Length + filled + cells.Sum(cell => (long)Encoding.UTF8.GetByteCount(cell)));
            text.Write(Encoding.UTF8.GetBytes(string.Join(',', cells, 0, filled)));
            text.WriteByte((byte)'\n');
        }

        text.Position = 0;
        return text;

        // A buffer that doubles holds its old content too for a moment.
        void DrawFor(long textBytes)
        {
            if (textBytes > drawnForBytes)
            {
                Allowance.Draw(3 * (textBytes - drawnForBytes));
                drawnForBytes = textBytes;
            }
        }
    }

    private static string CellOf(IExcelDataReader reader, int column, CellFormats formats) => reader.GetValue(column) switch
    {
        // An error must not pass for an empty cell.
        null => reader.GetCellError(column) switch
        {
            null => "",
            CellError.NA => "#N/A",
            _ => "#VALUE!",
        },
        DateTime { Year: < 1900 } time => $"{time:HH:mm:ss.FFF}",
        DateTime date when date == date.Date => $"{date:yyyy-MM-dd}",
        DateTime date => $"{date:yyyy-MM-ddTHH:mm:ss.FFF}",
        TimeSpan span => $"{(span < TimeSpan.Zero ? "-" : "")}{(long)span.Duration().TotalHours}:{span:mm\\:ss\\.FFFFFFF}".TrimEnd('.'),
        double number => formats.TextOf(number, reader.GetNumberFormatString(column)),
        string words when words.AsSpan().ContainsAny(",\"\r\n") => $"\"{words.Replace("\"", "\"\"", StringComparison.Ordinal)}\"",
        var value => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    /// <summary>Null if no sheet was passed over.</summary>
    public Note? NoteOfOtherSheets(string name) => OtherSheets.Count == 0
        ? null
        : new(
            "SHEETS_IGNORED",
            $"The sheet {UserText.Quote(Sheet)} of {name} was read, and not {List(OtherSheets)}. "
            + "Choose with --sheet (the reading option sheet).");
}
