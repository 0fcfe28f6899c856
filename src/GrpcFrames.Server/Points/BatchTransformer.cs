using Google.Protobuf;
using Grpc.Core;
using GrpcFrames.Geodesy.Plans;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Space;
using GrpcFrames.Geodesy.Units;
using GrpcFrames.Server.Calls;
using GrpcFrames.Server.Settings;
using GrpcFrames.Server.Sharing;

namespace GrpcFrames.Server.Points;

/// <summary>Answers the batches of one call through the plan that it began with.</summary>
internal sealed class BatchTransformer
{
    // A point takes from 15 ns to 2 µs. The first is under a millisecond of the slowest, and the second 30.
    private const int MaxLightPoints = 256, MaxLightPointsWhenQuiet = 16_384;

    private readonly ICallShare _share;
    private readonly V1.TransformSettings _settings;
    private readonly Plan _plan;
    private readonly Epoch? _defaultEpoch;
    private readonly Limit _maxPoints;
    private readonly BatchOutcomes _outcomes = new();
    private readonly HashSet<PlannedRoute> _describedRoutes = [];

    private BatchTransformer(Transformer transformer, V1.TransformSettings settings, Limits limits, ICallShare share)
    {
        _share = share;
        _settings = settings;
        _plan = transformer.Resolve(settings.ToDomain());
        _defaultEpoch = settings.DefaultEpoch();
        _maxPoints = limits.PointsPerMessage;
    }

    /// <exception cref="RefusalException">The settings cannot be served.</exception>
    public static ValueTask<BatchTransformer> OpenAsync(
        Transformer transformer, V1.TransformSettings? settings, Limits limits, ServerCallContext context)
    {
        var share = context.Share();
        var isPlanned = transformer.HasPlan(settings.ToDomain());
        return share.ComputeAsync(isPlanned, () => new BatchTransformer(transformer, settings, limits, share), context.CancellationToken);
    }

    /// <summary>For a call that is a job already, and so has its turn and its allowance.</summary>
    public static BatchTransformer OpenInJob(Transformer transformer, V1.TransformSettings settings, Limits limits) =>
        new(transformer, settings, limits, CallShares.Alone);

    /// <summary>As <see cref="AnswerAsync"/>, after <see cref="OpenInJob"/>.</summary>
    public V1.TransformedPoints AnswerInJob(V1.Points points, CancellationToken cancellation)
    {
        points.ToHeightsInMetres(_plan.Source);
        Allowance.Draw(points.Coordinates().A.Count * points.AnswerBytesPerPoint(_settings));
        return Answer(points, cancellation);
    }

    /// <summary>For a stream, which may outlast its plan's place in the cache.</summary>
    public void HoldPlan() => _share.Hold(_plan);

    /// <summary>The answer takes over the batch's columns where the form stays the same.</summary>
    /// <exception cref="RefusalException">
    /// The batch is too large, ragged, of the wrong form, or lacks epochs that every route needs.
    /// </exception>
    public async ValueTask<V1.TransformedPoints> AnswerAsync(V1.Points? points, CancellationToken cancellation)
    {
        points.ToHeightsInMetres(_plan.Source);
        var count = points.Coordinates().A.Count;
        _maxPoints.Check(count, "Send the points in several batches; 4,096 is the efficient size.");
        await _share.DrawAsync(count * points.AnswerBytesPerPoint(_settings));
        var isLight = _share.IsServerQuiet ? count <= MaxLightPointsWhenQuiet : count <= MaxLightPoints && !_plan.MayReadGrids;
        return await _share.ComputeAsync(isLight, () => Answer(points, cancellation), cancellation);
    }

    private V1.TransformedPoints Answer(V1.Points points, CancellationToken cancellation)
    {
        var (form, a, b, c) = points.Coordinates();
        var count = a.Count;
        var velocities = points.Velocity.ToRows(count);
        var covariances = points.Covariance.ToRows(count);
        var input = new InputColumns
        {
            Form = form,
            Axes = points.Axes(),
            A = a.AsSpan(),
            B = b.AsSpan(),
            C = c.AsSpan(),
            Epochs = points.EpochYear.AsSpan(),
            DefaultEpoch = _defaultEpoch,
            Velocities = velocities,
            Covariances = covariances,
        };
        var shape = _plan.ShapeOf(input);
        var hasEpochs = _defaultEpoch is not null || !input.Epochs.IsEmpty;
        if (count > 0 && _plan.NeedsEpoch && !hasEpochs)
        {
            throw _plan.EpochRefusal();
        }

        var keepsColumns = shape.Form == form && shape.Axes == _plan.Source.Axes;
        var answer = new V1.TransformedPoints { Points = keepsColumns ? points : PointColumns.Empty(shape.Form) };
        (_, a, b, c) = answer.Points.Coordinates(shape.Axes);
        if (shape.HasCovariances && covariances.Length == 0)
        {
            covariances = new Covariance3[count];
        }

        var output = new OutputColumns
        {
            A = a.Sized(count),
            B = b.Sized(count),
            C = c.Sized(shape.HasC ? count : 0),
            Velocities = velocities,
            Covariances = covariances,
            ScaleFactors = answer.ScaleFactor.Sized(shape.HasProjectionFactors ? count : 0),
            ParallelScaleFactors = answer.ParallelScaleFactor.Sized(shape.HasProjectionFactors ? count : 0),
            ConvergencesDegrees = answer.ConvergenceDeg.Sized(shape.HasProjectionFactors ? count : 0),
        };
        _plan.Apply(input, output, _outcomes, cancellation);

        answer.Points.ToFieldOf(_plan.Target);
        points.EpochYear.Sized(0);
        answer.Points.Velocity = shape.HasVelocities ? velocities.ToColumns() : null;
        answer.Points.Covariance = shape.HasCovariances ? covariances.ToColumns() : null;
        answer.ErrorEllipse = shape.HasCovariances ? covariances.ToEllipseColumns() : null;
        answer.EpochCanChange = _plan.CanChangeEpoch;
        AddOutcomes(answer);
        answer.AddTotalUncertainties();
        return answer;
    }

    private void AddOutcomes(V1.TransformedPoints answer)
    {
        foreach (var outcome in _outcomes.Distinct)
        {
            answer.AddOutcome(outcome, _describedRoutes);
        }

        UnsafeCollectionOperations.SetCount(answer.OutcomeIndexes, _outcomes.Indexes.Length);
        _outcomes.Indexes.CopyTo(UnsafeCollectionOperations.AsSpan(answer.OutcomeIndexes));
    }
}
