using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Space;
using GrpcFrames.Geodesy.Systems;
using GrpcFrames.Geodesy.Units;

namespace GrpcFrames.Geodesy.Plans;

/// <summary>
/// The caller's points. A, B and C are latitude, longitude and height; x, y and z; or easting, northing and height.
/// Every column but A and B, and a geocentric C, may be empty.
/// </summary>
public ref struct InputColumns
{
    public required CoordinateForm Form { get; init; }

    public required ReadOnlySpan<double> A { get; init; }

    public required ReadOnlySpan<double> B { get; init; }

    public ReadOnlySpan<double> C { get; init; }

    /// <summary>Decimal years; NaN for a point with none.</summary>
    public ReadOnlySpan<double> Epochs { get; init; }

    /// <summary>Of the points that have none of their own.</summary>
    public Epoch? DefaultEpoch { get; init; }

    /// <summary>Geocentric, in metres a year.</summary>
    public ReadOnlySpan<Vector3d> Velocities { get; init; }

    /// <summary>East, north and up, in square metres.</summary>
    public ReadOnlySpan<Covariance3> Covariances { get; init; }

    public readonly int Count => A.Length;

    /// <exception cref="RefusalException">A column is neither empty nor as long as the first.</exception>
    public static void CheckLength(string name, int length, int count, bool isOptional = true)
    {
        if (length != count && !(isOptional && length == 0))
        {
            throw new Reason("RAGGED_COLUMNS", RefusalKind.InvalidArgument).Because(
                $"The {name} column has {length} values for {count} points. Give one for each point{(isOptional ? ", or none" : "")}.");
        }
    }

    internal readonly void CheckLengths()
    {
        CheckLength(Form switch { CoordinateForm.Geodetic => "longitude", CoordinateForm.Geocentric => "y", _ => "northing" }, B.Length, Count, isOptional: false);
        CheckLength(Form == CoordinateForm.Geocentric ? "z" : "height", C.Length, Count, isOptional: Form != CoordinateForm.Geocentric);
        CheckLength("epoch", Epochs.Length, Count);
        CheckLength("velocity", Velocities.Length, Count);
        CheckLength("covariance", Covariances.Length, Count);
    }
}

/// <summary>Which columns the answer to some points has.</summary>
public readonly record struct OutputShape(CoordinateForm Form, bool HasC, bool HasVelocities, bool HasCovariances, bool HasProjectionFactors);

/// <summary>Room for the answers: as long as the input where the <see cref="OutputShape"/> has the column, else empty. It may be the input's own.</summary>
public ref struct OutputColumns
{
    public required Span<double> A { get; init; }

    public required Span<double> B { get; init; }

    public Span<double> C { get; init; }

    public Span<Vector3d> Velocities { get; init; }

    public Span<Covariance3> Covariances { get; init; }

    public Span<double> ScaleFactors { get; init; }

    public Span<double> ConvergencesDegrees { get; init; }
}
