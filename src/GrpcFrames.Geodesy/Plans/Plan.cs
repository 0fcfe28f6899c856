using System.Collections.Concurrent;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Space;
using GrpcFrames.Geodesy.Steps;
using GrpcFrames.Geodesy.Systems;
using GrpcFrames.Geodesy.Units;

namespace GrpcFrames.Geodesy.Plans;

/// <summary>
/// A request, resolved once. It is immutable and shared between threads. Points flow through it in tiles, and get the
/// same bits whatever their neighbours: check, enter the source system, route, leave by the target system.
/// </summary>
public sealed class Plan
{
    private readonly TransformSettings _settings;
    private readonly SystemStage _entry, _exit;
    private readonly RouteStage _routing;
    private readonly HeightStage? _sourceHeights, _targetHeights;
    private readonly OutcomeWording _wording;
    private readonly ConcurrentDictionary<Verdict, Outcome> _outcomes = new();

    internal Plan(TransformSettings settings, CoordinateSystem source, CoordinateSystem target, RouteStage routing, HeightStage? sourceHeights, HeightStage? targetHeights)
    {
        (_settings, Source, Target, _routing, _sourceHeights, _targetHeights) = (settings, source, target, routing, sourceHeights, targetHeights);
        (_entry, _exit) = (new(source), new(target));
        _wording = new(source, target, routing.Chooser.Routes, sourceHeights, targetHeights);
    }

    public CoordinateSystem Source { get; }

    public CoordinateSystem Target { get; }

    /// <summary>Best first.</summary>
    public IReadOnlyList<PlannedRoute> Routes => _routing.Chooser.Routes;

    /// <summary>Whether a point with no epoch would fail wherever it lay.</summary>
    public bool NeedsEpoch => _routing.Chooser.NeedsEpoch;

    /// <summary>The refusal for a request whose points can have no epoch, though the plan needs one.</summary>
    public RefusalException EpochRefusal() => Reason.EpochRequired.Because(_wording.EpochNeeded);

    /// <exception cref="RefusalException">The columns are ragged, or not in a form of the source system.</exception>
    public OutputShape ShapeOf(in InputColumns input)
    {
        input.CheckLengths();
        var isProjected = input.Form == CoordinateForm.Projected;
        if (isProjected != (Source.Form == CoordinateForm.Projected) || (input.Form == CoordinateForm.Geocentric && Source.HeightModels.Count > 0))
        {
            throw Reason.InvalidRequest.Because(isProjected
                ? $"The points are eastings and northings, but {Source.Name} is not a projected system. Name one, such as {Source.Frame.Id}/UTM54N or its EPSG code."
                : $"The points are {input.Form.ToString().ToLowerInvariant()}, but {Source.Name} takes {Source.Form.ToString()!.ToLowerInvariant()} coordinates. Name the frame alone: {Source.Frame.Id}.");
        }

        var form = Target.Form ?? _settings.OutputForm ?? (isProjected ? CoordinateForm.Geodetic : input.Form);
        return new(form, form == CoordinateForm.Geocentric || !input.C.IsEmpty, !input.Velocities.IsEmpty, _settings.WantUncertainty || !input.Covariances.IsEmpty, _settings.WantProjectionFactors);
    }

    /// <summary>A bad point gets NaN and a status, and its neighbours go on. Nothing is allocated per point.</summary>
    /// <exception cref="RefusalException">As <see cref="ShapeOf"/>.</exception>
    public void Apply(in InputColumns input, in OutputColumns output, BatchOutcomes outcomes, CancellationToken cancellation = default) =>
        Apply(input, output, outcomes, Workspace.OfThisThread, cancellation);

