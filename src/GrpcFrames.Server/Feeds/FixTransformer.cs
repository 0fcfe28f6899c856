using GrpcFrames.Geodesy.Plans;
using GrpcFrames.Geodesy.Space;
using GrpcFrames.Geodesy.Units;
using GrpcFrames.Geodesy.Vessels;
using GrpcFrames.Server.Transforms;

namespace GrpcFrames.Server.Feeds;

/// <summary>Answers the fixes of one call through the plan that it began with.</summary>
internal sealed class FixTransformer
{
    private static readonly Outcome NoPosition = new()
    {
        Status = PointStatus.InvalidCoordinate,
        Message = "The message has no fix, or the fix has no position. Give geodetic, geocentric or projected coordinates.",
    };

    private readonly FixPlan _plan;
    private readonly Epoch? _epoch;
    private PlannedRoute? _described;

    /// <exception cref="Geodesy.Refusals.RefusalException">The settings or the arm cannot be served.</exception>
    public FixTransformer(Transformer transformer, V1.TransformSettings settings, V1.LeverArm? arm) =>
        (_plan, _epoch) = (new(transformer, settings.ToDomain(), arm?.ToDomain()), settings.DefaultEpoch());

    public Plan Plan => _plan.Plan;

    public V1.TransformedFix Answer(V1.Fix? fix)
    {
        var result = fix?.ToPoint(_epoch) is { } point ? _plan.Apply(point, fix.ToAttitude(), fix.Datum?.ToDomain()) : FixPlan.Failure(NoPosition);
        var answer = new V1.TransformedFix { Outcome = result.Outcome.ToMessage() };
        if (result.Outcome.Status != PointStatus.Ok)
        {
            return answer;
        }

        answer.Position = result.Point.ToPosition();
        if (result.Outcome.Route is { } route && route != _described)
        {
            (answer.Route, _described) = (route.ToMessage(), route);
        }

        if (result.Point.Covariance is { } covariance)
        {
            (answer.Covariance, answer.ErrorEllipse) = (covariance.ToLocalCovariance(), ErrorEllipse.Of(covariance).ToMessage());
        }

        if (result is { ScaleFactor: { } scale, ConvergenceDegrees: { } convergence })
        {
            (answer.ScaleFactor, answer.ConvergenceDeg) = (scale, convergence);
        }

        return answer;
    }
}
