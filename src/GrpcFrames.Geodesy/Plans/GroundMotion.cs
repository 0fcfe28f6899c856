using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Space;
using GrpcFrames.Geodesy.Steps;
using GrpcFrames.Geodesy.Units;

namespace GrpcFrames.Geodesy.Plans;

/// <summary>How the ground moves in one frame: by the first of some movers that serves each place.</summary>
public sealed class GroundMotion
{
    private readonly ToGeodeticStep _toPlaces;

    internal GroundMotion(Frame frame, Mover[] movers)
    {
        _toPlaces = new(frame.Ellipsoid);
        Movers = movers;
    }

    internal Mover[] Movers { get; }

    /// <summary>Where a geocentric position is at another epoch, and words that follow "moved by". Null if nothing serves.</summary>
    public (Vector3d Position, string Account, bool HasEarthquakes)? Move(Vector3d position, Epoch from, Epoch to)
    {
        var work = Workspace.OfThisThread;
        var tile = work.Points;
        tile.Count = 1;
        (tile.A[0], tile.B[0], tile.C[0]) = position;
        tile.Epochs[0] = from.Year;
        Span<MotionChoice> choice = [MotionChoice.None];
        Apply(tile, to.Year, choice, work);
        var mover = choice[0].Mover >= 0 ? Movers[choice[0].Mover] : null;
        return mover is null ? null : (new(tile.A[0], tile.B[0], tile.C[0]), mover.Words, mover.HasEarthquakes);
    }

    /// <summary>Moves the geocentric points that it can, and says by what. The epochs stay as they are.</summary>
    /// <param name="work">Lends its free tiles.</param>
    internal void Apply(Tile points, double targetYear, Span<MotionChoice> choices, Workspace work)
    {
        work.Places.CopyFrom(points);
        _toPlaces.Apply(work.Places);
        for (sbyte number = 0; number < Movers.Length; number++)
        {
            Try(number, points, targetYear, choices, work);
        }
    }

    private void Try(sbyte number, Tile points, double targetYear, Span<MotionChoice> choices, Workspace work)
    {
        var mover = Movers[number];
        Tile places = work.Places, group = work.Spare;
        Span<int> members = stackalloc int[points.Count];
        var size = 0;
        for (var i = 0; i < points.Count; i++)
        {
            if (choices[i].Mover >= 0 || !mover.Area.Holds(places.A[i], places.B[i]))
            {
                continue;
            }

            if (mover.MissingFiles.Count > 0)
            {
                choices[i] = choices[i] with { Missing = number };
                continue;
            }

            group.CopyPoint(size, points, i);
            members[size++] = i;
        }

        if (size == 0)
        {
            return;
        }

        group.Count = size;
        mover.Apply(group, targetYear);
        for (var member = 0; member < size; member++)
        {
            var i = members[member];
            if (group.IsFinite(member))
            {
                var position = new Vector3d(group.A[member], group.B[member], group.C[member]);
                var error = mover.ErrorMetres(position, places.A[i], places.B[i], Math.Abs(targetYear - points.Epochs[i]));
                (points.A[i], points.B[i], points.C[i]) = position;
                choices[i] = choices[i].By(number, error);
            }
        }
    }
}
