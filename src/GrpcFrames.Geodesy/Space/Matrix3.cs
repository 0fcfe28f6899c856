namespace GrpcFrames.Geodesy.Space;

/// <summary>A 3 by 3 matrix, by rows. A value type for per-point work, where a MathNet matrix would allocate.</summary>
public readonly record struct Matrix3(Vector3d Row0, Vector3d Row1, Vector3d Row2)
{
    public static Matrix3 Identity => Diagonal(new(1, 1, 1));

    public Matrix3 Transposed => new(new(Row0.X, Row1.X, Row2.X), new(Row0.Y, Row1.Y, Row2.Y), new(Row0.Z, Row1.Z, Row2.Z));

    public double Trace => Row0.X + Row1.Y + Row2.Z;

    public double Determinant => Row0.Dot(Row1.Cross(Row2));

    public Matrix3 Inverse => (1 / Determinant) * FromColumns(Row1.Cross(Row2), Row2.Cross(Row0), Row0.Cross(Row1));

    public double this[int row, int column] => row switch
    {
        0 => Row0[column],
        1 => Row1[column],
        2 => Row2[column],
        _ => throw new ArgumentOutOfRangeException(nameof(row)),
    };

    public static Matrix3 Diagonal(Vector3d d) => new(new(d.X, 0, 0), new(0, d.Y, 0), new(0, 0, d.Z));

    public static Matrix3 FromColumns(Vector3d a, Vector3d b, Vector3d c) => new Matrix3(a, b, c).Transposed;

    /// <summary>The product a bᵀ.</summary>
    public static Matrix3 Outer(Vector3d a, Vector3d b) => new(a.X * b, a.Y * b, a.Z * b);

    /// <summary>The matrix that maps x to v × x.</summary>
    public static Matrix3 CrossWith(Vector3d v) => new(new(0, -v.Z, v.Y), new(v.Z, 0, -v.X), new(-v.Y, v.X, 0));

    public override string ToString() => $"({Row0}, {Row1}, {Row2})";

    public static Vector3d operator *(Matrix3 m, Vector3d v) => new(m.Row0.Dot(v), m.Row1.Dot(v), m.Row2.Dot(v));

    public static Matrix3 operator *(Matrix3 a, Matrix3 b)
    {
        var columns = b.Transposed;
        return new(columns * a.Row0, columns * a.Row1, columns * a.Row2);
    }

    public static Matrix3 operator *(double factor, Matrix3 m) => new(factor * m.Row0, factor * m.Row1, factor * m.Row2);

    public static Matrix3 operator +(Matrix3 a, Matrix3 b) => new(a.Row0 + b.Row0, a.Row1 + b.Row1, a.Row2 + b.Row2);

    public static Matrix3 operator -(Matrix3 a, Matrix3 b) => new(a.Row0 - b.Row0, a.Row1 - b.Row1, a.Row2 - b.Row2);
}
