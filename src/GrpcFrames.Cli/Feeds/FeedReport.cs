using GrpcFrames.Bridge;
using GrpcFrames.Bridge.Messages;
using GrpcFrames.Bridge.Sources;
using GrpcFrames.Cli.Shell;
using GrpcFrames.Formats.Fixes;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.V1;
using RouteJumps = GrpcFrames.Geodesy.Vessels.RouteJumps;

namespace GrpcFrames.Cli.Feeds;

/// <summary>Says each route, note and kind of failure when it first occurs, each jump, and the counts at the end.</summary>
/// <param name="log">The source, if it is a file.</param>
internal sealed class FeedReport(Invocation run, Stream? log) : IBridgeObserver, IDisposable
{
    /// <summary>A hostile feed could otherwise have something new said for ever.</summary>
    private const int MaxDistinctMessages = 200;

    /// <summary>A vessel moored on the edge of a route's area may jump with every fix.</summary>
    private const int MaxJumpsSaid = 200;

    /// <summary>Reading the clock for every fix would slow a replay.</summary>
    private const int FixesPerProgressCheck = 1024;

    private static readonly TimeSpan WarningInterval = TimeSpan.FromMinutes(1);

    private readonly HashSet<string> _said = [];
    private readonly Dictionary<string, Route> _routes = [];
    private readonly SortedDictionary<PointStatus, long> _failures = [];
    private readonly long _logLength = log?.Length ?? 0;
    private List<FeedPump> _inputs = [];
    private Progress? _progress;
    private bool _hasTableOnScreen;
    private (Outcome? Outcome, FixNotes Notes, string? Receiver) _last;
    private string? _firstReceiver;
    private long _nextBufferWarningAt;
    private long _nextTrackChangeSaidAt;
    private long _trackChanges;
    private long _jumps;

    public long Count { get; private set; }

    /// <summary>Rows that go to the screen show the progress themselves, and a table there has the notes.</summary>
    public void Watch(List<FeedPump> inputs, List<BridgeOutput> outputs)
    {
        var isOnScreen = run.Terminal.IsOutputWatched && !run.Has(StreamOptions.SendTo);
        _inputs = inputs;
        _progress = log is null || isOnScreen ? null : new(run.Terminal, "fixes");
        _hasTableOnScreen = isOnScreen && outputs is [{ IsTable: true }];
    }

    public void Say(string message)
    {
        lock (_said)
        {
            try
            {
                _progress?.Dispose();
                run.Say(message);
            }
            catch (IOException)
            {
                // The messages' disk is full. The plotter still needs its fixes.
            }
        }
    }

    /// <summary>
    /// Two failing receivers may change places for ever, so after the first many, one change a minute is said.
    /// </summary>
    public void TrackChanged(string message)
    {
        _trackChanges++;
        if (_trackChanges <= MaxJumpsSaid || Environment.TickCount64 >= _nextTrackChangeSaidAt)
        {
            _nextTrackChangeSaidAt = Environment.TickCount64 + (long)WarningInterval.TotalMilliseconds;
            Say(message);
        }
    }

    public void Answered(VesselFix fix, FixAnswer answer)
    {
        Count++;
        if (Count % FixesPerProgressCheck == 0)
        {
            _progress?.Report(Count, ShareAnswered());
        }

        var outcome = answer.Outcome;
        if (outcome.Status != PointStatus.Ok)
        {
            _failures[outcome.Status] = _failures.GetValueOrDefault(outcome.Status) + 1;
        }

        var isLikeTheLast = Equals(outcome, _last.Outcome) && fix.Notes == _last.Notes && fix.Receiver == _last.Receiver;
        if (!isLikeTheLast)
        {
            _last = (outcome, fix.Notes, fix.Receiver);
            SayWhatIsNew(fix, answer);
        }
    }

    /// <summary>Whatever overflows the system's own buffers is lost.</summary>
    public void BufferIsFull(int size)
    {
        if (Environment.TickCount64 >= _nextBufferWarningAt)
        {
            _nextBufferWarningAt = Environment.TickCount64 + (long)WarningInterval.TotalMilliseconds;
            Say($"The buffer of {size:N0} fixes is full. The source is not read until there is room, "
                + "so a live one may lose sentences. --buffer sets the size.");
        }
    }

