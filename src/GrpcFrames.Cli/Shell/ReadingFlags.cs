using System.CommandLine;
using GrpcFrames.Formats.Tables;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Cli.Shell;

/// <summary>The options that say how a file is to be read.</summary>
internal sealed class ReadingFlags
{
    private readonly ReadingFlags? _shared;
    private readonly Option<string> _columns, _encoding, _angles, _sheet;

    private ReadingFlags(string prefix, string file, ReadingFlags? shared = null)
    {
        _shared = shared;
        _columns = new($"{prefix}columns")
        {
            Description = $"Names the columns of {file} in order, such as id,lat,lon,h or PNEZD, in place of any header.",
            HelpName = "NAMES",
        };
        _encoding = new($"{prefix}encoding")
        {
            Description = $"The encoding of {file}, such as windows-1250, gbk or euc-kr. By default it is guessed.",
            HelpName = "NAME",
        };
        _angles = new($"{prefix}angles")
        {
            Description = $"How the bare numbers of {file} give latitude and longitude, if not as degrees.",
            HelpName = "dd.mmss|ddmm.mm|ddmmss",
        };
        _sheet = new($"{prefix}sheet")
        {
            Description = $"The sheet to read, if {file} is a workbook. By default the first.",
            HelpName = "NAME",
        };
    }

    /// <summary>For a command that reads one table.</summary>
    public static ReadingFlags OfOneFile { get; } = new("--", "the file");

    /// <summary>For a command that reads several. Their columns may differ, so a file's own header stands.</summary>
    public static ReadingFlags OfEveryFile { get; } = ForEveryFile();

    public Option Columns => _columns;

    /// <summary>For one of several files, such as <c>--from-columns</c>. They overrule <see cref="OfEveryFile"/>.</summary>
    /// <param name="flag">What its options begin with, such as "--from".</param>
    /// <param name="role">Such as "source".</param>
    public static ReadingFlags OfSide(string flag, string role) => new($"{flag}-", $"the {role}", OfEveryFile);

    public Command AddTo(Command command)
    {
        _shared?.AddTo(command);
        if (!command.Options.Contains(_columns))
        {
            Array.ForEach<Option>([_columns, _encoding, _angles, _sheet], command.Add);
        }

        return command;
    }

    public ReadingOptions ToOptions(Invocation run)
    {
        var options = _shared?.ToOptions(run) ?? new();
        var columns = run.Get(_columns)?.Split(',') ?? [];
        options = this == OfEveryFile ? options with { FallbackColumns = columns } : options with { Columns = columns };
        return options with
        {
            Encoding = run.Get(_encoding) ?? options.Encoding,
            Angles = run.Get(_angles) is { } pattern ? FormNamed(pattern) : options.Angles,
            Sheet = run.Get(_sheet) ?? options.Sheet,
        };
    }

    public V1.ReadingOptions ToMessage(Invocation run)
    {
        var options = ToOptions(run);
        return new()
        {
            Columns = { options.Columns },
            FallbackColumns = { options.FallbackColumns },
            Encoding = options.Encoding,
            AngleForm = (V1.AngleForm)options.Angles,
            Sheet = options.Sheet,
        };
    }

    private static ReadingFlags ForEveryFile()
    {
        var flags = new ReadingFlags("--", "each file");
        flags._columns.Description = "Names the columns in order, such as id,lat,lon,h or PNEZD, of each file with no header.";
        return flags;
    }

    private AngleForm FormNamed(string pattern) => PackedAngles.FormNamed(pattern)
        ?? throw Reason.InvalidRequest.Because($"{_angles.Name} takes dd.mmss, ddmm.mm or ddmmss, not {UserText.Quote(pattern)}.");
}
