using System.Runtime.CompilerServices;
using Google.Protobuf.Collections;
using GrpcFrames.Estimation.Motion;
using GrpcFrames.Estimation.Stations;
using GrpcFrames.Formats.Tables;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Space;
using GrpcFrames.Geodesy.Tectonics;
using GrpcFrames.Geodesy.Units;
using GrpcFrames.Server.Calls;
using GrpcFrames.Server.Catalogue;

namespace GrpcFrames.Server.Stations;

/// <summary>
/// Reads station sets from their messages. What a sound set is, <see cref="StationSetRules"/> checks afterwards.
/// </summary>
internal static class StationMessages
{
    public static SetDefaults ToDomain(this V1.StationSetDefaults? message, Geodesy.Catalogue.FrameCatalogue catalogue)
    {
        message ??= new();
        return new(catalogue)
        {
            Frame = message.Frame,
            Ellipsoid = message.Ellipsoid?.ToDomain(),
            Epoch = EpochIf(message.HasEpochYear, message.EpochYear),
            TideSystem = Known<TideSystem>((int)message.TideSystem),
            PlateModel = ModelNamed(message.PlateModel),
        };
    }

    public static ReadingOptions ToDomain(this V1.ReadingOptions message) => new()
    {
        Columns = message.Columns,
        FallbackColumns = message.FallbackColumns,
        Encoding = message.Encoding,
        Angles = Known<AngleForm>((int)message.AngleForm),
        Sheet = message.Sheet,
    };

    /// <exception cref="RefusalException">A field is missing or out of range, or a limit is passed.</exception>
    public static StationSet ToDomain(this SetMessage set, SetDefaults defaults, StationLimits limits)
    {
        var message = set.Description;
        limits.CheckStations(set.Count);
        var own = message.Ellipsoid?.ToDomain();
        var withOwn = defaults with { Ellipsoid = own ?? defaults.Ellipsoid };

        // Only a station given by latitude and longitude needs one, so only such a station is refused for lack of it.
        var ellipsoid = new Lazy<Ellipsoid>(() => withOwn.EllipsoidFor(message.Frame));
        var stations = new List<Station>(set.Count);
        var isGeodetic = true;
        foreach (var station in set.Stations)
        {
            stations.Add(Read(station, stations.Count, ellipsoid));
            isGeodetic &= station.Geodetic is not null;
        }

        var full = FullCovarianceOf(message, set.Count, limits);
        return new()
        {
            Id = message.Id,
            Frame = message.Frame,
            Ellipsoid = own ?? defaults.Ellipsoid ?? Ellipsoid.Grs80,
            IsGeodetic = isGeodetic,
            Epoch = EpochIf(message.HasEpochYear, message.EpochYear),
            TideSystem = Known<TideSystem>((int)message.TideSystem),
            PlateModel = ModelNamed(message.PlateModel),
            Citation = message.Citation,
            Stations = full is null ? stations : [.. stations.Select(full.Describe)],
            FullCovariance = full,
            ConstraintCode = Known<ConstraintCode>((int)message.ConstraintCode),
            AprioriMatrix = message.AprioriMatrix?.ToDomain(),
        };
    }

    public static Covariance3 ToDomain(this V1.GeocentricCovariance c) =>
        new(c.XxM2, c.XyM2, c.XzM2, c.YyM2, c.YzM2, c.ZzM2);

    /// <summary>At height 0 if it has none.</summary>
    public static Vector3d ToGeocentric(this V1.GeodeticPosition place, Ellipsoid ellipsoid)
    {
        var isOnEarth = Math.Abs(place.LatitudeDeg) <= 90 && Math.Abs(place.LongitudeDeg) <= 360;
        if (!isOnEarth)
        {
            throw Reason.InvalidRequest.Because(
                "Its latitude must lie within 90 degrees and its longitude within 360. Are they swapped?");
        }

        return ellipsoid.ToGeocentric(new(place.LatitudeDeg, place.LongitudeDeg, place.HeightM));
    }

    /// <summary>An optional field as an epoch.</summary>
    public static Epoch? EpochIf(bool isPresent, double year) => isPresent ? Epoch.FromYear(year) : null;

    /// <summary>An enum's number as the value that has the same meaning here.</summary>
    /// <exception cref="RefusalException">There is none.</exception>
    public static T Known<T>(int number)
        where T : struct, Enum
    {
        var value = Unsafe.BitCast<int, T>(number);
        if (!Enum.IsDefined(value))
        {
            throw Reason.InvalidRequest.Because(
                $"A field of type {typeof(T).Name} is unspecified, or has a value that this server does not know.");
        }

        return value;
    }

    private static PlateModel? ModelNamed(string id) => id.Length > 0 ? PlateModel.Named(id) : null;

