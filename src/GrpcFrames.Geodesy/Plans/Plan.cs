using System.Collections.Concurrent;
using GrpcFrames.Geodesy.Methods;
using GrpcFrames.Geodesy.Projections;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Steps;
using GrpcFrames.Geodesy.Systems;

namespace GrpcFrames.Geodesy.Plans;

/// <summary>
/// A request, resolved once. It is immutable and shared between threads. Points flow through it in tiles, and get the
/// same bits whatever their neighbours: check, enter the source system, move in time, route, leave by the target system.
/// </summary>
public sealed class Plan
{
    private readonly TransformSettings _settings;
    private readonly SystemStage _entry;
    private readonly SwapCheck _swaps;
    private readonly EpochStage? _epochs;
    private readonly RouteStage _routing;
    private readonly HeightPlan? _heights;
    private readonly SystemStage _exit;
    private readonly PropagationStage _propagation;
    private readonly ToGeocentricStep _toTargetGeocentric;
    private readonly OutcomeWording _wording;
    private readonly ConcurrentDictionary<PackedOutcome, Outcome> _outcomes = new();

    internal Plan(
        TransformSettings settings,
        CoordinateSystem source,
        CoordinateSystem target,
        RouteStage routing,
        HeightPlan? heights,
        EpochStage? epochs,
        SiteEnds sites)
    {
        Source = source;
        Target = target;
        NeedsEpoch = epochs is null ? routing.Chooser.NeedsEpoch : !epochs.RouteMoves;
        CanChangeEpoch = epochs is not null
            || routing.Chooser.Routes.Any(route => route is { AreGridsAtHand: true, Route.FinalEpoch: not null });
        MayReadGrids = heights is not null
            || epochs is not null
            || routing.Chooser.Routes.Any(route => route is { HasGrids: true, AreGridsAtHand: true });
        _epochs = epochs;
        _settings = settings;
        _entry = new(source, sites.Source);
        _swaps = new(source, target);
        _routing = routing;
        _heights = heights;
        _exit = new(target, sites.Target);
        _propagation = new(source.Frame.Ellipsoid, routing.Chooser.Routes, settings.WantUncertainty);
        _toTargetGeocentric = new(target.Frame.Ellipsoid);
        _wording = new(source, target, routing.Chooser.Routes, heights, epochs, sites);
    }

    public CoordinateSystem Source { get; }

    public CoordinateSystem Target { get; }

    /// <summary>Best first.</summary>
    public IReadOnlyList<PlannedRoute> Routes => _routing.Chooser.Routes;

    /// <summary>Whether a point with no epoch would fail wherever it lay.</summary>
    public bool NeedsEpoch { get; }

    /// <summary>Whether an answer may hold at another epoch than its point did.</summary>
    public bool CanChangeEpoch { get; }

    /// <summary>Whether a point may have to wait for a page of a grid to be read, which takes milliseconds.</summary>
    public bool MayReadGrids { get; }

    /// <summary>About how much it takes, with its routes.</summary>
    public long MemoryBytes { get; internal init; }

    /// <summary>The refusal for a request whose points can have no epoch, though the plan needs one.</summary>
    public RefusalException EpochRefusal() => Reason.EpochRequired.Because(_wording.EpochNeeded);

    /// <exception cref="RefusalException">The columns are ragged, or not in a form of the source system.</exception>
    public OutputShape ShapeOf(in InputColumns input)
    {
        input.CheckLengths();
        CheckForm(input.Form);
        CheckAxes(input.Axes);
        var unprojected = input.Form == CoordinateForm.Projected ? CoordinateForm.Geodetic : input.Form;
        var form = Target.Form ?? _settings.OutputForm ?? unprojected;
        return new(
            form,
            HasC: form == CoordinateForm.Geocentric || !input.C.IsEmpty,
            HasVelocities: !input.Velocities.IsEmpty,
            HasCovariances: _settings.WantUncertainty || !input.Covariances.IsEmpty,
            HasProjectionFactors: _settings.WantProjectionFactors)
        {
            Axes = Target.Axes,
        };
    }