    /// <summary>A tile of one.</summary>
    /// <exception cref="RefusalException">The point is not in a form of the source system.</exception>
    public PointResult Apply(in Point point)
    {
        Span<double> values = [point.A, point.B, point.C ?? 0, point.EpochYear ?? double.NaN, 0, 0];
        Span<Vector3d> velocity = [point.Velocity ?? default];
        Span<Covariance3> covariance = [point.Covariance ?? default];
        var input = new InputColumns
        {
            Form = point.Form,
            A = values[..1],
            B = values[1..2],
            C = Column(values[2..], point.C.HasValue),
            Epochs = values[3..4],
            Velocities = Column(velocity, point.Velocity.HasValue),
            Covariances = Column(covariance, point.Covariance.HasValue),
        };
        var shape = ShapeOf(input);
        var output = new OutputColumns
        {
            A = values[..1],
            B = values[1..2],
            C = Column(values[2..], shape.HasC),
            Velocities = Column(velocity, shape.HasVelocities),
            Covariances = Column(covariance, shape.HasCovariances),
            ScaleFactors = Column(values[4..], shape.HasProjectionFactors),
            ConvergencesDegrees = Column(values[5..], shape.HasProjectionFactors),
        };
        var work = Workspace.OfThisThread;
        ApplyToTile(work, input, output, shape, 0, 1);
        var result = new Point(shape.Form, values[0], values[1], shape.HasC ? values[2] : null)
        {
            EpochYear = point.EpochYear,
            Velocity = shape.HasVelocities ? velocity[0] : null,
            Covariance = shape.HasCovariances ? covariance[0] : null,
        };
        return new(result, OutcomeOf(work.Verdicts[0]), shape.HasProjectionFactors ? values[4] : null, shape.HasProjectionFactors ? values[5] : null);

        static Span<T> Column<T>(Span<T> room, bool isPresent) => room[..(isPresent ? 1 : 0)];
    }

    internal void Apply(in InputColumns input, in OutputColumns output, BatchOutcomes outcomes, Workspace work, CancellationToken cancellation)
    {
        var shape = ShapeOf(input);
        outcomes.Begin(input.Count);
        for (var start = 0; start < input.Count; start += Tile.Capacity)
        {
            cancellation.ThrowIfCancellationRequested();
            var count = Math.Min(Tile.Capacity, input.Count - start);
            ApplyToTile(work, input, output, shape, start, count);
            for (int i = 0, run; i < count; i += run)
            {
                var verdict = work.Verdicts[i];
                for (run = work.Verdicts.IsShared ? count : 1; i + run < count && work.Verdicts[i + run] == verdict;)
                {
                    run++;
                }

                outcomes.Add(OutcomeOf(verdict), run);
            }
        }
    }

    private static Span<T> Part<T>(Span<T> column, int start, int count) => column.IsEmpty ? column : column.Slice(start, count);

    private static void Load(Tile tile, in InputColumns input, int start, int count)
    {
        tile.Count = count;
        input.A.Slice(start, count).CopyTo(tile.A);
        input.B.Slice(start, count).CopyTo(tile.B);
        Fill(tile.C, input.C, 0);

        var defaultYear = input.DefaultEpoch?.Year ?? double.NaN;
        Fill(tile.Epochs, input.Epochs, defaultYear);
        if (!input.Epochs.IsEmpty && input.DefaultEpoch.HasValue)
        {
            foreach (ref var year in tile.Epochs)
            {
                year = double.IsNaN(year) ? defaultYear : year;
            }
        }

        void Fill(Span<double> column, ReadOnlySpan<double> given, double absent)
        {
            if (given.IsEmpty)
            {
                column.Fill(absent);
            }
            else
            {
                given.Slice(start, count).CopyTo(column);
            }
        }
    }

    private Outcome OutcomeOf(Verdict verdict) => _outcomes.GetOrAdd(
        verdict.IsOk ? verdict : Verdict.Fresh with { Status = verdict.Status, Lacking = verdict.Lacking, Missed = verdict.Missed },
        static (key, wording) => wording.Of(key),
        _wording);