    private static FullCovariance? FullCovarianceOf(V1.StationSet message, int stations, StationLimits limits)
    {
        var length = message.FullCovariance.Count;
        if (length == 0)
        {
            return null;
        }

        limits.CheckFullCovariance(stations, length);
        var withoutVelocities = FullCovariance.LengthFor(stations, hasVelocities: false);
        var withVelocities = FullCovariance.LengthFor(stations, hasVelocities: true);
        if (length != withoutVelocities && length != withVelocities)
        {
            throw Reason.InvalidRequest.Because(
                $"The full covariance has {length} values. The lower triangle for {stations} stations "
                + $"has {withoutVelocities}, or {withVelocities} with velocities.");
        }

        return new(stations, length == withVelocities, [.. message.FullCovariance]);
    }

    private static Station Read(V1.Station message, int index, Lazy<Ellipsoid> ellipsoid)
    {
        try
        {
            return new()
            {
                Id = message.Id,
                Domes = message.Domes,
                Cdp = message.Cdp,
                Name = message.Name,
                PointCode = message.PointCode,
                Solution = message.Solution,
                Technique = Known<Technique>((int)message.Technique),
                Monument = Known<Monument>((int)message.Monument),
                Position = PositionOf(message, ellipsoid),
                HasHeight = message.Geodetic?.HasHeightM ?? true,
                Epoch = EpochIf(message.HasEpochYear, message.EpochYear),
                Covariance = message.Covariance?.ToDomain(),
                Velocity = message.Velocity is { } v ? new(v.XMPerYr, v.YMPerYr, v.ZMPerYr) : null,
                VelocityCovariance = message.VelocityCovariance is { } c
                    ? new(c.XxM2PerYr2, c.XyM2PerYr2, c.XzM2PerYr2, c.YyM2PerYr2, c.YzM2PerYr2, c.ZzM2PerYr2)
                    : null,
                PositionVelocityCovariance = CrossCovarianceOf(message.PositionVelocityCovarianceM2PerYr),
                Plate = message.Plate,
                Validity = PeriodOf(message.Validity),
                Observed = PeriodOf(message.Observed),
                Eccentricities = message.Eccentricities.Count == 0 ? [] : [.. message.Eccentricities.Select(Read)],
                PostSeismic = message.PostSeismic is { } model
                    ? new([.. model.Terms.Select(Read)], [.. model.Covariance])
                    : null,
                Weight = message.HasWeight ? message.Weight : null,
                Constraints = message.Constraints.Count == 0 ? [] : [.. message.Constraints.Select(ConstraintMapping.ToDomain)],
            };
        }
        catch (RefusalException fault) when (fault.Reason == Reason.InvalidRequest)
        {
            var named = new Station { Id = message.Id, Domes = message.Domes, Cdp = message.Cdp, Name = message.Name, Position = default };
            var which = named.Label.Length > 0 ? named.Mention : $"Station {index + 1} of the set";
            throw StationReasons.InvalidStation.Because($"{which}: {fault.Message}");
        }
    }

    private static Matrix3 CrossCovarianceOf(RepeatedField<double> rows) => rows switch
    {
        [] => default,
        [var xx, var xy, var xz, var yx, var yy, var yz, var zx, var zy, var zz] =>
            new(new(xx, xy, xz), new(yx, yy, yz), new(zx, zy, zz)),
        _ => throw Reason.InvalidRequest.Because(
            "The covariance of its position with its velocity takes 9 values, or none."),
    };

    private static Vector3d PositionOf(V1.Station message, Lazy<Ellipsoid> ellipsoid) => message switch
    {
        { Geocentric: { } position } => position.ToVector(),
        { Geodetic: { } place } => place.ToGeocentric(ellipsoid.Value),
        _ => throw Reason.InvalidRequest.Because("It has no position."),
    };

    private static Period PeriodOf(V1.Period? period) => period is null
        ? default
        : new(EpochIf(period.HasFromYear, period.FromYear), EpochIf(period.HasUntilYear, period.UntilYear));

    private static Eccentricity Read(V1.Eccentricity message) => message switch
    {
        { Local: { } local } => new(PeriodOf(message.Validity), new(local.EastM, local.NorthM, local.UpM)),
        { Geocentric: { } offset } => new(PeriodOf(message.Validity), offset.ToVector(), IsGeocentric: true),
        _ => throw Reason.InvalidRequest.Because("An eccentricity has no offset."),
    };

    // The contract's enums keep 0 for "unspecified", which these two of ours do not have.
    private static PostSeismicTerm Read(V1.PostSeismicTerm term) => new(
        Epoch.FromYear(term.EarthquakeYear),
        Known<LocalAxis>((int)term.Axis - 1),
        Known<Relaxation>((int)term.Relaxation - 1),
        term.AmplitudeM,
        term.RelaxationTimeYr);
}
