using System.Buffers;
using Grpc.Core;
using GrpcFrames.Geodesy.Plans;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Units;
using GrpcFrames.Geodesy.Vessels;
using GrpcFrames.Server.Calls;
using GrpcFrames.Server.Points;
using GrpcFrames.Server.Settings;
using GrpcFrames.Server.Sharing;

namespace GrpcFrames.Server.Feeds;

/// <summary>Answers the fixes of one call through the <see cref="Geodesy.Vessels.FixPlan"/> that it began with.</summary>
internal sealed class FixTransformer
{
    /// <summary>The contract promises to take a batch of this many fixes, whatever the limit.</summary>
    private const int PromisedBatchSize = 1024;

    /// <summary>A batch is turned into rows this many at a time, so that a large one needs no more room than a small one.</summary>
    private const int SliceSize = 256;

    /// <summary>Each fix of a batch may lie on another page of a grid. A live feed sends fewer than this at once.</summary>
    private const int MaxLightFixesOnGrids = 16;

    /// <summary>What an answer has for each fix beyond its point: its time, uncertainty and datum.</summary>
    private const int BytesPerFix = 256;

    /// <summary>A feed names a few datums. One that names more than this has the rest planned for each time.</summary>
    private const int MaxPlannedDatums = 64;

    /// <summary>Both codes together. A longer pair is no receiver's, and is not kept.</summary>
    private const int MaxDatumCodesLength = 32;

    private static readonly Outcome NoPosition = new()
    {
        Status = PointStatus.InvalidCoordinate,
        Message = "The message has no fix, or the fix has no position. Give geodetic, geocentric or projected coordinates.",
    };

    private readonly ICallShare _share;
    private readonly CancellationToken _cancellation;
    private readonly HashSet<(string Local, string Reference)> _plannedDatums = [];
    private readonly Epoch? _defaultEpoch;
    private readonly bool _wantDatum;
    private readonly HashSet<PlannedRoute> _routesOfBatches = [];
    private PlannedRoute? _routeOfLastFix;
    private IReadOnlyList<PlannedRoute> _lastHeightRoutes = [];

    private FixTransformer(
        Transformer transformer, V1.TransformSettings settings, V1.LeverArm? arm, bool wantDatum, ServerCallContext context)
    {
        _share = context.Share();
        _cancellation = context.CancellationToken;
        FixPlan = new(transformer, settings.ToDomain(), arm?.ToDomain(), wantDatum);
        _share.Hold(FixPlan.Plan);
        _defaultEpoch = settings.DefaultEpoch();
        _wantDatum = wantDatum;
    }

    public FixPlan FixPlan { get; }

    /// <exception cref="RefusalException">The settings or the arm cannot be served.</exception>
    public static ValueTask<FixTransformer> OpenAsync(
        Transformer transformer, V1.TransformSettings settings, V1.LeverArm? arm, bool wantDatum, ServerCallContext context)
    {
        // The datum of the answers needs a plan of its own.
        var isPlanned = transformer.HasPlan(settings.ToDomain()) && !wantDatum;
        return context.Share().ComputeAsync(
            isPlanned, () => new FixTransformer(transformer, settings, arm, wantDatum, context), context.CancellationToken);
    }

    public bool IsRtkTakenAsPlainWgs84(V1.Fix fix) =>
        fix.ToDomain(_defaultEpoch) is { } known && FixPlan.IsRtkTakenAsPlainWgs84(known);

    public ValueTask<V1.TransformedFix> AnswerAsync(V1.Fix? fix) =>
        fix?.Datum is { } datum && IsNew(datum) ? AnswerAsJob(fix) : new(Answer(fix));

    /// <exception cref="RefusalException">The batch is too large, ragged or of the wrong form.</exception>
    public async ValueTask<V1.TransformedFixBatch> AnswerAsync(V1.FixBatch batch, Limits limits)
    {
        batch.Points.ToHeightsInMetres(FixPlan.Plan.Source);
        var reader = new FixBatchReader(batch, _defaultEpoch);
        if (reader.Count > PromisedBatchSize)
        {
            limits.PointsPerMessage.Check(reader.Count, "Send the fixes in several batches; 1,024 is the efficient size.");
        }

        await _share.DrawAsync((long)reader.Count * BytesPerFix);
        var newDatums = batch.Datums.Count == 0 ? 0 : batch.Datums.Count(IsNew);
        var isLight = newDatums == 0 && reader.Count <= (FixPlan.Plan.MayReadGrids ? MaxLightFixesOnGrids : PromisedBatchSize);
        return await _share.ComputeAsync(isLight, () => Answer(reader), _cancellation);
    }

    /// <summary>A datum that the receiver names for the first time may need a search for routes.</summary>
    private bool IsNew(V1.ReceiverDatum datum)
    {
        var codes = (datum.LocalCode, datum.ReferenceCode);
        var mayKeep = _plannedDatums.Count < MaxPlannedDatums && codes.LocalCode.Length + codes.ReferenceCode.Length <= MaxDatumCodesLength;
        return mayKeep ? _plannedDatums.Add(codes) : !_plannedDatums.Contains(codes);
    }

    private ValueTask<V1.TransformedFix> AnswerAsJob(V1.Fix fix) => _share.ComputeAsync(isLight: false, () => Answer(fix), _cancellation);

    private V1.TransformedFix Answer(V1.Fix? fix)
    {
        if (fix?.Position.ToHeightInMetres(FixPlan.Plan.Source) is { } problem)
        {
            return FixResult.Failure(new() { Status = PointStatus.InvalidHeight, Message = problem }).ToMessage();
        }

        var result = fix?.ToDomain(_defaultEpoch) is { } known ? FixPlan.Apply(known) : FixResult.Failure(NoPosition);
        var answer = result.ToMessage();
        answer.Position.ToFieldOf(FixPlan.Plan.Target);
        if (result.Result.Outcome.Route is { } route && route != _routeOfLastFix)
        {
            answer.Route = route.ToMessage();
            _routeOfLastFix = route;
        }

        if (result.Result.Outcome.HeightRoutes is { Count: > 0 } trips && !trips.SequenceEqual(_lastHeightRoutes))
        {
            answer.HeightRoutes.Add(trips.Select(trip => trip.ToMessage()));
            _lastHeightRoutes = trips;
        }

        return answer;
    }

    private V1.TransformedFixBatch Answer(FixBatchReader reader)
    {
        var writer = new FixBatchWriter(reader.ShapeOfAnswer(FixPlan.Plan), reader.Count, _wantDatum, _routesOfBatches);
        var fixes = ArrayPool<AntennaFix>.Shared.Rent(SliceSize);
        var results = ArrayPool<FixResult>.Shared.Rent(SliceSize);
        for (var start = 0; start < reader.Count; start += SliceSize)
        {
            _cancellation.ThrowIfCancellationRequested();
            var count = Math.Min(SliceSize, reader.Count - start);
            for (var i = 0; i < count; i++)
            {
                fixes[i] = reader.FixAt(start + i);
            }

            FixPlan.Apply(fixes.AsSpan(0, count), results);
            for (var i = 0; i < count; i++)
            {
                writer.Add(results[i]);
            }

            Array.Clear(fixes, 0, count);
            Array.Clear(results, 0, count);
        }

        ArrayPool<AntennaFix>.Shared.Return(fixes);
        ArrayPool<FixResult>.Shared.Return(results);
        var answer = writer.Finish();
        answer.Result.Points.ToFieldOf(FixPlan.Plan.Target);
        answer.Result.EpochCanChange = FixPlan.Plan.CanChangeEpoch;
        return answer;
    }
}
