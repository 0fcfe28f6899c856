using GrpcFrames.Geodesy.Space;

namespace GrpcFrames.Estimation.LeastSquares;

/// <summary>A linear least-squares adjustment of stations, with each one's diagnostics.</summary>
internal sealed class Adjustment
{
    // A residual with less than this share of its observation's variance is rounding, and is not standardised.
    private const double MinResidualVarianceShare = 1e-9;

    private readonly IReadOnlyList<Observation> _observations;
    private readonly Residual[] _residuals;
    private readonly FitStatistics _statistics;

    /// <param name="estimate">The solution of the observations under the weights.</param>
    /// <param name="significance">The chance that a sound station fails its test.</param>
    public Adjustment(
        IReadOnlyList<Observation> observations,
        Weights weights,
        Estimate estimate,
        double significance,
        CancellationToken cancellation)
    {
        _observations = observations;
        Estimate = estimate;
        _residuals = new Residual[observations.Count];
        var directions = estimate.CofactorRoot.ToColumnArrays();
        var shares = weights is IndependentWeights
            ? OneAtATime(weights, directions)
            : AllTogether([.. observations], weights, directions, cancellation);
        var test = new GrossErrorTest(estimate.WeightedSquares, estimate.Redundancy, significance);
        _statistics = FitStatistics.Of(estimate, weighted: observations[0].Covariance is not null)
            .WithScatter(KeepResiduals(shares, weights, test, cancellation));
    }

    public Estimate Estimate { get; }

    public IReadOnlyList<Residual> Residuals => _residuals;

    /// <summary>Adjusts a linear model, and if asked rejects outliers until every station left passes its test.</summary>
    /// <param name="between">
    /// The covariance of observation i with an earlier observation j, or null if they are independent.
    /// </param>
    public static (Adjustment Adjustment, IReadOnlyList<Rejection> Rejections) Run(
        IReadOnlyList<Observation> observations,
        Func<int, int, Matrix3>? between,
        OutlierPolicy policy,
        CancellationToken cancellation)
    {
        if (observations.Count == 0)
        {
            throw FitReasons.TooFewStations.Because("There are no stations to fit.");
        }

        var weights = Weights.Of(observations, between, cancellation);
        Adjustment[] Adjust()
        {
            var estimate = Estimate.From(weights.Accumulate(observations, cancellation));
            return [new(observations, weights, estimate, policy.Significance, cancellation)];
        }

        var (adjustments, rejections) = policy.Apply([weights], Adjust, cancellation);
        return (adjustments[0], rejections);
    }

    /// <summary>Q Aᵀ P: for each unknown, how it changes with each observation.</summary>
    public Vector3d[][] Gain(Weights weights) => Array.ConvertAll(
        Estimate.CofactorRoot.TransposeAndMultiply(Estimate.CofactorRoot).ToRowArrays(),
        row => weights.Times([.. _observations.Select(observation => observation.Predict(row))]));

    /// <summary>The figures that describe the adjustment as a whole.</summary>
    public FitStatistics Summarise() => _statistics;

    /// <summary>Each component of a residual over its own estimated standard deviation (Pope's τ, 1976).</summary>
    /// <param name="fittedVariance">The diagonal of the station's block of A Q Aᵀ.</param>
    public static Vector3d Standardise(
        Observation observation, Vector3d residual, Vector3d fittedVariance, double? varianceFactor)
    {
        var covariance = observation.Covariance?.ToMatrix() ?? Matrix3.Identity;
        return observation.Observed(new(OnAxis(0), OnAxis(1), OnAxis(2)));

        double OnAxis(int axis)
        {
            var variance = covariance[axis, axis] - fittedVariance[axis];
            var hasVariance = varianceFactor > 0 && variance > MinResidualVarianceShare * covariance[axis, axis];
            return hasVariance ? residual[axis] / Math.Sqrt(varianceFactor!.Value * variance) : 0;
        }
    }

    public static Vector3d PerAxis(Func<int, double> component) => new(component(0), component(1), component(2));

    /// <summary>Independent observations need not be held together, which matters when there are 100,000.</summary>
    private IEnumerable<Share> OneAtATime(Weights weights, double[][] directions)
    {
        foreach (var (i, observation) in _observations.Index())
        {
            var weight = weights.Block(i);
            var value = observation.Value - observation.Predict(Estimate.Values);
            var share = new Share(observation, value, weight * value);
            foreach (var direction in directions)
            {
                var fitted = observation.Predict(direction);
                share.Add(fitted, weight * fitted);
            }

            yield return share;
        }
    }

    private Share[] AllTogether(Observation[] observations, Weights weights, double[][] directions, CancellationToken cancellation)
    {
        var values = Array.ConvertAll(observations, observation => observation.Value - observation.Predict(Estimate.Values));
        Share[] shares = [.. weights.Times(values).Select((weighted, i) => new Share(observations[i], values[i], weighted))];
        foreach (var direction in directions)
        {
            cancellation.ThrowIfCancellationRequested();
            var fitted = Array.ConvertAll(observations, observation => observation.Predict(direction));
            foreach (var (i, weighted) in weights.Times(fitted).Index())
            {
                shares[i].Add(fitted[i], weighted);
            }
        }

        return shares;
    }

    /// <summary>Fills in every residual as it goes, and gives those of the observations in use.</summary>
    private IEnumerable<(Observation, Residual)> KeepResiduals(
        IEnumerable<Share> shares, Weights weights, GrossErrorTest grossErrorTest, CancellationToken cancellation)
    {
        foreach (var (i, share) in shares.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            var observation = share.Observation;
            if (weights.IsRejected(i))
            {
                _residuals[i] = Residual.OfRejected(observation, share.Value);
                continue;
            }

            var (error, test) = grossErrorTest.Apply(observation, weights.Block(i), share.Absorbed, share.WeightedValue);
            var standardised = Standardise(observation, share.Value, share.Variance, Estimate.VarianceFactor);
            var redundancy = observation.Observed(new Vector3d(1, 1, 1) - share.Leverage);
            _residuals[i] = new(share.Value, standardised, redundancy, error, test);
            yield return (observation, _residuals[i]);
        }
    }

    /// <summary>
    /// One observation's part of v and P v, and of the diagonals of A Q Aᵀ, A Q Aᵀ P and P A Q Aᵀ P. With Q = S Sᵀ, those
    /// are sums over the columns of A S and P A S.
    /// </summary>
    private record struct Share(Observation Observation, Vector3d Value, Vector3d WeightedValue)
    {
        public Vector3d Variance { get; private set; }

        public Vector3d Leverage { get; private set; }

        public Covariance3 Absorbed { get; private set; }

        public void Add(Vector3d fitted, Vector3d weighted)
        {
            Variance += Matrix3.Diagonal(fitted) * fitted;
            Leverage += Matrix3.Diagonal(fitted) * weighted;
            Absorbed += Covariance3.Outer(weighted);
        }
    }
}
