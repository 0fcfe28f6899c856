using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GrpcFrames.Geodesy.Lanes;

namespace GrpcFrames.Geodesy.Steps;

/// <summary>
/// The working columns of up to 256 points, few enough to stay in the first-level cache. A, B and C are x, y, z;
/// or latitude, longitude, height; or easting, northing, height. Steps change them in place, and write NaN for a
/// point that they cannot serve.
/// </summary>
internal sealed class Tile(LaneWidth width)
{
    public const int Capacity = 256;

    private const int WidestLanes = 8;

    // Columns are a cache line further apart than they need be, so that they do not compete for the same cache sets.
    private const int Stride = Capacity + WidestLanes;

    private readonly double[] _columns = GC.AllocateArray<double>((4 * Stride) + WidestLanes, pinned: true);

    public LaneWidth Width => width;

    public int Count { get; set; }

    public Span<double> A => Column(0);

    public Span<double> B => Column(1);

    public Span<double> C => Column(2);

    /// <summary>Decimal years; NaN for a point with none.</summary>
    public Span<double> Epochs => Column(3);

    /// <summary>Unchecked access for kernels, which may run past <see cref="Count"/> to the end of their last vector.</summary>
    public TileLanes Lanes => new(ref Start, Stride);

    private ref double Start
    {
        get
        {
            // Vectors that straddle cache lines cost double, and the runtime aligns arrays to 8 bytes only.
            var address = Marshal.UnsafeAddrOfPinnedArrayElement(_columns, 0);
            return ref _columns[(int)(-address & 63) / sizeof(double)];
        }
    }

    /// <summary>Repeats the last point to the end of its vector, so that tests over whole vectors see no stale lanes.</summary>
    public void Pad()
    {
        for (var column = 0; column < 4 && Count % WidestLanes != 0; column++)
        {
            MemoryMarshal.CreateSpan(ref Unsafe.Add(ref Start, (column * Stride) + Count), WidestLanes).Fill(Column(column)[^1]);
        }
    }

    public void CopyFrom(Tile other)
    {
        Count = other.Count;
        for (var column = 0; column < 4; column++)
        {
            other.Column(column).CopyTo(Column(column));
        }

        Pad();
    }

    public void CopyPoint(int to, Tile other, int from)
    {
        TileLanes target = Lanes, source = other.Lanes;
        var (a, b, c) = source.Load<OneLane>(from);
        target.Store(to, (a, b, c));
        Unsafe.Add(ref target.Epochs, to) = Unsafe.Add(ref source.Epochs, from);
    }

    public bool IsFinite(int point) => double.IsFinite(A[point] + B[point] + C[point]);

    private Span<double> Column(int index) => MemoryMarshal.CreateSpan(ref Unsafe.Add(ref Start, index * Stride), Count);
}

/// <summary>The start of each of a tile's columns.</summary>
internal readonly ref struct TileLanes
{
    public readonly ref double A;
    public readonly ref double B;
    public readonly ref double C;
    public readonly ref double Epochs;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TileLanes(ref double start, int stride)
    {
        A = ref start;
        B = ref Unsafe.Add(ref start, stride);
        C = ref Unsafe.Add(ref start, 2 * stride);
        Epochs = ref Unsafe.Add(ref start, 3 * stride);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (T A, T B, T C) Load<T>(int index)
        where T : struct, ILanes<T> => (T.Load(ref A, index), T.Load(ref B, index), T.Load(ref C, index));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store<T>(int index, (T A, T B, T C) point)
        where T : struct, ILanes<T>
    {
        point.A.Store(ref A, index);
        point.B.Store(ref B, index);
        point.C.Store(ref C, index);
    }
}