    /// <summary>A bad point gets NaN and a status, and its neighbours go on. Nothing is allocated per point.</summary>
    /// <exception cref="RefusalException">As <see cref="ShapeOf"/>.</exception>
    public void Apply(
        in InputColumns input, in OutputColumns output, BatchOutcomes outcomes, CancellationToken cancellation = default) =>
        Apply(input, output, outcomes, Workspace.OfThisThread, cancellation);

    /// <summary>A tile of one.</summary>
    /// <exception cref="RefusalException">The point is not in a form of the source system.</exception>
    public PointResult Apply(in Point point)
    {
        double a = point.A, b = point.B, c = point.C ?? 0, year = point.EpochYear ?? double.NaN;
        double scale = 0, parallelScale = 0, convergence = 0;
        var velocity = point.Velocity ?? default;
        var covariance = point.Covariance ?? default;
        var input = new InputColumns
        {
            Form = point.Form,
            Axes = point.Axes,
            A = ColumnOf(ref a),
            B = ColumnOf(ref b),
            C = ColumnOf(ref c, point.C.HasValue),
            Epochs = ColumnOf(ref year),
            Velocities = ColumnOf(ref velocity, point.Velocity.HasValue),
            Covariances = ColumnOf(ref covariance, point.Covariance.HasValue),
        };
        var shape = ShapeOf(input);
        var output = new OutputColumns
        {
            A = ColumnOf(ref a),
            B = ColumnOf(ref b),
            C = ColumnOf(ref c, shape.HasC),
            Velocities = ColumnOf(ref velocity, shape.HasVelocities),
            Covariances = ColumnOf(ref covariance, shape.HasCovariances),
            ScaleFactors = ColumnOf(ref scale, shape.HasProjectionFactors),
            ParallelScaleFactors = ColumnOf(ref parallelScale, shape.HasProjectionFactors),
            ConvergencesDegrees = ColumnOf(ref convergence, shape.HasProjectionFactors),
        };
        var work = Workspace.OfThisThread;
        ApplyToTile(work, input, output, shape);
        var outcome = Unpack(work.Outcomes[0]);
        var moved = new Point(shape.Form, a, b, shape.HasC ? c : null)
        {
            Axes = shape.Axes,
            EpochYear = outcome.Epoch?.Year ?? point.EpochYear,
            Velocity = shape.HasVelocities ? velocity : null,
            Covariance = shape.HasCovariances ? covariance : null,
        };
        return shape.HasProjectionFactors
            ? new(moved, outcome, scale, convergence) { ParallelScaleFactor = parallelScale }
            : new(moved, outcome, null, null);
    }

    internal void Apply(
        in InputColumns input, in OutputColumns output, BatchOutcomes outcomes, Workspace work, CancellationToken cancellation)
    {
        var shape = ShapeOf(input);
        outcomes.Begin(input.Count);
        for (var start = 0; start < input.Count; start += Tile.Capacity)
        {
            cancellation.ThrowIfCancellationRequested();
            var count = Math.Min(Tile.Capacity, input.Count - start);
            ApplyToTile(work, input.Slice(start, count), output.Slice(start, count), shape);
            for (var point = 0; point < count;)
            {
                var run = work.Outcomes.RunFrom(point);
                outcomes.Add(Unpack(work.Outcomes[point]), run);
                point += run;
            }
        }
    }

    private static Span<T> ColumnOf<T>(ref T value, bool isPresent = true) => isPresent ? new(ref value) : default;

    private static StepDomain DomainOf(CoordinateForm form) =>
        form == CoordinateForm.Geocentric ? StepDomain.Geocentric : StepDomain.Geodetic;

