using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Routing;
using GrpcFrames.Geodesy.Space;
using GrpcFrames.Geodesy.Units;

namespace GrpcFrames.Geodesy.Plans;

/// <summary>What travels with a point: its geocentric velocity, and its covariance on its own east, north and up axes.</summary>
internal readonly record struct Passengers(Vector3d Velocity, Covariance3 Covariance)
{
    public static Passengers Lost { get; } = new(double.NaN * new Vector3d(1, 1, 1), double.NaN * Covariance3.Outer(new(1, 1, 1)));

    /// <summary>To first order, with each leg's own covariance added. Grids and offsets leave both as they are.</summary>
    public Passengers Along(Route route, Vector3d position, Epoch? epoch)
    {
        if (route.Legs.Count == 0)
        {
            return this;
        }

        var velocity = Velocity;
        var covariance = Covariance.Through(route.Legs[0].From.Ellipsoid.EastNorthUpAt(position).Transposed);
        for (var i = 0; i < route.Legs.Count; i++)
        {
            if (route.Legs[i] is not { Transformation.Method: HelmertMethod { Parameters: var parameters } } leg)
            {
                continue;
            }

            if (leg.IsInverse)
            {
                position = parameters.ApplyInverse(position, epoch);
                var derivatives = parameters.DerivativesAt(position, epoch);
                var back = derivatives.ByPosition.Inverse;
                (velocity, covariance) = (back * (velocity - derivatives.ByTime), (covariance + derivatives.CovarianceFromParameters()).Through(back));
            }
            else
            {
                var derivatives = parameters.DerivativesAt(position, epoch);
                position = parameters.Apply(position, epoch);
                velocity = (derivatives.ByPosition * velocity) + derivatives.ByTime;
                covariance = covariance.Through(derivatives.ByPosition) + derivatives.CovarianceFromParameters();
            }
        }

        // Rounding may leave a variance of zero just below it.
        var local = covariance.Through(route.Legs[^1].To.Ellipsoid.EastNorthUpAt(position));
        return new(velocity, local with { XX = Math.Max(local.XX, 0), YY = Math.Max(local.YY, 0), ZZ = Math.Max(local.ZZ, 0) });
    }
}
