using System.Runtime.InteropServices;
using System.Text;
using GrpcFrames.Estimation.Calibration;
using GrpcFrames.Estimation.Motion;
using GrpcFrames.Estimation.Stations;
using GrpcFrames.Formats.Sinex;
using GrpcFrames.Formats.Tables;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Formats.Stations;

/// <summary>
/// Reads the files of one set, telling each one's format from its content. Together they count against the limit for
/// an import.
/// </summary>
public sealed class StationFiles(StationLimits limits, CancellationToken cancellation = default)
{
    // How much of a file may show its format.
    private const int MaxLinesSearched = 50;
    private const int MaxBytesSearchedInLine = 200;

    private const int UnpackedBlockBytes = 64 * 1024;

    private long _bytes;
    private bool _stopsInNumber;

    private enum Format
    {
        Table,
        Sinex,
        Ssc,
        PostSeismic,
        Bernese,
        Globk,
        Midas,
    }

    /// <summary>
    /// The set as its file has it, at the epoch of most of its stations. <see cref="StationSetRules"/> has yet to check
    /// it.
    /// </summary>
    /// <exception cref="RefusalException">The file cannot be read whole, or holds no positions.</exception>
    public StationSet ReadSet(string name, ReadOnlyMemory<byte> content, SetDefaults defaults, ReadingOptions? reading = null)
    {
        reading ??= new();
        var (format, lines) = Open(name, content, reading);
        if (format != Format.Table && reading.Columns.Count > 0)
        {
            throw Reason.InvalidRequest.Because("It has a format of its own, so its columns cannot be named.");
        }

        // The IERS Conventions have positions tide-free.
        var tideSystem = defaults.TideSystem == TideSystem.Unknown ? TideSystem.TideFree : defaults.TideSystem;
        var set = format switch
        {
            Format.Table => ReadTable(name, lines, defaults, reading),
            Format.Sinex => ReadSinex(lines, defaults, tideSystem),
            Format.Ssc => SscReader.Read(new(lines), limits) with { TideSystem = tideSystem },
            Format.Bernese => BerneseReader.ReadCoordinates(new(lines), limits, defaults.Epoch) with { TideSystem = tideSystem },
            Format.Globk => new VelocityFieldReader(new(lines), defaults, limits).ReadGlobk(),
            Format.Midas => new VelocityFieldReader(new(lines), defaults, limits).ReadMidas(),
            _ => null,
        };
        if (set is null)
        {
            var (_, again) = new StationFiles(limits, cancellation).Open(name, content, reading);
            throw NoPositions(SupplementOf(format, again)!.Sites);
        }

        return AtCommonestEpoch(set with { Notes = [.. set.Notes, .. lines.Notes] });
    }

    /// <exception cref="RefusalException">The file is no table of a site's control.</exception>
    public SiteControl ReadControl(string name, ReadOnlyMemory<byte> content, ControlUnit unit, ReadingOptions? reading = null)
    {
        reading ??= new();
        var (_, lines) = Open(name, content, reading);
        var table = TableReader.Open(lines, UserText.Quote(name), ControlTableReader.Vocabulary, reading);
        var control = ControlTableReader.Read(table, name, unit, limits);
        return control with { Notes = [.. control.Notes, .. lines.Notes] };
    }

    /// <exception cref="RefusalException">The file cannot be read whole, or has nothing to join to a set.</exception>
    public Supplement ReadSupplement(string name, ReadOnlyMemory<byte> content)
    {
        var (format, lines) = Open(name, content, new());
        return Required(SupplementOf(format, lines));
    }

    /// <exception cref="RefusalException">The file is no supplement, or is about other stations altogether.</exception>
    public StationSet Join(StationSet set, string name, ReadOnlyMemory<byte> content)
    {
        var (format, lines) = Open(name, content, new());
        if (format == Format.Bernese)
        {
            return BerneseReader.JoinVelocities(set, new(lines), limits);
        }

        var supplement = Required(SupplementOf(format, lines));
        if (!supplement.Concerns(set))
        {
            throw StationReasons.NoCommonStations.Because(
                $"None of its sites, such as {UserText.Quote(supplement.Sites[0].Code)}, is in the set. "
                + "Leave the file out, or give the stations its site codes or DOMES numbers.");
        }

        return supplement.JoinTo(set);
    }

    private static Supplement Required(Supplement? supplement) => supplement is { Sites.Count: > 0 }
        ? supplement
        : throw Reason.InvalidFile.Because(
            "It has no post-seismic terms, eccentricities or discontinuities to join. "
            + "Give a SINEX or post-seismic .dat file that has some, or a Bernese VEL file.");

    /// <summary>Only a station at another epoch than the set's keeps its own.</summary>
    private static StationSet AtCommonestEpoch(StationSet set)
    {
        var epoch = set.Epoch;
        if (epoch is null && set.Stations.All(station => station.Epoch is not null))
        {
            epoch = set.Stations.GroupBy(station => station.Epoch).MaxBy(alike => alike.Count())?.Key;
        }

        return epoch is null ? set : set with
        {
            Epoch = epoch,
            Stations = [.. set.Stations.Select(station => station.Epoch == epoch ? station with { Epoch = null } : station)],
        };
    }

