using GrpcFrames.Cli.Feeds.Records;
using GrpcFrames.Cli.Feeds.Sources;
using GrpcFrames.Cli.Shell;
using GrpcFrames.Formats.Nmea;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Feeds;

/// <summary>Says each route, note and kind of failure when it first occurs, and the counts at the end.</summary>
internal sealed class FeedReport(Invocation run, SkipCounts skipped, Progress? progress) : IDisposable
{
    /// <summary>A hostile feed could otherwise have something new said for ever.</summary>
    private const int MostRemarks = 200;

    private readonly HashSet<string> _said = [];
    private readonly SortedDictionary<PointStatus, long> _failures = [];
    private (Outcome? Outcome, NmeaNotes Notes, string? Receiver) _last;
    private string? _firstReceiver;
    private long _fullSaidAt = long.MinValue / 2;

    public long Count { get; private set; }

    public void Say(string message)
    {
        lock (_said)
        {
            progress?.Dispose();
            run.Say(message);
        }
    }

    public void Add(NmeaFix fix, TransformedFix result)
    {
        var outcome = result.Outcome;
        if (++Count % 1024 == 0)
        {
            progress?.Report(Count);
        }

        if (outcome.Status != PointStatus.Ok)
        {
            _failures[outcome.Status] = _failures.GetValueOrDefault(outcome.Status) + 1;
        }

        if (result.Route is { } route)
        {
            var steps = string.Join("; ", route.Steps.Select(step => step.Name + (step.Inverse ? ", inverse" : "")));
            SayOnce($"Route {route.Id}{(steps.Length > 0 ? $" ({steps})" : "")}: {(route.HasAccuracyM ? $"stated accuracy {route.AccuracyM:0.#####} m" : "accuracy not stated")}.");
        }

        if (!Equals(outcome, _last.Outcome) || fix.Notes != _last.Notes || fix.Receiver != _last.Receiver)
        {
            _last = (outcome, fix.Notes, fix.Receiver);
            Remark(fix, outcome);
        }
    }

    /// <summary>A file only waits. Of a live source, whatever overflows the system's own buffers is lost.</summary>
    public void BufferIsFull(int size, SourceKind kind)
    {
        if (kind != SourceKind.File && Environment.TickCount64 - _fullSaidAt > 60_000)
        {
            _fullSaidAt = Environment.TickCount64;
            Say($"The buffer of {size:N0} fixes is full. The source is not read until there is room, so a live one may lose sentences. --buffer sets the size.");
        }
    }

    /// <param name="unwritten">Fixes that were read, and had not come out when the command had to stop.</param>
    public ExitCode End(long unwritten)
    {
        var failed = _failures.Values.Sum();
        var causes = failed > 0 ? $", {failed} failed ({string.Join(", ", _failures.Select(failure => $"{FixColumns.NameOf(failure.Key)} {failure.Value}"))})" : "";
        var skips = string.Join(", ", skipped.Occurred.Select(skip => $"{skip.Cause} {skip.Count}"));
        Say($"{Count} {(Count == 1 ? "fix" : "fixes")}: {Count - failed} ok{causes}. Skipped: {(skips.Length > 0 ? skips : "nothing")}.");
        if (unwritten > 0)
        {
            Say($"{unwritten} that had been read did not come out, as the server or the output was away.");
        }

        if (Count + unwritten == 0)
        {
            Say(skipped[SkipCause.OtherReceiver] > 0 ? "No fix came from that receiver. Leave out --receiver to see their names."
                : "No measured position was found in a GGA, RMC, GLL, GNS or PTNL,GGK sentence.");
        }

        return failed + unwritten > 0 ? ExitCode.SomeRowsFailed : ExitCode.Success;
    }

    public void Dispose() => progress?.Dispose();

    private void Remark(NmeaFix fix, Outcome outcome)
    {
        if (fix.Receiver != (_firstReceiver ??= fix.Receiver))
        {
            SayOnce($"The feed has several receivers: {_firstReceiver} and {fix.Receiver}. --receiver keeps one.");
        }

        foreach (var (code, text) in outcome.Notes.Select(note => (note.Code, note.Text)).Concat(fix.Notes.Spell()))
        {
            SayOnce($"note: {text} ({code})");
        }

        if (outcome.Status != PointStatus.Ok)
        {
            var cure = outcome.Status switch
            {
                PointStatus.EpochRequired => " The fix has no date: --date supplies it.",
                PointStatus.DatumConflict => " See --from and --ignore-dtm.",
                _ => "",
            };
            SayOnce($"{FixColumns.NameOf(outcome.Status)}: {outcome.Message}{cure}");
        }
    }

    private void SayOnce(string message)
    {
        if (_said.Count < MostRemarks && _said.Add(message))
        {
            Say(message);
        }
    }
}
