using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using GrpcFrames.Geodesy.Space;

namespace GrpcFrames.Geodesy.Plans;

/// <summary>The shifts that published parameters give between two frames, against which a grid's values are checked.</summary>
/// <param name="parameters">The routes between the frames that need no grid and no epoch.</param>
internal sealed class PublishedShifts(RouteStage parameters)
{
    // A true grid lies within a few times the parameters' accuracy. Holes and wrong files lie a whole datum shift away.
    private const double ToleranceInAccuracies = 10;
    private const double MinToleranceMetres = 30;

    // Across a cell, a datum shift changes by a few metres at most.
    private const int CellsPerDegree = 4;

    [ThreadStatic]
    private static Workspace? _workspace;

    // The shift at the middle of each cell that points have met, in rows from the south. Two threads may both fill one.
    private readonly Shift?[]?[] _cells = new Shift[(180 * CellsPerDegree) + 1][];

    /// <summary>Whether a shift, in degrees, is far from the one that the parameters give at a place.</summary>
    public bool Contradict(double latitude, double longitude, double north, double east)
    {
        // Nearly every shift agrees with that of its cell, which saves working out the one at the place itself.
        var (row, column) = CellOf(latitude, longitude);
        var cell = _cells[row]?[column] ?? FillCell(row, column);
        var shift = Vector128.Create(north, east);
        return cell.IsFarFrom(shift) && At(latitude, longitude).IsFarFrom(shift);
    }

    /// <summary>
    /// How many points in a row have moved as their cells say. It is the quick part of <see cref="Contradict"/>, and
    /// stops at a point that needs the rest.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public int CountConfirmed(
        ReadOnlySpan<double> latitudes,
        ReadOnlySpan<double> longitudes,
        ReadOnlySpan<double> shiftedLatitudes,
        ReadOnlySpan<double> shiftedLongitudes)
    {
        var cells = _cells;
        for (var i = 0; i < latitudes.Length; i++)
        {
            var (row, column) = CellOf(latitudes[i], longitudes[i]);
            var cellsOfRow = (uint)row < (uint)cells.Length ? cells[row] : null;
            var cell = cellsOfRow is not null && (uint)column < (uint)cellsOfRow.Length ? cellsOfRow[column] : null;
            var shift = Vector128.Create(shiftedLatitudes[i] - latitudes[i], shiftedLongitudes[i] - longitudes[i]);
            if (cell is null || cell.IsFarFrom(shift))
            {
                return i;
            }
        }

        return latitudes.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int Row, int Column) CellOf(double latitude, double longitude) => (
        double.ConvertToIntegerNative<int>((latitude + 90) * CellsPerDegree),
        double.ConvertToIntegerNative<int>((longitude + 180) * CellsPerDegree));

    private Shift FillCell(int row, int column)
    {
        var shift = At(((row + 0.5) / CellsPerDegree) - 90, ((column + 0.5) / CellsPerDegree) - 180);
        _cells[row] ??= new Shift[(360 * CellsPerDegree) + 1];
        _cells[row]![column] = shift;
        return shift;
    }

    private Shift At(double latitude, double longitude)
    {
        // The thread's usual workspace holds the points that are being checked.
        var work = _workspace ??= new(Workspace.OfThisThread.Points.Width);
        var tile = work.Points;
        tile.Count = 1;
        tile.A[0] = latitude;
        tile.B[0] = longitude;
        tile.C[0] = 0;
        tile.Epochs[0] = double.NaN;
        work.Outcomes.Share(PackedOutcome.Initial);
        parameters.Apply(work, RouteEnds.Geodetic, extent: null);
        if (work.Outcomes[0] is not { IsOk: true, Choice: { IsAbroad: false, Route: var rank } })
        {
            return Shift.Unknown;
        }

        var accuracy = parameters.Chooser.Routes[rank].Route.AccuracyMetres!.Value;
        var tolerance = Math.Max(MinToleranceMetres, ToleranceInAccuracies * accuracy) / Ellipsoid.MeanMetresPerDegree;
        var east = Math.IEEERemainder(tile.B[0] - longitude, 360);
        return new(
            Vector128.Create(tile.A[0] - latitude, east), Vector128.Create(tolerance, tolerance / double.CosPi(latitude / 180)));
    }

    /// <summary>In degrees of latitude and of longitude.</summary>
    private sealed record Shift(Vector128<double> NorthAndEast, Vector128<double> Tolerances)
    {
        /// <summary>Where the country has no parameters, nothing contradicts its grid.</summary>
        public static Shift Unknown { get; } = new(Vector128<double>.Zero, Vector128.Create(double.PositiveInfinity));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool IsFarFrom(Vector128<double> shift) => Vector128.GreaterThanAny(Vector128.Abs(shift - NorthAndEast), Tolerances);
    }
}