    private static RefusalException NoPositions(IReadOnlyList<SiteHistory> sites) => Reason.InvalidFile.Because(
        $"It has no positions, only {sites.Sum(site => site.PostSeismic?.Terms.Count)} post-seismic terms, "
        + $"{sites.Sum(site => site.Eccentricities.Count)} eccentricities "
        + $"and {sites.Sum(site => site.Segments.Count)} periods between discontinuities, for {sites.Count} sites. "
        + "Join it to a set, with --with or as a supplement.");

    private static Format FormatOf(TextLines lines)
    {
        var mayHaveHeader = false;
        while (lines.Number < MaxLinesSearched && lines.Read(out var bytes))
        {
            var line = Encoding.UTF8.GetString(bytes[..Math.Min(bytes.Length, MaxBytesSearchedInLine)]).TrimEnd();
            if (SinexReader.Recognises(line))
            {
                return Format.Sinex;
            }

            if (SscReader.Recognises(line))
            {
                return Format.Ssc;
            }

            if (PostSeismicReader.Recognises(line))
            {
                return Format.PostSeismic;
            }

            if (BerneseReader.Recognises(line))
            {
                return Format.Bernese;
            }

            // Such rows under a header of someone's own are a table, whose columns may be in any order.
            if (VelocityFieldReader.IsGlobkHeader(line) || (!mayHaveHeader && VelocityFieldReader.IsGlobkRow(line)))
            {
                return Format.Globk;
            }

            if (!mayHaveHeader && VelocityFieldReader.IsMidasRow(line))
            {
                return Format.Midas;
            }

            mayHaveHeader |= line is [not '*', ..];
        }

        return Format.Table;
    }

    private StationSet ReadTable(string name, TextLines lines, SetDefaults defaults, ReadingOptions reading)
    {
        var table = TableReader.Open(lines, UserText.Quote(name), StationColumns.Vocabulary, reading);
        return StationTableReader.Read(table, _stopsInNumber, defaults, limits, cancellation);
    }

    private StationSet? ReadSinex(TextLines lines, SetDefaults defaults, TideSystem tideSystem) =>
        SinexReader.Read(new(lines), limits, defaults with { TideSystem = tideSystem }, cancellation).Set;

    private Supplement? SupplementOf(Format format, TextLines lines) => format switch
    {
        Format.Sinex => SinexReader.Read(new(lines), limits, defaults: null, cancellation).Supplement,
        Format.PostSeismic => PostSeismicReader.Read(new(lines), limits),
        _ => null,
    };

    private (Format, TextLines) Open(string name, ReadOnlyMemory<byte> content, ReadingOptions reading)
    {
        limits.CheckImport(_bytes + content.Length);
        if (content.Span is [0x1f, 0x9d, ..])
        {
            throw Reason.InvalidFile.Because("It is packed with Unix compress (.Z). Unpack it with gunzip.");
        }

        var bytes = MemoryMarshal.TryGetArray(content, out var held)
            ? new MemoryStream(held.Array!, held.Offset, held.Count, writable: false)
            : new MemoryStream(content.ToArray());
        if (GzipInput.Recognises(content.Span))
        {
            bytes = Unpack(bytes);
        }

        _stopsInNumber = StopsInNumber(bytes);
        var lines = new TextLines(bytes, UserText.Quote(name), reading with { MaxWorkbookBytes = limits.ImportBytes - _bytes });
        _bytes += lines.Workbook?.Text.Length ?? bytes.Length;
        return (lines.Workbook is null ? FormatOf(lines.Sample()) : Format.Table, lines);
    }

    private static bool StopsInNumber(MemoryStream file)
    {
        file.Position = Math.Max(0, file.Length - 1);
        var last = file.ReadByte();
        file.Position = 0;
        return last is '.' or (>= '0' and <= '9');
    }

    /// <summary>Stops as soon as the content passes the limit for an import.</summary>
    private MemoryStream Unpack(MemoryStream packed)
    {
        using var source = new GzipInput(packed, "It");
        var unpacked = new MemoryStream();
        var block = new byte[UnpackedBlockBytes];
        for (var count = source.Read(block); count > 0; count = source.Read(block))
        {
            cancellation.ThrowIfCancellationRequested();
            limits.CheckImport(_bytes + unpacked.Length + count);

            // A buffer that doubles holds its old content too for a moment.
            Allowance.Draw(3L * count);
            unpacked.Write(block, 0, count);
        }

        // The readers would unpack a second layer, beyond the reach of the limit.
        if (GzipInput.Recognises(unpacked.GetBuffer().AsSpan(0, (int)unpacked.Length)))
        {
            throw Reason.InvalidFile.Because("The gzip file is packed twice. Unpack it.");
        }

        unpacked.Position = 0;
        return unpacked;
    }
}
