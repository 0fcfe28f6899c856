using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Systems;

namespace GrpcFrames.Geodesy.Plans;

/// <summary>Marks a point that is well outside its systems' areas, and would be inside with latitude and longitude swapped.</summary>
internal sealed class SwapCheck
{
    // The width of a UTM zone. Work often runs into the next zone, and where latitude and longitude are much alike,
    // as at Alexandria, a swap would bring such a point back inside by chance.
    private const double MarginDegrees = 6;

    private readonly Area[] _areas;
    private readonly Area[] _surroundings;

    public SwapCheck(CoordinateSystem source, CoordinateSystem target)
    {
        _areas = Array.FindAll([source.Frame.Area, target.Frame.Area, target.Zone], area => !area.IsWorld);
        _surroundings = Array.ConvertAll(_areas, area => area.Widened(MarginDegrees));
    }

    /// <param name="extent">Of the points, if it is known.</param>
    public void Apply(Workspace work, in Extent? extent)
    {
        if (_areas.Length == 0 || (extent is { } known && RulesOut(known)))
        {
            return;
        }

        var tile = work.Points;
        for (var i = 0; i < tile.Count; i++)
        {
            if (AllHold(_areas, tile.B[i], tile.A[i]) && !AllHold(_surroundings, tile.A[i], tile.B[i]))
            {
                ref var outcome = ref work.Outcomes.Each()[i];
                outcome = outcome.With(NoteFlags.MayBeSwapped);
            }
        }
    }

    private bool RulesOut(in Extent extent)
    {
        var areAllInside = true;
        foreach (var area in _areas)
        {
            if (!area.Touches(latitudes: extent.Longitudes, longitudes: extent.Latitudes))
            {
                return true;
            }

            areAllInside &= area.Covers(extent.Latitudes, extent.Longitudes);
        }

        return areAllInside;
    }

    private static bool AllHold(Area[] areas, double latitude, double longitude)
    {
        foreach (var area in areas)
        {
            if (!area.Holds(latitude, longitude))
            {
                return false;
            }
        }

        return true;
    }
}
