namespace GrpcFrames.Geodesy.Lanes;

/// <summary>
/// One, two, four or eight doubles worked on at once. A formula written against this interface is compiled
/// once for each width, and gives the same bits at each. A comparison gives a mask: all ones where it holds.
/// </summary>
internal interface ILanes<T>
    where T : struct, ILanes<T>
{
    static abstract int Count { get; }

    /// <summary>Reads lanes without a bounds check: the column must be a tile's, which is padded to every width.</summary>
    static abstract T Load(ref double column, int index);

    static abstract T MultiplyAdd(T a, T b, T addend);

    static abstract T Sqrt(T value);

    static abstract T Abs(T value);

    /// <summary>The nearest whole number, ties to even.</summary>
    static abstract T Round(T value);

    /// <summary>Unspecified where either is NaN.</summary>
    static abstract T Min(T a, T b);

    /// <summary>Unspecified where either is NaN.</summary>
    static abstract T Max(T a, T b);

    static abstract T LessThan(T a, T b);

    static abstract T LessOrEqual(T a, T b);

    static abstract T Select(T mask, T whereSet, T whereClear);

    static abstract bool All(T mask);

    static abstract T ShiftBitsLeft(T value, int bits);

    static abstract T ShiftBitsRight(T value, int bits);

    static abstract implicit operator T(double value);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator -(T a);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    static abstract T operator &(T a, T b);

    static abstract T operator |(T a, T b);

    static abstract T operator ^(T a, T b);

    void Store(ref double column, int index);
}