    /// <param name="unwritten">Fixes that were read, and had not reached the outputs when the command had to stop.</param>
    public ExitCode End(List<FeedPump> inputs, List<BridgeOutput> outputs, long unwritten)
    {
        var failed = _failures.Values.Sum();
        var causes = string.Join(", ", _failures.Select(failure => $"{WordFor(failure.Key)} {failure.Value}"));
        var failures = failed > 0 ? $", {failed} failed ({causes})" : "";
        var skipped = Enum.GetValues<SkipCause>().ToDictionary(cause => cause, cause => inputs.Sum(input => input.Skipped[cause]));
        var occurred = skipped.Where(skip => skip.Value > 0).Select(skip => $"{skip.Key.ToWord()} {skip.Value}");
        var skips = string.Join(", ", occurred.DefaultIfEmpty("nothing"));
        Say($"{Count} {(Count == 1 ? "fix" : "fixes")}: {Count - failed} ok{failures}. Skipped: {skips}.");
        var undelivered = outputs.Sum(output => SayDelivered(output, isOnly: outputs.Count == 1));
        if (unwritten > 0)
        {
            Say($"{unwritten} that had been read did not come out, as the server or the output was away.");
        }

        if (Count + unwritten == 0)
        {
            Say(skipped[SkipCause.OtherReceiver] > 0
                ? "No fix came from that receiver. Leave out --receiver to see their names."
                : "No measured position was found in a GGA, RMC, GLL, GNS or GGK sentence, in NMEA 2000 or from gpsd.");
        }

        return failed + unwritten + undelivered > 0 ? ExitCode.SomeRowsFailed : ExitCode.Success;
    }

    public void Dispose() => _progress?.Dispose();

    private static string WordFor(PointStatus status) => status.ToWord(ifUndefined: "failed");

    private static string Describe(Route route, Outcome outcome)
    {
        var accuracy = outcome.HasAccuracyM ? $"stated accuracy {outcome.AccuracyM:0.#####} m" : "accuracy not stated";
        return $"Route {RouteNames.Of(route)}: {accuracy}.";
    }

    /// <summary>Reading runs ahead, by as much as the buffer holds.</summary>
    private double ShareAnswered() => (double)log!.Position / _logLength * Count / Math.Max(Count, _inputs[0].FixCount);

    /// <summary>A lone file or standard output that has every fix needs no line of its own.</summary>
    /// <returns>The fixes that were lost. Those for which nobody was listening are not among them.</returns>
    private long SayDelivered(BridgeOutput output, bool isOnly)
    {
        var lost = output.DueCount - output.DeliveredCount - output.UnheardCount;
        if (isOnly && output.IsDocument && lost + output.StandbyCount == 0)
        {
            return 0;
        }

        var delivered = output is { DeliveredCount: 0, DueCount: > 0 } ? "none" : $"{output.DeliveredCount}";
        var isDoubtful = output.DeliveredCount > 0 && !output.IsDocument && !output.IsConfirmed;
        Say($"Delivered to {output.Name}: {delivered} of {output.DueCount}."
            + (output.UnheardCount > 0 ? $" Nobody was listening for {output.UnheardCount}." : "")
            + (lost > 0 ? $" {lost} did not come out, as the output was away or too slow." : "")
            + (isDoubtful ? " The last of them may not have arrived." : "")
            + (output.StandbyCount > 0 ? $" Left out, to keep one track: {output.StandbyCount}." : ""));
        return lost;
    }

    private void SayWhatIsNew(VesselFix fix, FixAnswer answer)
    {
        foreach (var described in answer.NewRoutes)
        {
            _routes[described.Id] = described;
        }

        var outcome = answer.Outcome;
        if (!_hasTableOnScreen && _routes.TryGetValue(outcome.RouteId, out var route))
        {
            SayOnce(Describe(route, outcome));
        }

        _firstReceiver ??= fix.Receiver;
        if (fix.Receiver != _firstReceiver)
        {
            SayOnce($"The feed has several receivers: {_firstReceiver} and {fix.Receiver}. --receiver keeps one, and --prefer ranks them.");
        }

        var ofService = outcome.Notes.Select(note => (note.Code, note.Text));
        var ofReading = fix.Notes.ToNotes().Select(note => (note.Code, note.Text));
        foreach (var (code, text) in _hasTableOnScreen ? [] : ofService.Concat(ofReading))
        {
            var message = $"note: {text} ({code})";
            if (code == RouteJumps.NoteCode)
            {
                SayJump(message);
            }
            else
            {
                SayOnce(message);
            }
        }

        if (outcome.Status != PointStatus.Ok)
        {
            var cure = outcome.Status switch
            {
                PointStatus.EpochRequired => " The fix has no date: --date supplies it.",
                PointStatus.DatumConflict => " See --from and --ignore-dtm.",
                PointStatus.LeverArmRequired => $" Give --lever-arm {fix.Receiver}=FORWARD,STARBOARD,DOWN.",
                _ => "",
            };
            if (!_hasTableOnScreen || cure.Length > 0)
            {
                SayOnce($"{WordFor(outcome.Status)}:{(_hasTableOnScreen ? "" : $" {outcome.Message}")}{cure}");
            }
        }
    }

    private void SayJump(string message)
    {
        _jumps++;
        if (_jumps <= MaxJumpsSaid)
        {
            Say(message);
        }
        else if (_jumps == MaxJumpsSaid + 1)
        {
            Say($"The position has jumped more than {MaxJumpsSaid} times. Further jumps are not said here. --route pins one route.");
        }
    }

    private void SayOnce(string message)
    {
        if (_said.Count < MaxDistinctMessages && _said.Add(message))
        {
            Say(message);
        }
    }
}