    private void CheckForm(CoordinateForm form)
    {
        if (form == CoordinateForm.Projected && Source.Form != CoordinateForm.Projected)
        {
            throw Reason.InvalidRequest.Because(
                $"The points are eastings and northings, but {Source.Name} is not a projected system. "
                + $"Name one, such as {Source.Frame.Id}/UTM54N or its EPSG code.");
        }

        if (form == CoordinateForm.Geocentric && Source.Form == CoordinateForm.Projected)
        {
            throw Reason.InvalidRequest.Because(
                $"The points are geocentric x,y,z, but {Source.Name} takes projected coordinates. If they are grid "
                + $"coordinates, call them {Source.Axes},h, minding that x is the northing in many countries.");
        }

        var lacksProjection = form != CoordinateForm.Projected && Source.Form == CoordinateForm.Projected;
        var lacksGeoidHeights = form == CoordinateForm.Geocentric && Source.Vertical is not null;
        if (lacksProjection || lacksGeoidHeights)
        {
            throw Reason.InvalidRequest.Because(
                $"The points are {form.ToWord()}, but {Source.Name} takes {Source.Form!.Value.ToWord()} coordinates. "
                + $"Name the frame alone: {Source.Frame.Id}.");
        }
    }

    /// <summary>A westing taken for an easting would give a plausible place on the other side of the meridian.</summary>
    private void CheckAxes(GridAxes? given)
    {
        if (given is { } axes && axes != Source.Axes)
        {
            throw Reason.InvalidRequest.Because(
                $"The points are given as {axes}, but {Source.Name} has {Source.Axes}. "
                + $"If the numbers are the system's own, call them {Source.Axes}. If they grow the other way, change their signs too.");
        }
    }

    private Outcome Unpack(PackedOutcome packed) =>
        _outcomes.GetOrAdd(packed.Essence(), static (key, wording) => wording.Of(key), _wording);

    private void ApplyToTile(Workspace work, in InputColumns input, in OutputColumns output, OutputShape shape)
    {
        var ends = new RouteEnds(DomainOf(input.Form), DomainOf(shape.Form));
        input.CopyTo(work.Points);
        work.Outcomes.Share(PackedOutcome.Initial.With(HeightNotes(hasHeights: !input.C.IsEmpty, ends)));
        var extent = PointChecks.Apply(work, input.Form);
        extent = ends.From == StepDomain.Geocentric ? null : _entry.Enter(work, extent);
        if (input.Form == CoordinateForm.Geodetic)
        {
            _swaps.Apply(work, extent);
        }

        if (_epochs is not null)
        {
            _epochs.BeforeRoute(work, ends.From, input.Velocities);
            extent = null;
        }

        var propagates = shape.HasVelocities || shape.HasCovariances;
        Route(work, ends, extent, input.C.IsEmpty ? null : _heights, keepsOrigins: propagates);
        _epochs?.AfterRoute(work, Routes);
        if (ends.To == StepDomain.Geodetic)
        {
            _exit.Leave(work, output);
        }

        if (propagates)
        {
            _propagation.Apply(work, input, output);
        }

        output.CopyFrom(work.Points, work.Outcomes);
    }

    private NoteFlags HeightNotes(bool hasHeights, RouteEnds ends)
    {
        if (hasHeights)
        {
            return NoteFlags.HasHeight | (Target.RoutedVertical is null ? NoteFlags.HeightByRoute : NoteFlags.None);
        }

        return ends.To == StepDomain.Geocentric ? NoteFlags.HeightAssumed : NoteFlags.None;
    }

    private void Route(Workspace work, RouteEnds ends, Extent? extent, HeightPlan? heights, bool keepsOrigins)
    {
        Span<double> held = stackalloc double[heights is null ? 0 : work.Points.Count];
        heights?.BeforeRoute(work, ends.From, held);
        if (keepsOrigins)
        {
            work.Origins.CopyFrom(work.Points);
        }

        if (heights is null)
        {
            _routing.Apply(work, ends, extent);
            return;
        }

        _routing.Apply(work, ends with { To = StepDomain.Geodetic }, extent);
        heights.AfterRoute(work, Routes, held);
        if (ends.To == StepDomain.Geocentric)
        {
            _toTargetGeocentric.Apply(work.Points);
        }
    }
}
