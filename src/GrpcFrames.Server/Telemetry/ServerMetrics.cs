using System.Diagnostics;
using System.Diagnostics.Metrics;
using Google.Protobuf;
using Grpc.Core;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Server.Admission;
using GrpcFrames.Server.Calls;
using GrpcFrames.Server.Catalogue;
using GrpcFrames.Server.Points;
using GrpcFrames.Server.Sharing;
using Microsoft.AspNetCore.Http;

namespace GrpcFrames.Server.Telemetry;

/// <summary>
/// The server's instruments. Every label comes from a fixed list, so none holds a position or anything else that a
/// caller wrote.
/// </summary>
internal sealed class ServerMetrics : IDisposable
{
    public const string MeterName = "GrpcFrames";

    private static readonly InstrumentAdvice<double> Seconds = new()
    {
        HistogramBucketBoundaries = [1e-5, 1e-4, 3e-4, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 60, 600],
    };

    private readonly Meter _meter = new(MeterName);
    private readonly Counter<long> _points, _fits;
    private readonly Histogram<double> _calls, _answers;

    public ServerMetrics(Capacity capacity, RegistryWatcher registry, LiveCatalogue catalogue)
    {
        _points = _meter.CreateCounter<long>("grpcframes.points", "{point}", "Points and fixes answered, by status.");
        _fits = _meter.CreateCounter<long>(
            "grpcframes.fits", "{fit}", "Calls of FitService that have ended, by method and status.");
        _calls = _meter.CreateHistogram(
            "grpcframes.call.duration", "s", "From a call's start to its end, by method and status.", tags: null, Seconds);
        _answers = _meter.CreateHistogram(
            "grpcframes.answer.duration",
            "s",
            "From reading a stream's message to having its first answer ready, by method.", tags: null, Seconds);
        _meter.CreateObservableUpDownCounter(
            "grpcframes.streams.open", () => capacity.OpenStreams, "{stream}", "Streams open now.");
        _meter.CreateObservableUpDownCounter(
            "grpcframes.memory.budget", () => capacity.Memory.Bytes, "By", "The memory that calls may draw on.");
        _meter.CreateObservableUpDownCounter(
            "grpcframes.memory.drawn", () => capacity.Memory.DrawnBytes, "By", "What calls have drawn of it now.");
        _meter.CreateObservableUpDownCounter(
            "grpcframes.jobs.running", () => ByKind(capacity, lane => lane.Running), "{job}", "Jobs running now, by kind.");
        _meter.CreateObservableUpDownCounter(
            "grpcframes.jobs.waiting", () => ByKind(capacity, lane => lane.Waiting), "{job}", "Jobs waiting for a turn, by kind.");
        _meter.CreateObservableGauge(
            "grpcframes.registry.up", () => registry.IsAnswering ? 1 : 0, description: "1 while the registry can be read.");
        _meter.CreateObservableGauge(
            "grpcframes.registry.damaged", () => catalogue.Damage.Count, "{entry}", "Saved entries that cannot be used.");
    }

    /// <summary>Times a call of the contract, and describes it on its span.</summary>
    public async Task MeasureAsync(HttpContext call, RequestDelegate next)
    {
        var started = Stopwatch.GetTimestamp();
        await next(call);
        if (ContractMethods.Find(call.Request.Path.Value) is not { } method)
        {
            return;
        }

        var status = WireStatus.StatusOf(call);
        var labels = new TagList { { "method", method.Name }, { "status", status.ToWord() } };
        _calls.Record(Stopwatch.GetElapsedTime(started).TotalSeconds, labels);
        if (method.Service == V1.FitService.Descriptor)
        {
            _fits.Add(1, labels);
        }

        var isServersFault = status
            is StatusCode.Unknown or StatusCode.Internal or StatusCode.Unavailable or StatusCode.DeadlineExceeded;
        Activity.Current?
            .SetTag("rpc.system", "grpc")
            .SetTag("rpc.service", method.Service.FullName)
            .SetTag("rpc.method", method.Name)
            .SetTag("rpc.grpc.status_code", (int)status)
            .SetStatus(isServersFault ? ActivityStatusCode.Error : ActivityStatusCode.Unset);
    }

    public void TimeAnswer(string method, long readAt) =>
        _answers.Record(Stopwatch.GetElapsedTime(readAt).TotalSeconds, new KeyValuePair<string, object?>("method", method));

    public void CountPointsIn(object? response)
    {
        if (((response as V1.TransformPointsResponse)?.Result ?? (response as V1.StreamPointsResponse)?.Result) is { } batch)
        {
            Count(batch);
        }
        else if (response is V1.StreamFixesResponse { Batch: { } fixes })
        {
            Count(fixes.Result);
        }
        else if (((response as V1.StreamFixesResponse)?.Result ?? (response as V1.StreamNmeaResponse)?.Result) is { Outcome: { } outcome })
        {
            Count(outcome, 1);
        }
    }

    public void Dispose() => _meter.Dispose();

    private static IEnumerable<Measurement<int>> ByKind(Capacity capacity, Func<WorkLane, int> count) => capacity.Lanes.Select(
        lane => new Measurement<int>(count(lane.Value), new KeyValuePair<string, object?>("kind", lane.Key.ToWord())));

    private void Count(V1.TransformedPoints batch)
    {
        if (batch.Outcomes is [var shared])
        {
            Count(shared, batch.Points.Coordinates().A.Count);
            return;
        }

        var counts = new int[batch.Outcomes.Count];
        foreach (var index in UnsafeCollectionOperations.AsSpan(batch.OutcomeIndexes))
        {
            counts[index]++;
        }

        foreach (var (outcome, count) in batch.Outcomes.Zip(counts))
        {
            Count(outcome, count);
        }
    }

    private void Count(V1.Outcome outcome, int points) =>
        _points.Add(points, new KeyValuePair<string, object?>("status", outcome.Status.ToWord()));
}
