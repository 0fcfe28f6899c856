using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Methods;
using GrpcFrames.Geodesy.Steps;

namespace GrpcFrames.Geodesy.Plans;

/// <summary>
/// Takes each point of a tile along its best route. A tile whose points agree runs whole; any other is sorted by route.
/// </summary>
internal sealed class RouteStage(Frame source, RouteChooser chooser)
{
    private readonly ToGeodeticStep _toPlaces = new(source.Ellipsoid);

    public RouteChooser Chooser => chooser;

    /// <summary>Longitudes are from Greenwich, within ±180°, at both ends.</summary>
    /// <param name="extent">Of geodetic points that are all valid and all with or all without an epoch, if it is known.</param>
    public void Apply(Workspace work, RouteEnds ends, Extent? extent)
    {
        var places = ends.From == StepDomain.Geocentric ? PlacesOf(work) : work.Points;
        var isDone = work.Outcomes.IsShared && (extent ?? Extent.Of(places)) is { } whole && TryWhole(work, whole, ends);
        if (!isDone)
        {
            ApplyToEach(work, places, ends);
        }

        work.Outcomes.FailUnserved(PointStatus.InvalidCoordinate);
    }

    /// <summary>The route that serves a point on the ellipsoid. The point is sent along it, since a grid may have a hole.</summary>
    public PlannedRoute? RouteAt(double latitude, double longitude, double? year)
    {
        var work = Workspace.OfThisThread;
        var point = work.Points;
        point.Count = 1;
        point.A[0] = latitude;
        point.B[0] = longitude;
        point.C[0] = 0;
        point.Epochs[0] = year ?? double.NaN;
        work.Outcomes.Share(PackedOutcome.Initial);
        Apply(work, RouteEnds.Geodetic, extent: null);
        var outcome = work.Outcomes[0];
        return outcome.IsOk ? chooser.Routes[outcome.Choice.Route] : null;
    }

    private Tile PlacesOf(Workspace work)
    {
        var places = work.Places;
        places.CopyFrom(work.Points);
        _toPlaces.Apply(places);

        // A user's frame may be a local Cartesian one, in which a point near the origin has no place on the Earth and needs none.
        var areAllOnEarth = TileExtent.IsFinite(places) && TileExtent.Of(places, places.C).IsWithin(PointChecks.Heights);
        if (source.IsBuiltIn && !areAllOnEarth)
        {
            for (var i = 0; i < places.Count; i++)
            {
                if (!PointChecks.Heights.Holds(places.C[i]))
                {
                    work.Outcomes.Fail(i, PointStatus.InvalidCoordinate);
                }
            }
        }

        return places;
    }

    private bool TryWhole(Workspace work, in Extent extent, RouteEnds ends)
    {
        if (chooser.Choose(extent, work.Outcomes.Shared) is not { IsOk: true } outcome)
        {
            return false;
        }

        var route = chooser.Routes[outcome.Choice.Route];
        if (route.HasGrids)
        {
            work.Spare.CopyFrom(work.Points);
        }

        route.Apply(work.Points, ends);
        if (route.HasGrids && !TileExtent.IsFinite(work.Points))
        {
            work.Points.CopyFrom(work.Spare);
            return false;
        }

        work.Outcomes.Share(outcome);
        return true;
    }

    private void ApplyToEach(Workspace work, Tile places, RouteEnds ends)
    {
        var outcomes = work.Outcomes.Each();
        Span<int> waiting = stackalloc int[outcomes.Length];
        var count = 0;
        for (var i = 0; i < outcomes.Length; i++)
        {
            if (outcomes[i].IsOk && Choose(work, places, i))
            {
                waiting[count++] = i;
            }
        }

        while (count > 0)
        {
            count = ApplyFirstRoute(work, places, ends, waiting[..count]);
        }
    }

    /// <summary>Serves the waiting points that share the first one's route. Those that its grid fails choose again.</summary>
    /// <returns>How many still wait, at the start of the list.</returns>
    private int ApplyFirstRoute(Workspace work, Tile places, RouteEnds ends, Span<int> waiting)
    {
        var outcomes = work.Outcomes.Each();
        var rank = outcomes[waiting[0]].Choice.Route;
        var group = work.Spare;
        Span<int> members = stackalloc int[waiting.Length];
        int size = 0, left = 0;
        foreach (var point in waiting)
        {
            if (outcomes[point].Choice.Route == rank)
            {
                group.CopyPoint(size, work.Points, point);
                members[size++] = point;
            }
            else
            {
                waiting[left++] = point;
            }
        }

        var route = chooser.Routes[rank];
        group.Count = size;
        route.Apply(group, ends);
        for (var member = 0; member < size; member++)
        {
            var point = members[member];
            if (!route.HasGrids || group.IsFinite(member))
            {
                work.Points.CopyPoint(point, group, member);
            }
            else if (Choose(work, places, point))
            {
                waiting[left++] = point;
            }
        }

        return left;
    }

    /// <returns>Whether the point has a route.</returns>
    private bool Choose(Workspace work, Tile places, int point)
    {
        ref var outcome = ref work.Outcomes.Each()[point];
        outcome = chooser.Choose(Extent.Of(places, point), outcome)!.Value;
        if (!outcome.IsOk)
        {
            work.Outcomes.Fail(point, outcome.Status);
        }

        return outcome.IsOk;
    }
}
