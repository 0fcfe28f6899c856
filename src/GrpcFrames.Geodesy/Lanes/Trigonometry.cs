using System.Runtime.CompilerServices;

namespace GrpcFrames.Geodesy.Lanes;

/// <summary>
/// Branch-free circular functions in degrees. Angles are reduced while still in degrees, where that is exact, so
/// right angles give exact zeros and ones. The polynomials are Chebyshev fits over the reduced ranges. NaN gives NaN.
/// </summary>
internal static class Trigonometry
{
    private const double SignBit = -0.0;

    /// <summary>Within 3e-16 of the true values, for any angle below 1e15 degrees.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (T Sin, T Cos) SinCosDegrees<T>(T degrees)
        where T : struct, ILanes<T>
    {
        // Adding 1.5 × 2^52 rounds to a whole number and leaves that number in the lowest bits.
        const double Rounder = 6_755_399_441_055_744;
        var quarterTurns = T.MultiplyAdd(degrees, 1 / 90.0, Rounder);
        var r = T.MultiplyAdd(quarterTurns - Rounder, -90, degrees);

        T u = r * r, u2 = u * u;
        var sin = r * T.MultiplyAdd(
            Quintic(u, u2, -8.860961557012953e-07, 1.3496016231611543e-11, -9.788384855392072e-17, 4.141266538492003e-22, -1.1467564823560734e-27, 2.2164560059574632e-33),
            u,
            0.017453292519943295);
        var cos = T.MultiplyAdd(
            T.MultiplyAdd(
                Quintic(u, u2, 3.86632385156299e-09, -3.9258319857408015e-14, 2.1354943029153012e-19, -7.227874204324564e-25, 1.667912805508616e-30, -2.766732424324131e-36),
                u,
                -0.0001523087098933543),
            u,
            1);

        // An odd number of quarter turns swaps the two; a half turn negates both.
        T odd = T.ShiftBitsLeft(quarterTurns, 63), half = T.ShiftBitsLeft(quarterTurns, 62) & SignBit;
        var swap = T.LessThan(odd | 1, 0) & (sin ^ cos);
        return (sin ^ swap ^ half, cos ^ swap ^ half ^ odd);
    }

    /// <summary>In (−180, 180], within 4e-14 degrees. Zeros of either sign count as positive, so the origin gives 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Atan2Degrees<T>(T y, T x)
        where T : struct, ILanes<T>
    {
        const double TanOfSixteenthTurn = 0.41421356237309503;
        T absX = T.Abs(x), absY = T.Abs(y);
        var steep = T.LessThan(absX, absY);
        var swap = steep & (absX ^ absY);
        T rise = absY ^ swap, run = absX ^ swap;

        // Past 22.5°, measure from the diagonal: atan t = 45° + atan((t − 1) / (t + 1)).
        var nearDiagonal = T.LessThan(run * TanOfSixteenthTurn, rise);
        var t = (rise - (nearDiagonal & run)) / (run + (nearDiagonal & rise) + 1e-300);

        T u = t * t, u2 = u * u;
        var series = T.MultiplyAdd(
            Quintic(u, u2, 4.407217332840082, -3.8175901801999004, 3.3500144976369586, -2.8849012017922164, 2.1752490202341077, -1.0201741124245647),
            u2 * u2 * u2,
            Quintic(u, u2, 57.29577951308232, -19.098593171027318, 11.459155902582598, -8.185111355308138, 6.366197513863566, -5.208700191483161));
        var angle = T.MultiplyAdd(series, t, nearDiagonal & 45);

        angle = (steep & 90) + (angle ^ (steep & SignBit));
        var behind = T.LessThan(x, 0);
        angle = (behind & 180) + (angle ^ (behind & SignBit));
        return angle ^ (T.LessThan(y, 0) & SignBit);
    }

    /// <summary>The same direction in [−180, 180]. Exact.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T WrapDegrees<T>(T degrees)
        where T : struct, ILanes<T> => T.MultiplyAdd(T.Round(degrees * (1 / 360.0)), -360, degrees);

    /// <summary>c0 + c1 u + … + c5 u⁵, by pairs so that the multiplications do not all wait for each other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Quintic<T>(T u, T u2, double c0, double c1, double c2, double c3, double c4, double c5)
        where T : struct, ILanes<T> =>
        T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(u, c5, c4), u2, T.MultiplyAdd(u, c3, c2)), u2, T.MultiplyAdd(u, c1, c0));
}
