using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Projections;
using GrpcFrames.Geodesy.Steps;
using GrpcFrames.Geodesy.Systems;
using GrpcFrames.Geodesy.Units;

namespace GrpcFrames.Geodesy.Plans;

/// <summary>Between a coordinate system's own terms and latitude and longitude from Greenwich, in which routes work.</summary>
internal sealed class SystemStage(CoordinateSystem system, SiteStage? site)
{
    /// <summary>Zones are stretched on purpose, but not so far: all of Norway in UTM zone 33 takes 13 degrees.</summary>
    public const double FarDegrees = 15;

    private static readonly Interval Wrapped = new(-180, 180);

    private readonly Area _surroundings = system.Zone.Widened(FarDegrees);
    private readonly GeodeticOffsetStep _toGreenwich = new(default, system.Frame.PrimeMeridian);
    private readonly GeodeticOffsetStep _fromGreenwich = new(default, system.Frame.PrimeMeridian, inverse: true);
    private readonly bool _hasOwnMeridian = system.Frame.PrimeMeridian != default;

    /// <returns>The extent, if it still holds.</returns>
    public Extent? Enter(Workspace work, Extent? extent)
    {
        if (system.Projection is null && !_hasOwnMeridian && extent?.Longitudes.IsWithin(Wrapped) == true)
        {
            return extent;
        }

        site?.FromGrid(work);
        system.Projection?.Inverse.Apply(work.Points);
        _toGreenwich.Apply(work.Points);
        work.Outcomes.FailUnserved(PointStatus.OutsideProjection);
        NoteZone(work, NoteFlags.OutsideSourceZone);
        return null;
    }

    /// <param name="output">Receives the projection factors, if it has room for them.</param>
    public void Leave(Workspace work, in OutputColumns output)
    {
        var tile = work.Points;
        NoteZone(work, NoteFlags.OutsideTargetZone);
        if (_hasOwnMeridian)
        {
            _fromGreenwich.Apply(tile);
        }

        if (system.Projection is not { } projection)
        {
            return;
        }

        if (system.HasAutomaticZone)
        {
            ChooseZones(work);
        }

        if (!output.ScaleFactors.IsEmpty)
        {
            MeasureFactors(projection, work, output);
        }

        projection.Forward.Apply(tile);
        if (system.HasAutomaticZone)
        {
            AddFalseNorthings(work);
        }

        site?.ToGrid(work, output);
        work.Outcomes.FailUnserved(PointStatus.OutsideProjection);
    }

    private static void AddFalseNorthings(Workspace work)
    {
        var northings = work.Points.B;
        for (var i = 0; i < northings.Length; i++)
        {
            northings[i] += work.Outcomes[i].Zone.FalseNorthingMetres;
        }
    }

    /// <summary>Counts each longitude from its own zone's meridian, so that one projection serves all zones.</summary>
    private static void ChooseZones(Workspace work)
    {
        Span<double> latitudes = work.Points.A, longitudes = work.Points.B;
        var outcomes = work.Outcomes.Each();
        for (var i = 0; i < outcomes.Length; i++)
        {
            if (outcomes[i].IsOk)
            {
                var zone = UtmZone.At(latitudes[i], longitudes[i]);
                outcomes[i] = outcomes[i] with { Zone = zone };
                longitudes[i] -= zone.MeridianDegrees;
            }
        }
    }

    /// <summary>A point too near the map's edge to have its factors fails.</summary>
    private void MeasureFactors(Projection projection, Workspace work, in OutputColumns output)
    {
        var factors = new ProjectionFactors(projection, system.Frame.Ellipsoid, work.Places, work.Spare);
        factors.AlongMeridians(work.Points, output.ScaleFactors, output.ConvergencesDegrees);
        factors.AlongParallels(work.Points, output.ScaleFactors, output.ParallelScaleFactors);
        for (var i = 0; i < output.ScaleFactors.Length; i++)
        {
            if (!double.IsFinite(output.ScaleFactors[i] + output.ParallelScaleFactors[i]))
            {
                work.Outcomes.Fail(i, PointStatus.OutsideProjection);
            }
        }
    }

    private void NoteZone(Workspace work, NoteFlags outside)
    {
        var tile = work.Points;
        if (system.Zone.IsWorld || site is not null)
        {
            return;
        }

        var latitudes = TileExtent.Of(tile, tile.A);
        var longitudes = TileExtent.Of(tile, tile.B);
        NoteOutside(system.Zone, work, latitudes, longitudes, outside);
        NoteOutside(_surroundings, work, latitudes, longitudes, NoteFlags.FarOutsideZone);
    }

    private static void NoteOutside(Area area, Workspace work, Interval latitudes, Interval longitudes, NoteFlags outside)
    {
        if (area.Covers(latitudes, longitudes))
        {
            return;
        }

        if (work.Outcomes.IsShared && !area.Touches(latitudes, longitudes))
        {
            work.Outcomes.Share(work.Outcomes.Shared.With(outside));
            return;
        }

        var tile = work.Points;
        var outcomes = work.Outcomes.Each();
        for (var i = 0; i < outcomes.Length; i++)
        {
            if (!area.Holds(tile.A[i], tile.B[i]))
            {
                outcomes[i] = outcomes[i].With(outside);
            }
        }
    }
}
