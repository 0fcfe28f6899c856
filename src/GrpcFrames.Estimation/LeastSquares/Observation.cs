using GrpcFrames.Geodesy.Space;

namespace GrpcFrames.Estimation.LeastSquares;

/// <summary>One station's equations, value = Σ xₖ partialₖ + residual, usually on its east, north and up axes.</summary>
/// <param name="Name">For messages.</param>
/// <param name="Value">In metres, or metres a year.</param>
/// <param name="Partials">The change of the value with each unknown.</param>
internal readonly record struct Observation(string Name, Vector3d Value, Vector3d[] Partials)
{
    /// <summary>Of the value. Given for every observation or for none, which weighs them equally.</summary>
    public Covariance3? Covariance { get; init; }

    /// <summary>Whether the third component is left out.</summary>
    public bool HorizontalOnly { get; init; }

    /// <summary>Whether only the first component counts, as for a levelled height.</summary>
    public bool IsScalar { get; init; }

    public int Components => this switch
    {
        { IsScalar: true } => 1,
        { HorizontalOnly: true } => 2,
        _ => 3,
    };

    /// <summary>The vector without any component that is left out.</summary>
    public Vector3d Observed(Vector3d vector) => new(vector.X, Components > 1 ? vector.Y : 0, Components > 2 ? vector.Z : 0);

    /// <summary>Σ xₖ partialₖ.</summary>
    public Vector3d Predict(ReadOnlySpan<double> unknowns)
    {
        Vector3d sum = default;
        for (var k = 0; k < unknowns.Length; k++)
        {
            sum += unknowns[k] * Partials[k];
        }

        return sum;
    }

    /// <summary>
    /// The matrix L⁻¹, where L Lᵀ is the covariance. It makes the components independent and of unit variance.
    /// </summary>
    public Matrix3 Whitener()
    {
        var c = Covariance ?? new(1, 0, 0, 1, 0, 1);
        var l00 = Cholesky.Pivot(c.XX, c.XX, Name);
        if (IsScalar)
        {
            return new(new(1 / l00, 0, 0), default, default);
        }

        double l10 = c.XY / l00, l20 = c.XZ / l00;
        var l11 = Cholesky.Pivot(c.YY - (l10 * l10), c.YY, Name);
        Vector3d row0 = new(1 / l00, 0, 0), row1 = (new Vector3d(0, 1, 0) - (l10 * row0)) / l11;
        if (HorizontalOnly)
        {
            return new(row0, row1, default);
        }

        var l21 = (c.YZ - (l20 * l10)) / l11;
        var l22 = Cholesky.Pivot(c.ZZ - (l20 * l20) - (l21 * l21), c.ZZ, Name);
        return new(row0, row1, (new Vector3d(0, 0, 1) - (l20 * row0) - (l21 * row1)) / l22);
    }
}
