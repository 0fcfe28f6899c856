using GrpcFrames.Estimation.LeastSquares;
using GrpcFrames.Estimation.Stations;
using GrpcFrames.Geodesy.Helmert;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Space;
using MathNet.Numerics.LinearAlgebra;

namespace GrpcFrames.Estimation.Fitting;

/// <summary>
/// A Helmert fit that takes tie points one at a time, in constant memory. Every Helmert transformation is an affine
/// map, whose twelve entries the ties constrain linearly. One triangle of those equations therefore holds all that
/// a fit needs, and can be linearised afresh at any rotation.
/// </summary>
public sealed class RunningFit
{
    // The unknowns: the shift of the first source point, then that of a point one arm along each axis from it, less the first.
    private const int Unknowns = 12;
    private const double ArmMetres = 1e6;

    private readonly FitSettings _settings;
    private readonly SquareRootInformation _equations = new(Unknowns), _guesses = new(Unknowns);
    private readonly NetworkShape _shape = new();
    private TiePoint? _first;

    public RunningFit(FitSettings settings)
    {
        if (settings.Model.HasRates)
        {
            throw Reason.InvalidRequest.Because(
                "A running fit has no velocities, so it cannot give rates. Choose 3, 4, 6, 7 or 10 parameters.");
        }

        _settings = settings;
    }

    public long Count => _shape.Count;

    /// <exception cref="RefusalException">The tie point is unusable. The fit is left as it was.</exception>
    public void Add(TiePoint tie)
    {
        tie.Validate();
        var first = _first ?? tie;
        var arm = (tie.Source.Position - first.Source.Position) / ArmMetres;
        var partials = new Vector3d[Unknowns];
        for (var k = 0; k < Unknowns; k++)
        {
            partials[k] = (k < 3 ? 1 : arm[(k / 3) - 1]) * Axis(k % 3);
        }

        var axes = TieEquations.AxesOf(tie, _settings, TieEquations.IsGeocentric(first));

        // The rotation is not known yet, so the source's covariance is taken on the target's axes as it stands.
        var observation = new TieEquations(tie, axes, Matrix3.Identity, _settings.Weighting)
            .Position(tie.Target.Position - tie.Source.Position, partials);
        _equations.Add(observation, observation.Whitener());
        if (tie.HorizontalOnly)
        {
            TieEquations.GuessHeight(_guesses, observation);
        }

        _shape.Add(tie);
        _first = first;
    }

    /// <summary>The fit of all tie points so far. It has no residuals, since no point is kept.</summary>
    /// <exception cref="RefusalException">They cannot carry the model yet.</exception>
    public HelmertFit Solve()
    {
        var (parameters, terms, solution) = HelmertSolver.Solve(_settings.Model, _shape, Linearise);
        var weighted = _settings.Weighting != Weighting.Equal;
        var statistics = FitStatistics.Of(solution, weighted);
        var covariance = weighted || solution.Redundancy > 0
            ? HelmertEstimate.Spread(solution.Covariance, terms, HelmertTerms.Count)
            : [];
        var estimate = new HelmertEstimate(
            parameters with { Covariance = covariance },
            _settings.Model,
            (statistics.Coverage95, 0),
            _shape.SourceCentroid,
            _shape.Extent.Length);
        return new(_settings, estimate, statistics, [.. FitNotes.Of(estimate, statistics, _shape)])
        {
            StationsUsed = Count,
            IsGeocentric = TieEquations.IsGeocentric(_first!),
        };
    }

    private static Vector3d Axis(int axis) => axis switch
    {
        0 => new(1, 0, 0),
        1 => new(0, 1, 0),
        _ => new(0, 0, 1),
    };

    private (SquareRootInformation, SquareRootInformation?) Linearise(HelmertParameters at, IReadOnlyList<int> terms)
    {
        var origin = Vector<double>.Build.Dense(Unknowns);
        var jacobian = new double[Unknowns, terms.Count];
        for (var corner = 0; corner < 4; corner++)
        {
            var point = _first!.Source.Position + (corner == 0 ? default : ArmMetres * Axis(corner - 1));
            var shift = at.Apply(point, null) - point;
            var derivatives = at.DerivativesAt(point, null);
            for (var axis = 0; axis < 3; axis++)
            {
                // The first corner's entries are still zero when it is their turn.
                origin[(3 * corner) + axis] = shift[axis] - origin[axis];
                for (var k = 0; k < terms.Count; k++)
                {
                    jacobian[(3 * corner) + axis, k] = derivatives.ByParameter(terms[k])[axis] - jacobian[axis, k];
                }
            }
        }

        var guesses = _shape.NeedsHeightsGuessed ? _guesses.Substitute(origin, jacobian) : null;
        return (_equations.Substitute(origin, jacobian), guesses);
    }
}
