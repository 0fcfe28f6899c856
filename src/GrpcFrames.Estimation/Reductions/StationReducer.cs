using GrpcFrames.Estimation.Motion;
using GrpcFrames.Estimation.Stations;
using GrpcFrames.Geodesy.Space;
using GrpcFrames.Geodesy.Units;

namespace GrpcFrames.Estimation.Reductions;

/// <summary>
/// Applies corrections to the stations of one set. Each step returns the station untouched if it is switched off, has
/// nothing to do or gets a station that is already left out.
/// </summary>
public sealed class StationReducer(StationSet set, IReadOnlyCollection<Correction> skipped)
{
    /// <summary>Under two days, in which the fastest plate moves half a millimetre.</summary>
    internal const double SameEpochYears = 0.005;

    // Eccentricities are published to the millimetre, so two that agree this well are one.
    private const double SameEccentricityMetres = 0.002;

    /// <summary>How far from an epoch a station with no known motion may be, and still count as there.</summary>
    internal double MaxUnmovedYears { get; init; } = SameEpochYears;

    /// <summary>Whether any station has a velocity, or a plate and a model for it.</summary>
    public static bool CanMove(StationSet set) =>
        set.Stations.Any(
            station => station.Velocity is not null || (set.PlateModel is not null && station.Plate.Length > 0));

    /// <summary>From a marker to the instrument that stood over it at an epoch.</summary>
    public ReducedStation ToInstrument(ReducedStation marker, Epoch? epoch)
    {
        if (Skips(marker, Correction.Eccentricity))
        {
            return marker;
        }

        var inForce = marker.Station.EccentricitiesAt(epoch).ToList();
        if (inForce.Count == 0)
        {
            return marker.LeaveOut(
                LeftOutReason.NoEccentricity,
                "It is a marker and its partner is an instrument, "
                + $"with no eccentricity in force{(epoch is null ? "" : $" at {epoch}")}.");
        }

        var toLocal = set.ToEastNorthUp(marker.Station);
        var offset = inForce[0].ToGeocentric(toLocal);
        if (inForce.Exists(other => other.ToGeocentric(toLocal).DistanceTo(offset) > SameEccentricityMetres))
        {
            return marker.LeaveOut(
                LeftOutReason.Ambiguous,
                $"{inForce.Count} different eccentricities are in force at once: instruments shared the marker.");
        }

        var instrument = marker with { Station = marker.Station with { Monument = Monument.Instrument } };
        return Shift(instrument, Correction.Eccentricity, offset, $"in force {inForce[0].Validity}");
    }

    /// <summary>Along its own velocity, else the ground's by a model, else its plate's; and then by its post-seismic motion.</summary>
    /// <param name="epoch">If null, each station stays at its own.</param>
    public ReducedStation ToEpoch(ReducedStation reduced, Epoch? epoch)
    {
        if (!Skips(reduced, Correction.Epoch) && epoch - reduced.Station.Epoch is { } years and not 0)
        {
            reduced = reduced.Station.Velocity is { } velocity
                ? AlongVelocity(WarnOfEarthquakes(reduced, epoch!.Value), velocity, years)
                : WithModel(reduced, epoch!.Value) ?? WithPlate(WarnOfEarthquakes(reduced, epoch.Value), years);
            reduced = reduced with { Station = reduced.Station with { Epoch = epoch } };
        }

        return AddPostSeismic(reduced);
    }

    /// <summary>Takes the displacement at the station's epoch into its position, and drops the model.</summary>
    private ReducedStation AddPostSeismic(ReducedStation reduced)
    {
        if (Skips(reduced, Correction.PostSeismic)
            || reduced.Station is not { PostSeismic: { } model, Epoch: { } at } station)
        {
            return reduced;
        }

        var toGeocentric = set.ToEastNorthUp(station).Transposed;
        var (displacement, covariance) = model.At(at);
        station = station with { PostSeismic = null, Covariance = station.Covariance + covariance.Through(toGeocentric) };
        var earthquakes = model.Terms.Select(term => term.Earthquake)
            .Where(earthquake => earthquake < at)
            .Distinct()
            .ToList();
        return earthquakes.Count == 0
            ? reduced with { Station = station }
            : Shift(
                reduced with { Station = station },
                Correction.PostSeismic,
                toGeocentric * displacement,
                $"since {string.Join(" and ", earthquakes)}");
    }

