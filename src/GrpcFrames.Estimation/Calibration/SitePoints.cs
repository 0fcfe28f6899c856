using GrpcFrames.Estimation.Stations;
using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Plans;
using GrpcFrames.Geodesy.Projections;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Space;
using GrpcFrames.Geodesy.Systems;

namespace GrpcFrames.Estimation.Calibration;

/// <summary>Pairs control points with GNSS positions, and takes those onto a projection and above a geoid.</summary>
internal sealed class SitePoints
{
    // EPSG's codes for the transverse Mercator and its parameters.
    private const int TransverseMercator = 9807;
    private const int OriginLatitude = 8801, OriginLongitude = 8802, OriginScale = 8805;
    private const int FalseEasting = 8806, FalseNorthing = 8807;

    // No ground is higher or deeper.
    private const double MaxHeightMetres = 12_000;

    private readonly StationSet _gnss;
    private readonly List<(ControlPoint Control, Station Station)> _pairs;

    /// <exception cref="RefusalException">
    /// No point has a partner, one has two, or the projection or geoid does not serve it.
    /// </exception>
    public SitePoints(StationSet gnss, SiteControl control, SiteSettings settings, Transformer transformer)
    {
        _gnss = gnss;
        _pairs = Pair(gnss, control);
        var places = _pairs.ConvertAll(pair => PlaceOf(pair.Station));
        var years = _pairs.Select(pair => gnss.EpochOf(pair.Station)?.Year).ToList();
        EpochYear = years.Average();

        var frame = transformer.Catalogue.GetFrame(gnss.Frame);
        var given = settings.Projection?.ProjectionDefinition ?? MadeAtSite(places, settings.IsAtGroundLevel);
        Projection =
            new(given.MethodCode, given.Parameters, control.UnitMetres, control.Axes.IsWesting, control.Axes.IsSouthing);
        var projected = SiteSystems.Project(new CoordinateSystem("", frame, Form: null).ProjectedBy(given), places);
        if (projected.Exists(point => !double.IsFinite(point.Magnitude)))
        {
            throw Reason.InvalidRequest.Because(
                "The projection is not defined at every point. Check it, and the GNSS positions.");
        }

        var heights = places.ConvertAll(place => place.HeightMetres);
        if (settings.Geoid.Length > 0)
        {
            (HeightModel, heights) = AboveGeoid(settings.Geoid, places, transformer);
        }

        Points = [.. _pairs.Select((pair, i) =>
        {
            var local = pair.Station.Covariance?.Through(places[i].ToEastNorthUp());
            return new SitePoint(pair.Control, places[i], projected[i], pair.Station.HasHeight ? heights[i] : null)
            {
                PositionVariance = SumOfStated(pair.Control.PositionVariance, (local?.XX + local?.YY) / 2),
                HeightVariance = SumOfStated(pair.Control.HeightVariance, local?.ZZ),
            };
        })];
        GnssOnly = [.. gnss.Stations.Select(station => station.Label).Except(_pairs.Select(pair => pair.Station.Label))];
        ControlOnly = [.. control.Points.Except(_pairs.Select(pair => pair.Control)).Select(point => point.Id)];
    }

    public IReadOnlyList<SitePoint> Points { get; }

    public SiteProjection Projection { get; }

    /// <summary>The id of the model that served, or empty.</summary>
    public string HeightModel { get; } = "";

    /// <summary>The mean of the positions' epochs.</summary>
    public double? EpochYear { get; }

    public IReadOnlyList<string> GnssOnly { get; }

    public IReadOnlyList<string> ControlOnly { get; }

    private static double? SumOfStated(double? first, double? second) =>
        (first ?? 0) + (second ?? 0) is > 0 and var sum ? sum : null;

