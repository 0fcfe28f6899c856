using System.CommandLine;
using GrpcFrames.Bridge;
using GrpcFrames.Bridge.Outputs;
using GrpcFrames.Cli.Shell;
using GrpcFrames.Formats.Fixes;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Feeds;

/// <summary>The options of <c>grpcframes stream</c>, and what they mean to the bridge.</summary>
internal static class StreamOptions
{
    public const string AssumedSource = "WGS84";

    /// <summary>More than a day of fixes at 1 Hz.</summary>
    private const int DefaultBufferSize = 100_000;

    /// <summary>A few gigabytes.</summary>
    private const int MaxBufferSize = 10_000_000;

    /// <summary>The fastest receivers' interval, and an hour.</summary>
    private const double MinSeconds = 0.05, MaxSeconds = 3600;

    private const double MinPace = 0.01;

    public static readonly Argument<string[]> Sources = new("SOURCE")
    {
        Description = "A file, or any number of serial devices, tcp://HOST:PORT, udp://[GROUP]:PORT and gpsd://[HOST[:PORT]]. "
            + "Standard input if left out.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    public static readonly Option<string> From = new("--from")
    {
        Description = $"The frame of the receiver's positions. [default: {AssumedSource}]",
        HelpName = "CRS",
    };

    public static readonly Option<string> Format = new Option<string>("--format")
    {
        Description = "How each fix is written. [default: table on a terminal, else csv]",
    }.AcceptOnlyFromAmong("table", "csv", "jsonl", "geojson", "nmea", "gpx");

    public static readonly Option<string[]> SendTo = new("--send-to")
    {
        Description = "Writes to tcp://HOST:PORT, udp://HOST:PORT, tcp-listen://[HOST]:PORT, a serial device, file://PATH "
            + "or - (standard output). Repeat it for several. End one with ?format=NAME to give it its own format.",
        HelpName = "URL",
    };

    public static readonly Option<bool> PassThrough = new("--pass-through")
    {
        Description = "Forwards AIS and other sentences to the NMEA outputs, but never the ship's unshifted position.",
    };

    public static readonly Option<int?> Baud = new("--baud")
    {
        Description = "Sets a serial source's speed, such as 4800. DEVICE?baud=N sets one device's.",
        HelpName = "N",
    };

    private static readonly Option<string> Date = new("--date")
    {
        Description = "The UTC date of the first fix, for a feed with no dates or a receiver that has rolled over.",
        HelpName = "YYYY-MM-DD",
    };

    private static readonly Option<string> Talker = new("--talker")
    {
        Description = "The two letters that begin the NMEA sentences written, such as IN. [default: the receiver's]",
        HelpName = "XX",
    };

    private static readonly Option<string> Receiver = new("--receiver")
    {
        Description = "Keeps one receiver's fixes, named as in the receiver column.",
        HelpName = "NAME",
    };

    private static readonly Option<string[]> Prefer = new("--prefer")
    {
        Description = "Makes one track, from this receiver while it works. Repeat it in order of preference.",
        HelpName = "NAME",
    };

    private static readonly Option<double> FailoverAfter =
        Seconds("--failover-after", 3, "How long the receiver in use may give no good fix before another has the track.");

    private static readonly Option<double> ReturnAfter =
        Seconds("--return-after", 10, "How long a preferred receiver must be steady to have the track again.");

    private static readonly Option<double> Watchdog =
        Seconds("--watchdog", 5, "How long a live feed may go without a fix before a warning and a void fix. 0 is for ever.");

    private static readonly Option<string[]> Arm = new("--lever-arm")
    {
        Description = "Metres from the antenna to the vessel's reference point. Needs a heading. Repeat it for each antenna.",
        HelpName = "[RECEIVER=]FORWARD,STARBOARD,DOWN",
    };

    private static readonly Option<string> HeadingFrom = new("--heading-from")
    {
        Description = "The heading sensor to use while it works, named as a receiver is.",
        HelpName = "NAME",
    };

    private static readonly Option<bool> IgnoreDtm = new("--ignore-dtm")
    {
        Description = "Disregards the datum that DTM, PGRMM and PGN 129044 name.",
    };

    private static readonly Option<string> Nmea2000Altitude = new Option<string>("--nmea2000-altitude")
    {
        Description = "What an NMEA 2000 receiver measures its altitude from. [default: geoid, with a note]",
    }.AcceptOnlyFromAmong("geoid", "ellipsoid");

    private static readonly Option<double?> Pace = new("--pace")
    {
        Description = "Replays a log at this multiple of the recorded pace, such as 1.",
        HelpName = "SPEED",
    };

    private static readonly Option<int> Buffer = new("--buffer")
    {
        Description = "The most fixes held while the server or an output is away.",
        HelpName = "FIXES",
        DefaultValueFactory = _ => DefaultBufferSize,
    };

    private static readonly Option<string> SettingsPath = new(SettingsFile.OptionName)
    {
        Description = "Reads sources and options from a file, one NAME = VALUE a line.",
        HelpName = "FILE",
    };

    public static Option[] All =>
    [
        From, CommonOptions.To, Date, Format, CommonOptions.Notes, OutputFile.Option, SendTo, PassThrough, Talker,
        Receiver, Prefer, FailoverAfter, ReturnAfter, Arm, HeadingFrom, IgnoreDtm, Nmea2000Altitude, CommonOptions.Route,
        CommonOptions.AllowOutsideArea, Baud, Watchdog, Pace, Buffer, TargetEpochOptions.ToEpoch, TargetEpochOptions.Plate,
        TargetEpochOptions.PlateModel, SettingsPath,
    ];

    public static FixReaderOptions ReaderOptionsOf(Invocation run, BridgeOptions bridge) => new()
    {
        Date = run.Get(Date) is { } date ? FixReaderOptions.ParseDate(date) : null,
        Receiver = run.Get(Receiver),
        IgnoreDtm = run.Get(IgnoreDtm),
        Nmea2000Altitude = run.Get(Nmea2000Altitude) is { } name ? Enum.Parse<AltitudeReference>(name, ignoreCase: true) : null,
        MaxLineBytes = HostOptions.LimitsOf(run).NmeaLineBytes.Value,
        Echoes = bridge.Echoes,
        Attitude = new(bridge.Flow == Flow.Instruments ? TimeProvider.System : null, run.Get(HeadingFrom)),
    };

    /// <param name="flow">That of the sources themselves. A pace makes a pipe a replay.</param>
    public static BridgeOptions BridgeOptionsOf(Invocation run, Flow flow, int sourceCount)
    {
        var pace = PaceOf(run, flow);
        var preferences = run.Get(Prefer) ?? [];
        var isReplay = flow == Flow.Replay || pace is not null;
        return new()
        {
            Settings = SettingsOf(run).WithTargetEpoch(run),
            Flow = isReplay ? Flow.Replay : flow,
            BufferSize = BufferSizeOf(run),
            Failover = new(preferences, SpanOf(run, FailoverAfter), SpanOf(run, ReturnAfter)),
            Arms = LeverArms.Parse(run.Get(Arm) ?? []),
            Talker = TalkerOf(run),
            KeepsTaggedTracks = sourceCount == 1 && preferences.Length == 0 && run.Get(Receiver) is null,
            Echoes = isReplay ? null : new(),
            WatchdogTimeout = run.Get(Watchdog) == 0 ? null : SpanOf(run, Watchdog),
            Pace = pace,
            WritesNoteCodes = run.WantsNoteCodes(),
            TableWidth = run.Terminal.OutputWidth,
        };
    }

    private static Option<double> Seconds(string name, double byDefault, string description) =>
        new(name) { Description = description, HelpName = "SECONDS", DefaultValueFactory = _ => byDefault };

    private static TimeSpan SpanOf(Invocation run, Option<double> option) => run.Get(option) is >= MinSeconds and <= MaxSeconds
        ? TimeSpan.FromSeconds(run.Get(option))
        : throw Reason.InvalidRequest.Because($"{option.Name} takes a number of seconds from {MinSeconds} to {MaxSeconds}.");

    private static TransformSettings SettingsOf(Invocation run) => new()
    {
        SourceCrs = run.GetSystem(From) ?? AssumedSource,
        TargetCrs = run.GetSystem(CommonOptions.To),
        RouteId = run.Get(CommonOptions.Route) ?? "",
        AllowOutsideArea = run.Get(CommonOptions.AllowOutsideArea),
    };

    private static int BufferSizeOf(Invocation run) => run.Get(Buffer) is >= 1 and <= MaxBufferSize
        ? run.Get(Buffer)
        : throw Reason.InvalidRequest.Because($"{Buffer.Name} takes a number from 1 to {MaxBufferSize}.");

    private static double? PaceOf(Invocation run, Flow flow) => run.Get(Pace) switch
    {
        null => null,
        >= MinPace and var speed when flow != Flow.Instruments => speed,
        _ => throw Reason.InvalidRequest.Because($"{Pace.Name} needs a log as the source, and a speed of at least {MinPace}."),
    };

    /// <summary>A sentence that begins with P is a maker's own.</summary>
    private static string? TalkerOf(Invocation run) => run.Get(Talker) switch
    {
        null => null,
        [>= 'A' and <= 'Z' and not 'P', (>= 'A' and <= 'Z') or (>= '0' and <= '9')] talker => talker,
        _ => throw Reason.InvalidRequest.Because($"{Talker.Name} takes two capitals that do not begin with P, such as GP or IN."),
    };
}
