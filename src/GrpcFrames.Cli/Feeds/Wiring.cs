using GrpcFrames.Bridge;
using GrpcFrames.Bridge.Outputs;
using GrpcFrames.Bridge.Records;
using GrpcFrames.Bridge.Serial;
using GrpcFrames.Bridge.Sources;
using GrpcFrames.Cli.Shell;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Cli.Feeds;

/// <summary>Opens the sources and outputs that the command names, and closes them again.</summary>
internal sealed class Wiring(Invocation run) : IDisposable
{
    private const string StandardInput = "-";

    private readonly SerialLines _serialLines = new();
    private readonly List<IDisposable> _opened = [];

    /// <summary>The source, if it is a file.</summary>
    public Stream? File { get; private set; }

    public static Flow FlowOf(List<FeedSource> sources) => sources switch
    {
        [{ Kind: SourceKind.File }] => Flow.Replay,
        [{ Kind: SourceKind.Pipe }] => Flow.Pipe,
        _ => Flow.Instruments,
    };

    public List<FeedSource> OpenSources()
    {
        string[] names = run.Get(StreamOptions.Sources) is { Length: > 0 } given ? given : [StandardInput];
        if (names.Distinct().Count() < names.Length)
        {
            throw Reason.InvalidRequest.Because("A source is named twice. Name each once.");
        }

        // Among several sources, the speed is for those that can have one.
        var baud = run.Get(StreamOptions.Baud);
        var hasDevice = names.Any(CanBeDevice);
        var sources = names.Select(name => OpenSource(name, CanBeDevice(name) || !hasDevice ? baud : null)).ToList();
        if (File is not null && sources.Count > 1)
        {
            throw Reason.InvalidRequest.Because("Only live sources can be read together. Join logs with cat, and pipe them in.");
        }

        return sources;
    }

    public List<FeedPump> PumpsOf(List<FeedSource> sources, BridgeOptions options, Action<string> say)
    {
        var reading = StreamOptions.ReaderOptionsOf(run, options);
        if (sources.Count > 1 && reading.Receiver is not null)
        {
            throw Reason.InvalidRequest.Because("--receiver is for one source. With several, give --prefer.");
        }

        var pumps = new List<FeedPump>();
        foreach (var source in sources)
        {
            var label = sources.Count > 1 ? $"{pumps.Count + 1}" : "";
            pumps.Add(new(source, label, reading, run.Get(StreamOptions.PassThrough), say));
        }

        return pumps;
    }

    public async Task<List<BridgeOutput>> OpenOutputsAsync(BridgeOptions options, Action<string> say)
    {
        string[] addresses = run.Get(StreamOptions.SendTo) is { Length: > 0 } given ? given : [OutletFactory.StandardOutput];
        var plans = addresses.Select(address => OutputAddress.Parse(address, FormatFor(address))).ToList();
        if (run.OutputFile is not null && (options.Flow == Flow.Instruments || run.Has(StreamOptions.SendTo)))
        {
            throw Reason.InvalidRequest.Because(
                "--output is for one whole file from a log. For a live feed, or beside other outputs, give --send-to file://PATH.");
        }

        if (run.Get(StreamOptions.PassThrough) && plans.All(plan => plan.Format != RecordFormat.Nmea))
        {
            throw Reason.InvalidRequest.Because("--pass-through needs an output in NMEA. Give --format nmea.");
        }

        var factory = new OutletFactory(run.Terminal.Output, _serialLines, options.Flow, say);
        var outputs = new List<BridgeOutput>();
        foreach (var (place, format) in plans)
        {
            // A bridge that has been logging under such a name must still start.
            if (place.StartsWith(OutletFactory.FileScheme, StringComparison.Ordinal)
                && FileEndings.Mismatch(StreamOptions.SendTo.Name, place, format.ToString().ToLowerInvariant()) is { } mismatch)
            {
                say(mismatch);
            }

            var outlet = await factory.OpenAsync(place, run.Cancellation);
            _opened.Add(outlet);
            outputs.Add(new(outlet, format, options, say));
        }

        return outputs;
    }

    public void Dispose() => _opened.ForEach(opened => opened.Dispose());

    private static bool CanBeDevice(string name) =>
        name != StandardInput
        && (name.StartsWith("serial://", StringComparison.Ordinal) || !name.Contains("://", StringComparison.Ordinal));

    private string FormatFor(string address) =>
        address == OutletFactory.StandardOutput ? run.FormatOf(StreamOptions.Format) : run.Get(StreamOptions.Format) ?? "csv";

    private FeedSource OpenSource(string name, int? baud)
    {
        if (FeedSource.Instrument(name, baud, _serialLines) is { } instrument)
        {
            return instrument;
        }

        var input = run.OpenInput(name);
        if (input.CanSeek)
        {
            File = input;
            _opened.AddRange(name == StandardInput ? [] : [input]);
        }

        return FeedSource.Of(input, name);
    }
}