    private static List<(ControlPoint, Station)> Pair(StationSet gnss, SiteControl control)
    {
        var byName = gnss.Stations
            .SelectMany(station => station.Identifiers, (station, name) => (Station: station, Name: name))
            .ToLookup(entry => entry.Name, entry => entry.Station, StringComparer.OrdinalIgnoreCase);
        if (control.Points.FirstOrDefault(point => byName[point.Id].Count() > 1) is { } repeated)
        {
            throw Reason.InvalidRequest.Because(
                $"{UserText.Quote(gnss.Id)} has several positions for {UserText.Quote(repeated.Id)}. Keep one, or their mean.");
        }

        List<(ControlPoint, Station)> pairs =
            [.. control.Points.SelectMany(point => byName[point.Id], (point, station) => (point, station))];
        return pairs.Count > 0 ? pairs : throw StationReasons.NoCommonStations.Because(
            $"No id in {UserText.Quote(control.Name)} names a point of {UserText.Quote(gnss.Id)}.");
    }

    private GeodeticPosition PlaceOf(Station station)
    {
        var place = _gnss.Ellipsoid.ToGeodetic(station.Position);
        return Math.Abs(place.HeightMetres) < MaxHeightMetres ? place : throw Reason.InvalidRequest.Because(
            $"{station.Mention} of {UserText.Quote(_gnss.Id)} is not on the ground. The GNSS positions come first, "
            + "as lat,lon,h or geocentric x,y,z, and the grid second.");
    }

    /// <summary>The centroid is taken in space, so that the poles and 180° are like anywhere else.</summary>
    private ProjectionDefinition MadeAtSite(List<GeodeticPosition> places, bool isAtGroundLevel)
    {
        var ellipsoid = _gnss.Ellipsoid;
        var sum = places.Aggregate(default(Vector3d), (total, place) =>
            total + ellipsoid.ToGeocentric(place with { HeightMetres = 0 }));
        var centre = ellipsoid.ToGeodetic(sum / places.Count);
        var meanHeight = places.Where((_, i) => _pairs[i].Station.HasHeight).Average(place => (double?)place.HeightMetres);
        if (isAtGroundLevel && meanHeight is null)
        {
            throw Reason.InvalidRequest.Because("A projection at ground level needs GNSS heights, and there are none.");
        }

        // The semi-major axis is within 0.7% of any radius of curvature: 1 ppm of scale for each 1,000 m of height.
        var scale = isAtGroundLevel ? 1 + (meanHeight!.Value / ellipsoid.SemiMajorAxisMetres) : 1;
        return new(TransverseMercator, new Dictionary<int, double>
        {
            [OriginLatitude] = Math.Round(centre.LatitudeDegrees, 9),
            [OriginLongitude] = Math.Round(centre.LongitudeDegrees, 9),
            [OriginScale] = Math.Round(scale, 9),
            [FalseEasting] = 0,
            [FalseNorthing] = 0,
        });
    }

    /// <summary>
    /// One model serves all the points and is saved by its id, so that a grid fetched later changes nothing.
    /// </summary>
    private (string Model, List<double> Heights) AboveGeoid(
        string geoid, List<GeodeticPosition> places, Transformer transformer)
    {
        // Refuses with the files that are missing.
        var models = transformer.Resolve(new(_gnss.Frame, SiteSystems.BaseOf(_gnss.Frame, geoid))).Target.Vertical!.Models;
        var cause = "";
        foreach (var model in models)
        {
            try
            {
                var plan = transformer.Resolve(new(_gnss.Frame, SiteSystems.BaseOf(_gnss.Frame, model.Id)));
                var results = places.ConvertAll(place =>
                    plan.Apply(
                        Point.Geodetic(place.LatitudeDegrees, place.LongitudeDegrees, place.HeightMetres, EpochYear)));
                if (results.Select(result => result.Outcome)
                    .FirstOrDefault(outcome => outcome.Status != PointStatus.Ok) is not { } failed)
                {
                    return (model.Id, results.ConvertAll(result => result.Point.C!.Value));
                }

                cause = failed.Message;
            }
            catch (RefusalException)
            {
                // This model's file is not at hand, and the next one's may be.
            }
        }

        throw Reason.InvalidRequest.Because(
            $"No model of {UserText.Quote(geoid)} serves every point of the site. {cause}");
    }
}
