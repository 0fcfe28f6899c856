using GrpcFrames.Estimation.LeastSquares;
using GrpcFrames.Estimation.Results;
using GrpcFrames.Estimation.Stations;
using GrpcFrames.Geodesy.Helmert;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Space;
using MathNet.Numerics.LinearAlgebra;

namespace GrpcFrames.Estimation.Fitting;

/// <summary>
/// Fits a Helmert transformation to tie points by weighted least squares. The terms come from the positions and
/// the rates from the velocities, each with a variance factor of its own.
/// </summary>
public sealed class HelmertFitter
{
    // The squared size of a change of the rotation matrix. Under it, a covariance changes by about 0.01%.
    private const double NegligibleRotationChange = 1e-8;

    private readonly FitSettings _settings;
    private readonly CancellationToken _cancellation;
    private readonly bool _isGeocentric, _isCorrelated;
    private readonly IReadOnlyList<TiePoint> _ties;
    private readonly Matrix3[] _axes;

    // The weights, and the rotation that carried the source's covariance into them.
    private Weights[] _weights = [];
    private Matrix3 _rotationOfWeights;

    // Of the latest adjustment.
    private NetworkShape _shape;
    private HelmertParameters _parameters;
    private IReadOnlyList<int> _estimatedTerms = [];

    private HelmertFitter(IReadOnlyList<TiePoint> ties, FitSettings settings, CancellationToken cancellation)
    {
        _settings = settings;
        _cancellation = cancellation;
        _shape = NetworkShape.Of(ties);
        _parameters = HelmertSolver.InitialEstimate(Model, _shape);
        _isGeocentric = !settings.IsPlane && ties.All(TieEquations.IsGeocentric);
        _isCorrelated = settings.Weighting == Weighting.Covariance
            && (settings.WithinSource ?? settings.WithinTarget) is not null;
        _ties = ties;
        _axes = [.. ties.Select(tie => TieEquations.AxesOf(tie, settings, _isGeocentric))];
        MakeWeights();
    }

    private HelmertModel Model => _settings.Model;

    private Matrix3 Rotation => _parameters.DerivativesAt(default, _parameters.ReferenceEpoch).ByPosition;

    /// <exception cref="RefusalException">The tie points cannot carry the model or the weighting.</exception>
    public static HelmertFit Fit(
        IReadOnlyList<TiePoint> ties, FitSettings settings, CancellationToken cancellation = default)
    {
        foreach (var tie in ties)
        {
            tie.Validate();
            if (settings.Model.HasRates && (tie.Source.Velocity is null || tie.Target.Velocity is null))
            {
                throw FitReasons.VelocityRequired.Because(
                    $"Station {UserText.Quote(tie.Name)} lacks a velocity in one set, and rates need both. "
                    + "Use the 7-parameter model.");
            }
        }

        if (settings.Model.HasRates && settings.Epoch is null)
        {
            throw Reason.EpochRequired.Because(
                "Parameters with rates hold at an epoch, and neither set states one. Give an epoch.");
        }

        return new HelmertFitter(ties, settings, cancellation).Fit();
    }

    private TieEquations EquationsOf(int tie) => new(_ties[tie], _axes[tie], _rotationOfWeights, _settings.Weighting);

    private Linearised Observe(Func<TieEquations, Observation> observe) => new(_ties.Count, i => observe(EquationsOf(i)));

    private void MakeWeights()
    {
        _rotationOfWeights = Rotation;
        _weights = [Weigh(tie => tie.Position(_parameters, []), between => between.Positions)];
        if (Model.HasRates)
        {
            _weights = [_weights[0], Weigh(tie => tie.Velocity(_parameters, []), between => between.Velocities)];
        }
    }

    /// <summary>
    /// A blunder can spoil the first rotation and scale, which carried the source's covariance. Then the weights are
    /// made afresh.
    /// </summary>
    private (Adjustment[] Adjustments, IReadOnlyList<Rejection> Rejections) AdjustAndReject()
    {
        var (adjustments, rejections) = _settings.Outliers.Apply(_weights, Adjust, _cancellation);
        var change = Rotation - _rotationOfWeights;
        var weightsStillHold = _settings.Weighting == Weighting.Equal
            || (change * change.Transposed).Trace < NegligibleRotationChange;
        if (rejections.Count == 0 || weightsStillHold)
        {
            return (adjustments, rejections);
        }

        MakeWeights();
        foreach (var rejection in rejections)
        {
            _cancellation.ThrowIfCancellationRequested();
            Array.ForEach(_weights, weights => weights.Reject(rejection.Index));
        }

        var (readjusted, more) = _settings.Outliers.Apply(_weights, Adjust, _cancellation);
        return (readjusted, [.. rejections, .. more]);
    }

    private HelmertFit Fit()
    {
        var (adjustments, rejections) = AdjustAndReject();
        var positions = adjustments[0];
        var velocities = adjustments.ElementAtOrDefault(1);
        StationResidual[] stations = [.. _ties.Select((tie, i) => new StationResidual(
            tie.Name,
            tie.Target.Position,
            tie.HorizontalOnly,
            positions.Residuals[i],
            velocities?.Residuals[i],
            null))];
        foreach (var (order, rejection) in rejections.Index())
        {
            stations[rejection.Index] = stations[rejection.Index].Rejected(rejection, order + 1);
        }

        var ofPositions = positions.Summarise();
        var ofVelocities = velocities?.Summarise();

        // With equal weights, only the residuals tell the parameters' uncertainty.
        var isKnown = _settings.Weighting != Weighting.Equal
            || adjustments.All(adjustment => adjustment.Estimate.Redundancy > 0);
        var estimate = new HelmertEstimate(
            _parameters with { Covariance = isKnown ? Covariance(positions, velocities) : [] },
            Model,
            (ofPositions.Coverage95, ofVelocities?.Coverage95 ?? 0),
            _shape.SourceCentroid,
            _shape.Extent.Length);
        return new(
            _settings,
            estimate,
            ofPositions,
            [.. FitNotes.Of(estimate, ofPositions, _shape, _settings.IsPlane), .. StationResidual.NoteSuspects(stations)])
        {
            Velocities = ofVelocities,
            Stations = stations,
            StationsUsed = _shape.Count,
            IsGeocentric = _isGeocentric,
        };
    }

