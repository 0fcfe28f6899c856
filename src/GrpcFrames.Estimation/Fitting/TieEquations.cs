using GrpcFrames.Estimation.LeastSquares;
using GrpcFrames.Estimation.Stations;
using GrpcFrames.Geodesy.Helmert;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Space;

namespace GrpcFrames.Estimation.Fitting;

/// <summary>The observation equations of one tie point, on the east, north and up axes of its target.</summary>
/// <param name="Rotation">
/// The transformation's matrix, near enough to carry the source's covariance to the target's axes.
/// </param>
internal readonly record struct TieEquations(TiePoint Tie, Matrix3 Axes, Matrix3 Rotation, Weighting Weighting)
{
    // A borrowed height counts as 10,000 times less sure than the horizontal position: 100 m beside 1 cm.
    private const double GuessWeight = 1e-4;

    public static bool IsGeocentric(TiePoint tie) => TiePoint.IsGeocentric(tie.Target.Position);

    public static Matrix3 AxesOf(TiePoint tie, FitSettings settings, bool isGeocentric) =>
        isGeocentric ? settings.TargetEllipsoid.ToGeodetic(tie.Target.Position).ToEastNorthUp() : Matrix3.Identity;

    /// <summary>The target less the transformed source, for corrections to some terms.</summary>
    public Observation Position(HelmertParameters at, IReadOnlyList<int> terms) =>
        Position(Tie.Target.Position - at.Apply(Tie.Source.Position, at.ReferenceEpoch), Partials(at, terms));

    /// <summary>The same for any linear model, given on the geocentric axes.</summary>
    public Observation Position(Vector3d value, Vector3d[] partials) =>
        Observe(value, partials, Tie.Source.Covariance, Tie.Target.Covariance, "position");

    /// <summary>The target's velocity less the transformed source's, for corrections to some rates.</summary>
    public Observation Velocity(HelmertParameters at, IReadOnlyList<int> terms)
    {
        var derivatives = at.DerivativesAt(Tie.Source.Position, at.ReferenceEpoch);
        var value =
            Tie.Target.Velocity - (derivatives.ByPosition * Tie.Source.Velocity.GetValueOrDefault()) - derivatives.ByTime;
        return Observe(
            value.GetValueOrDefault(),
            Partials(at, terms),
            Tie.Source.VelocityCovariance,
            Tie.Target.VelocityCovariance,
            "velocity");
    }

    /// <summary>The covariance of this tie's misclosure (rows) with another's, from those within each set.</summary>
    public Matrix3 With(TieEquations other, Matrix3 inSource, Matrix3 inTarget) =>
        Axes * (inTarget + (Rotation * inSource * Rotation.Transposed)) * other.Axes.Transposed;

    /// <summary>The covariance of the position's misclosure (rows) with the velocity's.</summary>
    public Matrix3 PositionWithVelocity() => With(this, Tie.Source.PositionWithVelocity, Tie.Target.PositionWithVelocity);

    /// <summary>
    /// Horizontal positions alone barely tell a shift upwards from a scale, or a tilt from a shift. The faint
    /// guess that heights do not change settles those, and leaves the horizontal fit alone.
    /// </summary>
    public static void GuessHeight(SquareRootInformation guesses, Observation observation) =>
        guesses.Add(observation, new Vector3d(0, 0, GuessWeight * observation.Whitener().Row0.X));

    private Vector3d[] Partials(HelmertParameters at, IReadOnlyList<int> terms)
    {
        if (terms.Count == 0)
        {
            return [];
        }

        var derivatives = at.DerivativesAt(Tie.Source.Position, at.ReferenceEpoch);
        var partials = new Vector3d[terms.Count];
        for (var k = 0; k < partials.Length; k++)
        {
            partials[k] = derivatives.ByParameter(terms[k]);
        }

        return partials;
    }

    private Observation Observe(
        Vector3d value, Vector3d[] partials, Covariance3? source, Covariance3? target, string quantity)
    {
        source = Weighting.Use(source, Tie.Name);
        target = Weighting.Use(target, Tie.Name);
        if (Weighting != Weighting.Equal && source is null && target is null)
        {
            throw FitReasons.UncertaintyRequired.Because(
                $"Neither set gives sigmas for the {quantity} of station {UserText.Quote(Tie.Name)}. Add them, "
                + "or use equal weights.");
        }

        for (var k = 0; k < partials.Length; k++)
        {
            partials[k] = Axes * partials[k];
        }

        return new(Tie.Name, Axes * value, partials)
        {
            HorizontalOnly = Tie.HorizontalOnly,
            Covariance = Weighting == Weighting.Equal
                ? null
                : (target.GetValueOrDefault() + source.GetValueOrDefault().Through(Rotation)).Through(Axes),
        };
    }
}