    /// <summary>Does nothing unless both tide systems are known.</summary>
    public ReducedStation ToTideSystem(ReducedStation reduced, TideSystem system)
    {
        var bothAreKnown = system != TideSystem.Unknown && set.TideSystem != TideSystem.Unknown;
        if (Skips(reduced, Correction.Tide) || !bothAreKnown || system == set.TideSystem)
        {
            return reduced;
        }

        var place = set.Ellipsoid.ToGeodetic(reduced.Station.Position);
        var tide = place.ToEastNorthUp().Transposed * PermanentTide.At(place);
        return system == TideSystem.MeanTide
            ? Shift(reduced, Correction.Tide, tide, "permanent tide added")
            : Shift(reduced, Correction.Tide, -tide, "permanent tide removed");
    }

    /// <summary>
    /// The full covariance of these stations as they now stand, in this order. Null if the set has none.
    /// </summary>
    public FullCovariance? CovarianceOf(IEnumerable<ReducedStation> stations) =>
        set.FullCovariance?.After(
            [.. stations.Select(reduced => (reduced.Index, reduced.Years, reduced.Rotation, reduced.Station))]);

    private bool Skips(ReducedStation reduced, Correction correction) =>
        reduced.LeftOut is not null || skipped.Contains(correction);

    private ReducedStation WarnOfEarthquakes(ReducedStation reduced, Epoch epoch) =>
        EarthquakeCaveats.OnMoving(reduced.Station, epoch, set.Ellipsoid)
            .Aggregate(reduced, (station, note) => station.WithNote(note.Code, note.Text));

    private ReducedStation AlongVelocity(ReducedStation reduced, Vector3d velocity, double years)
    {
        var station = reduced.Station;
        if (station is { Covariance: { } position, VelocityCovariance: { } rate })
        {
            var cross = station.PositionVelocityCovariance;
            station = station with
            {
                Covariance = position + Covariance3.FromMatrix(
                    years * (cross + cross.Transposed)) + (years * years * rate),
                PositionVelocityCovariance = cross + (years * rate.ToMatrix()),
            };
        }

        return Shift(
            reduced with { Station = station, Years = reduced.Years + years },
            Correction.Epoch,
            years * velocity,
            $"own velocity over {years:0.0###} yr");
    }

    /// <summary>Null if no model serves the station's frame, place and epochs.</summary>
    private ReducedStation? WithModel(ReducedStation reduced, Epoch epoch)
    {
        var station = reduced.Station;
        var start = station.Epoch!.Value;
        if (set.GroundMotion?.Value.Move(station.Position, start, epoch) is not var (position, account, hasEarthquakes))
        {
            return null;
        }

        reduced = hasEarthquakes ? reduced : WarnOfEarthquakes(reduced, epoch);
        return Shift(reduced, Correction.Epoch, position - station.Position, $"{account}, over {epoch - start:0.0###} yr");
    }

    private ReducedStation WithPlate(ReducedStation reduced, double years)
    {
        var motion = PlateMotion.Of(set, reduced.Station);
        if (motion.Velocity is { } velocity)
        {
            reduced = reduced with { Notes = [.. reduced.Notes, .. motion.Notes] };
            return Shift(reduced, Correction.Epoch, years * velocity, $"{motion.Account} over {years:0.0###} yr");
        }

        return Math.Abs(years) < MaxUnmovedYears
            ? reduced
            : reduced.LeaveOut(
                LeftOutReason.NoMotion,
                $"It cannot be moved from {reduced.Station.Epoch}: it has no velocity, and {motion.Account}.");
    }

    internal ReducedStation Shift(ReducedStation reduced, Correction correction, Vector3d offset, string basis) =>
        reduced with
        {
            Station = reduced.Station with { Position = reduced.Station.Position + offset },
            Corrections = [.. reduced.Corrections, new(correction, set.ToEastNorthUp(reduced.Station) * offset, basis)],
        };
}
