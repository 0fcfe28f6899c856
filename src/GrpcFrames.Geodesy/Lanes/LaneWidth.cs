using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace GrpcFrames.Geodesy.Lanes;

/// <summary>Work that is written once for every width.</summary>
internal interface ILaneWork<out TResult>
{
    TResult Run<T>()
        where T : struct, ILanes<T>;
}

/// <summary>How many doubles are worked on at once: 1, 2, 4 or 8.</summary>
internal readonly record struct LaneWidth(int Count)
{
    // The runtime disowns 512-bit vectors on processors that slow their clock for them, but long kernels still gain.
    public static LaneWidth Widest { get; } = new(
        Avx512DQ.IsSupported ? 8 : Vector256.IsHardwareAccelerated ? 4 : Vector128.IsHardwareAccelerated ? 2 : 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TResult Run<TWork, TResult>(TWork work)
        where TWork : ILaneWork<TResult>, allows ref struct => Count switch
        {
            8 => work.Run<EightLanes>(),
            4 => work.Run<FourLanes>(),
            2 => work.Run<TwoLanes>(),
            _ => work.Run<OneLane>(),
        };
}
