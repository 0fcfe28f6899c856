using GrpcFrames.Estimation.Stations;
using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Plans;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Space;
using GrpcFrames.Geodesy.Units;

namespace GrpcFrames.Estimation.Reductions;

/// <summary>Takes stations to another frame, each at its own epoch, by the plan that any other point would take.</summary>
public sealed class FrameChange
{
    private const string PlateModelFrame = "ITRF2020";

    // ITRF2020's reference epoch. Rates are constant, so an epoch only chooses among an ensemble's realizations.
    private const double DriftYearIfUnknown = 2015;

    private readonly StationSet _set;
    private readonly Plan _plan;

    /// <exception cref="RefusalException">
    /// A frame is unknown, no route links them, or the route needs an epoch that a station lacks.
    /// </exception>
    public FrameChange(StationSet set, string frame, string routeId, bool allowOutsideArea, Transformer transformer)
    {
        if (set.Frame.Length == 0)
        {
            throw StationReasons.FrameRequired.Because(
                $"The set {UserText.Quote(set.Id)} does not say which frame it is in. Name its frame.");
        }

        var settings = new TransformSettings(set.Frame, transformer.Catalogue.GetFrame(frame).Id)
        {
            RouteId = routeId,
            AllowOutsideArea = allowOutsideArea,
        };
        _set = set;
        _plan = transformer.Resolve(settings);
        if (_plan.NeedsEpoch && set.Stations.Any(station => set.EpochOf(station) is null))
        {
            throw _plan.EpochRefusal();
        }
    }

    public Frame Target => _plan.Target.Frame;

    /// <summary>
    /// The value for <see cref="StationSet.FrameDrift"/>. It is zero where no route links the set's frame to the ITRF.
    /// </summary>
    public static Func<Vector3d, Vector3d> DriftOf(StationSet set, Transformer transformer)
    {
        var plan = new Lazy<Plan?>(() => PlanFromItrf(set.Frame, transformer));
        var epoch = set.Epoch ?? set.Stations.Max(station => station.Epoch);
        var year = epoch?.Year ?? DriftYearIfUnknown;
        return position =>
        {
            var atRest = Point.Geocentric(position, year) with { Velocity = default(Vector3d) };
            var result = plan.Value?.Apply(atRest);
            return result is { Outcome.Status: PointStatus.Ok, Point.Velocity: { } drift } ? drift : default;
        };
    }

    /// <summary>The epoch at which the stations' routes all end, if they end at one fixed epoch.</summary>
    public Epoch? FixedEpochOf(IEnumerable<ReducedStation> moved) =>
        _plan.CanChangeEpoch && moved.Select(station => station.Route?.FinalEpoch).Distinct().ToList() is [var only] ? only : null;

    public ReducedStation Apply(ReducedStation reduced)
    {
        if (reduced.LeftOut is not null)
        {
            return reduced;
        }

        var station = reduced.Station;
        var point = Point.Geocentric(station.Position, station.Epoch?.Year) with
        {
            Velocity = station.Velocity ?? default(Vector3d),
            Covariance = station.Covariance?.Through(_set.ToEastNorthUp(station)),
        };
        var (moved, outcome, _, _) = _plan.Apply(point);
        if (outcome.Status != PointStatus.Ok)
        {
            return reduced.LeaveOut(LeftOutReason.NoRoute, outcome.Message);
        }

        var position = new Vector3d(moved.A, moved.B, moved.C!.Value);
        var place = Target.Ellipsoid.ToGeodetic(position);
        var needsRotation = station.VelocityCovariance is not null || _set.FullCovariance is not null;
        var rotation = needsRotation ? JacobianAt(point, moved.Velocity!.Value) : Matrix3.Identity;
        return reduced with
        {
            Route = outcome.Route!.Route,
            AccuracyMetres = outcome.AccuracyMetres,
            Notes = [.. reduced.Notes, .. outcome.Notes],
            Rotation = _set.FullCovariance is null ? Matrix3.Identity : rotation,
            Station = station with
            {
                Epoch = outcome.Epoch ?? station.Epoch,
                Position = station.HasHeight ? position : Target.Ellipsoid.ToGeocentric(place with { HeightMetres = 0 }),
                Covariance = moved.Covariance?.Through(place.ToEastNorthUp().Transposed),
                Velocity = station.Velocity is null ? null : moved.Velocity,
                VelocityCovariance = station.VelocityCovariance?.Through(rotation),
                PositionVelocityCovariance = rotation * station.PositionVelocityCovariance * rotation.Transposed,
            },
        };
    }

    private static Plan? PlanFromItrf(string frame, Transformer transformer)
    {
        if (transformer.Catalogue.FindFrame(frame) is not { } target)
        {
            return null;
        }

        try
        {
            return transformer.Resolve(new(PlateModelFrame, target.Id) { AllowOutsideArea = true });
        }
        catch (RefusalException)
        {
            return null;
        }
    }

    /// <summary>
    /// A plan takes a velocity v to J v plus the frames' drift, so a unit more along each axis shows a column of J.
    /// </summary>
    private Matrix3 JacobianAt(Point point, Vector3d movedVelocity)
    {
        Vector3d Column(Vector3d axis)
        {
            var faster = point with { Velocity = point.Velocity + axis, Covariance = null };
            return _plan.Apply(faster).Point.Velocity!.Value - movedVelocity;
        }

        return Matrix3.FromColumns(Column(Matrix3.Identity.Row0), Column(Matrix3.Identity.Row1), Column(Matrix3.Identity.Row2));
    }
}