    private Adjustment[] Adjust()
    {
        _shape = NetworkShape.Of(_ties.Where((_, i) => !_weights[0].IsRejected(i)));
        // The diagnostics need the observations of the solver's last iteration.
        IReadOnlyList<Observation> positions = [];
        var solution = HelmertSolver.Solve(Model, _shape, (at, terms) =>
        {
            positions = Observe(tie => tie.Position(at, terms));
            return Accumulate(positions, _weights[0]);
        });
        _parameters = solution.Parameters;
        _estimatedTerms = solution.Estimated;
        var first = new Adjustment(
            positions, _weights[0], solution.Estimate, _settings.Outliers.Significance, _cancellation);
        if (!Model.HasRates)
        {
            return [first];
        }

        var held = HelmertTerms.From(
            [.. Enumerable.Range(HelmertTerms.Count, HelmertTerms.Count).Select(index => Model.Held(index) ?? 0)]);
        _parameters = _parameters with { Rates = held, ReferenceEpoch = _settings.Epoch };
        var beforeRates = _parameters;
        var velocities = Observe(tie => tie.Velocity(beforeRates, Model.FreeRates));
        var (equations, guesses) = Accumulate(velocities, _weights[1]);
        var ofRates = Estimate.From(equations, guesses);
        _parameters = _parameters with { Rates = held.Plus(1, HelmertSolver.Spread(ofRates.Values, Model.FreeRates)) };
        return [first, new(velocities, _weights[1], ofRates, _settings.Outliers.Significance, _cancellation)];
    }

    private (SquareRootInformation Equations, SquareRootInformation? Guesses) Accumulate(
        IReadOnlyList<Observation> observations, Weights weights)
    {
        var equations = weights.Accumulate(observations, _cancellation);
        if (_settings.IsPlane || !_shape.NeedsHeightsGuessed)
        {
            return (equations, null);
        }

        var guesses = new SquareRootInformation(equations.Unknowns);
        var withoutHeights = observations.Where((observation, i) => observation.HorizontalOnly && !weights.IsRejected(i));
        foreach (var observation in withoutHeights)
        {
            TieEquations.GuessHeight(guesses, observation);
        }

        return (equations, guesses);
    }

    private Weights Weigh(Func<TieEquations, Observation> observe, Func<CovarianceBetween, Matrix3> part) =>
        Weights.Of(Observe(observe), _isCorrelated ? (i, j) => Between(i, j, part) : null, _cancellation);

    private Matrix3 Between(int i, int j, Func<CovarianceBetween, Matrix3> part) =>
        EquationsOf(i).With(
            EquationsOf(j),
            part(_settings.WithinSource?.Invoke(i, j) ?? default),
            part(_settings.WithinTarget?.Invoke(i, j) ?? default));

    private double[] Covariance(Adjustment positions, Adjustment? velocities)
    {
        var covariance = positions.Estimate.Covariance;
        if (velocities is null)
        {
            return HelmertEstimate.Spread(covariance, _estimatedTerms, Model.Order);
        }

        var across = TermsWithRates(positions, velocities);
        return HelmertEstimate.Spread(
            covariance.Append(across).Stack(across.Transpose().Append(velocities.Estimate.Covariance)),
            [.. _estimatedTerms, .. Model.FreeRates.Select(index => index + HelmertTerms.Count)],
            Model.Order);
    }

    /// <summary>
    /// A position moved to the fit's epoch shares its velocity's error, so terms and rates are correlated:
    /// G₁ C₁₂ G₂ᵀ, with the gain G of each adjustment. Without it the uncertainty at other epochs would be wrong.
    /// </summary>
    private Matrix<double> TermsWithRates(Adjustment positions, Adjustment velocities)
    {
        var sum = Matrix<double>.Build.Dense(_estimatedTerms.Count, Model.FreeRates.Count);
        if (_settings.Weighting != Weighting.Covariance)
        {
            return sum;
        }

        Vector3d[][] ofTerms = positions.Gain(_weights[0]), ofRates = velocities.Gain(_weights[1]);
        for (var i = 0; i < _ties.Count; i++)
        {
            _cancellation.ThrowIfCancellationRequested();
            var carried = new Vector3d[ofRates.Length];
            foreach (var j in _isCorrelated ? Enumerable.Range(0, _ties.Count) : [i])
            {
                var block = i == j
                    ? EquationsOf(i).PositionWithVelocity()
                    : Between(i, j, between => between.PositionWithVelocity);
                for (var rate = 0; rate < carried.Length; rate++)
                {
                    carried[rate] += block * ofRates[rate][j];
                }
            }

            sum.MapIndexedInplace((term, rate, value) => value + ofTerms[term][i].Dot(carried[rate]), Zeros.Include);
        }

        return Math.Sqrt((positions.Estimate.VarianceFactor ?? 1) * (velocities.Estimate.VarianceFactor ?? 1)) * sum;
    }
}