    private void ApplyToTile(Workspace work, in InputColumns input, in OutputColumns output, OutputShape shape, int start, int count)
    {
        var tile = work.Points;
        bool fromGeocentric = input.Form == CoordinateForm.Geocentric, toGeocentric = shape.Form == CoordinateForm.Geocentric, hasHeights = !input.C.IsEmpty;
        Load(tile, input, start, count);
        work.Verdicts.Share(Verdict.Fresh.With(!hasHeights ? toGeocentric ? Remarks.HeightAssumed : 0 : Target.HeightModels.Count == 0 ? Remarks.HeightUnchanged : 0));
        var extent = PointChecks.Apply(work, input.Form);
        extent = fromGeocentric ? null : _entry.Enter(work, extent);

        // Heights above a geoid are settled in the source frame, and wait while the points take their route.
        var heightsWait = hasHeights && Target.HeightModels.Count > 0;
        Span<double> heights = stackalloc double[heightsWait ? count : 0];
        if (hasHeights)
        {
            _sourceHeights?.ToEllipsoidal(work);
        }

        if (heightsWait)
        {
            tile.C.CopyTo(heights);
            _targetHeights?.Measure(work, fromGeocentric, heights);
        }

        var hasPassengers = shape.HasVelocities || shape.HasCovariances;
        if (hasPassengers)
        {
            work.Origins.CopyFrom(tile);
        }

        _routing.Apply(work, fromGeocentric, toGeocentric, extent);
        for (var i = 0; i < heights.Length; i++)
        {
            tile.C[i] = work.Verdicts[i].IsOk ? heights[i] : double.NaN;
        }

        Span<double> scales = Part(output.ScaleFactors, start, count), convergences = Part(output.ConvergencesDegrees, start, count);
        if (!toGeocentric)
        {
            _exit.Leave(work, scales, convergences);
        }

        for (var i = 0; hasPassengers && i < count; i++)
        {
            Carry(work, i, input, output, start + i);
        }

        for (var i = 0; i < scales.Length; i++)
        {
            (scales[i], convergences[i]) = work.Verdicts[i].IsOk ? (scales[i], convergences[i]) : (double.NaN, double.NaN);
        }

        tile.A.CopyTo(output.A[start..]);
        tile.B.CopyTo(output.B[start..]);
        if (shape.HasC)
        {
            tile.C.CopyTo(output.C[start..]);
        }
    }

    private void Carry(Workspace work, int point, in InputColumns input, in OutputColumns output, int row)
    {
        var passengers = new Passengers(input.Velocities.IsEmpty ? default : input.Velocities[row], input.Covariances.IsEmpty ? default : input.Covariances[row]);
        var isCovarianceValid = passengers.Covariance.IsValid;
        if (work.Verdicts[point] is { IsOk: true } verdict && isCovarianceValid)
        {
            var (origins, route) = (work.Origins, Routes[verdict.Route]);
            var position = input.Form == CoordinateForm.Geocentric
                ? new Vector3d(origins.A[point], origins.B[point], origins.C[point])
                : Source.Frame.Ellipsoid.ToGeocentric(new(origins.A[point], origins.B[point], origins.C[point]));
            passengers = passengers.Along(route.Route, position, double.IsNaN(origins.Epochs[point]) ? null : Epoch.FromYear(origins.Epochs[point]));
            isCovarianceValid = output.Covariances.IsEmpty || passengers.Covariance.Sigmas.IsFinite;
            if (_settings.WantUncertainty && input.Covariances.IsEmpty && !route.HasCovariance)
            {
                work.Verdicts.Each()[point] = verdict.With(Remarks.CovarianceUnknown);
            }
        }

        if (!isCovarianceValid || !passengers.Velocity.IsFinite || !work.Verdicts[point].IsOk)
        {
            work.Verdicts.Fail(point, isCovarianceValid ? PointStatus.InvalidVelocity : PointStatus.InvalidCovariance);
            passengers = Passengers.Lost;
        }

        Part(output.Velocities, row, 1).Fill(passengers.Velocity);
        Part(output.Covariances, row, 1).Fill(passengers.Covariance);
    }
}
