using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Space;

namespace GrpcFrames.Geodesy.Estimation;

/// <summary>What an estimate takes from the stations' stated uncertainties.</summary>
public enum Weighting
{
    /// <summary>Nothing: every component counts the same.</summary>
    Equal,

    /// <summary>The sigmas of x, y and z.</summary>
    Sigma,

    /// <summary>All that is given: each station's covariance, and that between stations.</summary>
    Covariance,
}

internal static class WeightingExtensions
{
    /// <summary>The part of a stated covariance that counts, or null if none does.</summary>
    public static Covariance3? Use(this Weighting weighting, Covariance3? stated, string station) => (weighting, stated) switch
    {
        (Weighting.Equal, _) or (_, null) => null,
        (_, { IsValid: false }) => throw FitReasons.CovarianceNotPositiveDefinite.Because(
            $"The covariance of station {UserText.Quote(station)} is not positive definite. Correct it, or use equal weights."),
        (Weighting.Sigma, { } c) => c with { XY = 0, XZ = 0, YZ = 0 },
        _ => stated,
    };
}
