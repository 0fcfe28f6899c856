using GrpcFrames.Estimation.Motion;
using GrpcFrames.Estimation.Stations;
using GrpcFrames.Geodesy.Space;
using GrpcFrames.Geodesy.Units;
using GrpcFrames.Server.Calls;
using GrpcFrames.Server.Catalogue;

namespace GrpcFrames.Server.Stations;

/// <summary>Station sets as messages. <see cref="StationMessages"/> goes the other way.</summary>
internal static class StationMapping
{
    // A micrometre on the ground.
    private const int DegreeDecimals = 11;

    public static V1.StationSet ToMessage(this StationSet set)
    {
        var message = new V1.StationSet
        {
            Id = set.Id,
            Frame = set.Frame,
            Ellipsoid = set.Ellipsoid.ToMessage(),
            TideSystem = (V1.TideSystem)set.TideSystem,
            PlateModel = set.PlateModel?.Id ?? "",
            Citation = set.Citation,
            Stations = { set.Stations.Select(station => station.ToMessage(set.Ellipsoid)) },
            ConstraintCode = (V1.ConstraintCode)set.ConstraintCode,
            AprioriMatrix = set.AprioriMatrix?.ToMessage(),
        };
        if (set.FullCovariance is { } full)
        {
            message.FullCovariance.Capacity = full.LowerTriangle.Length;
            foreach (var value in full.LowerTriangle)
            {
                message.FullCovariance.Add(value);
            }
        }

        return message.With(set.Epoch?.Year, (m, year) => m.EpochYear = year);
    }

    public static V1.StationSetSummary ToSummary(this StationSet set) => new V1.StationSetSummary
    {
        Id = set.Id,
        Frame = set.Frame,
        TideSystem = (V1.TideSystem)set.TideSystem,
        PlateModel = set.PlateModel?.Id ?? "",
        Citation = set.Citation,
        PointCount = set.Stations.DistinctBy(station => station.PointKey).Count(),
        SolutionCount = set.Stations.Count,
    }.With(set.Epoch?.Year, (m, year) => m.EpochYear = year);

    public static V1.LocalOffset ToLocalOffset(this Vector3d offset) => new()
    {
        EastM = offset.X,
        NorthM = offset.Y,
        UpM = offset.Z,
    };

    public static double[] ToRows(this Matrix3 matrix) => [.. Enumerable.Range(0, 9).Select(k => matrix[k / 3, k % 3])];

    private static V1.Station ToMessage(this Station station, Ellipsoid ellipsoid)
    {
        var message = new V1.Station
        {
            Id = station.Id,
            Domes = station.Domes,
            Cdp = station.Cdp,
            Name = station.Name,
            PointCode = station.PointCode,
            Solution = station.Solution,
            Technique = (V1.Technique)station.Technique,
            Monument = (V1.Monument)station.Monument,
            Geocentric = station.Position.ToPosition(),
            Covariance = station.Covariance is { } covariance ? ToPositionCovariance(covariance) : null,
            Velocity = station.Velocity is { } v ? new() { XMPerYr = v.X, YMPerYr = v.Y, ZMPerYr = v.Z } : null,
            VelocityCovariance = station.VelocityCovariance is { } ofVelocity ? ToVelocityCovariance(ofVelocity) : null,
            Plate = station.Plate,
            Validity = station.Validity.ToMessage(),
            Observed = station.Observed.ToMessage(),
        };
        foreach (var eccentricity in station.Eccentricities)
        {
            message.Eccentricities.Add(ToMessage(eccentricity));
        }

        foreach (var constraint in station.Constraints)
        {
            message.Constraints.Add(ConstraintMapping.ToMessage(constraint));
        }

        if (station.PositionVelocityCovariance != default)
        {
            message.PositionVelocityCovarianceM2PerYr.AddRange(station.PositionVelocityCovariance.ToRows());
        }

        if (station.PostSeismic is { } model)
        {
            message.PostSeismic = new() { Terms = { model.Terms.Select(ToMessage) }, Covariance = { model.Covariance } };
        }

        if (!station.HasHeight)
        {
            // Rounded, so that the message gives the same message again.
            var place = ellipsoid.ToGeodetic(station.Position);
            message.Geodetic = new()
            {
                LatitudeDeg = Math.Round(place.LatitudeDegrees, DegreeDecimals),
                LongitudeDeg = Math.Round(place.LongitudeDegrees, DegreeDecimals),
            };
        }

        return message
            .With(station.Epoch?.Year, (m, year) => m.EpochYear = year)
            .With(station.Weight, (m, weight) => m.Weight = weight);
    }

    private static V1.GeocentricCovariance ToPositionCovariance(Covariance3 c) =>
        new() { XxM2 = c.XX, XyM2 = c.XY, XzM2 = c.XZ, YyM2 = c.YY, YzM2 = c.YZ, ZzM2 = c.ZZ };

    private static V1.VelocityCovariance ToVelocityCovariance(Covariance3 c) => new()
    {
        XxM2PerYr2 = c.XX,
        XyM2PerYr2 = c.XY,
        XzM2PerYr2 = c.XZ,
        YyM2PerYr2 = c.YY,
        YzM2PerYr2 = c.YZ,
        ZzM2PerYr2 = c.ZZ,
    };

    /// <summary>Null if it has no bounds.</summary>
    private static V1.Period? ToMessage(this Period period)
    {
        if (period == default)
        {
            return null;
        }

        return new V1.Period()
            .With(period.From?.Year, (m, year) => m.FromYear = year)
            .With(period.Until?.Year, (m, year) => m.UntilYear = year);
    }

    private static V1.Eccentricity ToMessage(Eccentricity eccentricity) => eccentricity.IsGeocentric
        ? new() { Validity = eccentricity.Validity.ToMessage(), Geocentric = eccentricity.Offset.ToPosition() }
        : new() { Validity = eccentricity.Validity.ToMessage(), Local = eccentricity.Offset.ToLocalOffset() };

    // The contract's enums keep 0 for "unspecified", which these two of ours do not have.
    private static V1.PostSeismicTerm ToMessage(PostSeismicTerm term) => new()
    {
        EarthquakeYear = term.Earthquake.Year,
        Axis = (V1.LocalAxis)(term.Axis + 1),
        Relaxation = (V1.Relaxation)(term.Relaxation + 1),
        AmplitudeM = term.AmplitudeMetres,
        RelaxationTimeYr = term.RelaxationYears,
    };
}
