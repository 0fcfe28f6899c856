using GrpcFrames.Geodesy.Accuracy;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Systems;
using GrpcFrames.Geodesy.Units;

namespace GrpcFrames.Geodesy.Plans;

/// <summary>Unpacks a plan's outcomes, and puts them into words. The codes are part of the contract; the sentences are not.</summary>
internal sealed class OutcomeWording(
    CoordinateSystem source, CoordinateSystem target, PlannedRoute[] routes, HeightPlan? heights, EpochStage? epochs,
    SiteEnds sites)
{
    private readonly EpochWording _epochs = new(source.Frame, target.Frame, routes, epochs);

    public string EpochNeeded =>
        (epochs is null ? $"The route from {source.Frame.Id} to {target.Frame.Id} depends on time. " : "Points move from an epoch. ")
        + "Give the epoch at which the coordinates hold, as a decimal year or a date.";

    public Outcome Of(PackedOutcome packed)
    {
        if (!packed.IsOk)
        {
            return new() { Status = packed.Status, Message = sites.FailureOf(packed) ?? Failure(packed) };
        }

        var route = routes[packed.Choice.Route];
        var trips = SideTrips(packed);
        var caveats = route.CaveatsOf(packed.Choice.Caveats);
        IEnumerable<Note> notes =
        [
            .. source.Notes,
            .. target.Notes,
            .. route.Notes,
            .. caveats.Select(NoteOn),
            .. GridNotes(packed.Choice),
            .. _epochs.Notes(route.Route, packed.Motion),
            .. TimeNotes(packed.Choice),
            .. HeightNotes(packed, trips),
            .. PlaceNotes(packed),
            .. sites.NotesOn(packed),
        ];
        var accuracy = AccuracyOf(route, packed.Choice, caveats, trips) + packed.Motion.ErrorMetres + sites.AccuracyMetres(packed);
        if (MissesSiteLevels(packed))
        {
            accuracy = null;
        }

        return new()
        {
            Status = packed.Status,
            Route = route,
            HeightRoutes = trips.ConvertAll(trip => trip.Planned),
            AccuracyMetres = accuracy is { } metres ? Math.Round(metres, 9) : null,
            Epoch = _epochs.EpochOf(route.Route),
            MovedBy = _epochs.MovedBy(route.Route, packed.Motion),
            Notes = [.. notes.Distinct()],
            Zone = packed.Zone.ToString(),
        };
    }

    /// <summary>Null if the route or a side trip states none.</summary>
    private static double? AccuracyOf(PlannedRoute route, RouteChoice choice, List<PlaceCaveat> caveats, List<SideTrip> trips)
    {
        if (route.Route.AccuracyMetres is not { } metres)
        {
            return null;
        }

        // The drift is independent of the errors that the publisher knew.
        if (choice.DriftDecimetres > 0)
        {
            metres = Math.Ceiling(Math.Round(double.Hypot(10 * metres, choice.DriftDecimetres), 6)) / 10;
        }

        var total = RaisedBy(caveats, metres);
        foreach (var trip in trips.Where(trip => !HasSameSteps(trip.Planned, route)))
        {
            total += RaisedBy(trip.Caveats, trip.Planned.Route.AccuracyMetres);
        }

        return total is { } sum ? Math.Round(sum, 9) : null;
    }

    private static double? RaisedBy(List<PlaceCaveat> caveats, double? accuracy) =>
        accuracy is { } metres ? caveats.Select(caveat => caveat.AccuracyMetres).Append(metres).Max() : null;

    private static Note NoteOn(PlaceCaveat caveat) => new("CAVEAT", caveat.Text);

    private static bool HasSameSteps(PlannedRoute a, PlannedRoute b) =>
        a.Route.Legs.Select(leg => leg.Transformation.Id).ToHashSet().SetEquals(b.Route.Legs.Select(leg => leg.Transformation.Id));

    private static string Metres(double? accuracy) => accuracy is { } metres ? $"{metres} m" : "accuracy not stated";

    private static Note HorizontalSetsNote(PlannedRoute route) => new(
        "HEIGHT_UNRELIABLE",
        $"The height is no good: by {string.Join(" and ", route.HorizontalSets)}, it contradicts the other sets for the datum by far "
        + "more than the accuracy, which holds for latitude and longitude only.");

    /// <summary>A trip that is made to one geoid and back from the other cancels.</summary>
    private List<SideTrip> SideTrips(PackedOutcome packed)
    {
        var fromSource = TripOf(packed.SourceHeights);
        var toTarget = TripOf(packed.TargetHeights);
        if (fromSource?.Planned.Route.Id == toTarget?.Planned.Route.Id)
        {
            return [];
        }

        return [.. new[] { fromSource, toTarget }.OfType<SideTrip>().Where(trip => trip.Planned.Route.Legs.Count > 0)];
    }

    private SideTrip? TripOf(HeightChoice choice) =>
        heights?.TripOf(choice) is { } trip ? new(trip, trip.CaveatsOf(choice.Caveats)) : null;

    private string MissingFiles(RouteChoice choice) => string.Join(" and ", routes[choice.MissingGridRoute].MissingGrids);

    private string HowToGet(RouteChoice choice) => GridAdvice.For(routes[choice.MissingGridRoute].Grids, source, target);

    private string OffGrid(RouteChoice choice) =>
        $"The point is off {routes[choice.OffGridRoute].GridNames}, in a hole of it, or where it contradicts the published parameters";

    private IEnumerable<Note> GridNotes(RouteChoice choice)
    {
        if (choice.MissingGridRoute >= 0)
        {
            var better = routes[choice.MissingGridRoute].Route.AccuracyMetres;
            if (better is null || better != routes[choice.Route].Route.AccuracyMetres)
            {
                yield return new("GRID_MISSING", $"A better route ({Metres(better)}) needs {MissingFiles(choice)}. {HowToGet(choice)}");
            }
        }

        if (choice.OffGridRoute >= 0)
        {
            yield return new("OFF_GRID", $"{OffGrid(choice)}.");
        }
    }

    private IEnumerable<Note> TimeNotes(RouteChoice choice)
    {
        var route = routes[choice.Route];
        var pointsEpoch = epochs is null ? "the point's epoch" : "the target epoch";
        if (choice.Notes.HasFlag(NoteFlags.EpochWouldHelp))
        {
            yield return new("EPOCH_WOULD_HELP", "An epoch would allow a more accurate route.");
        }

        if (choice.Notes.HasFlag(NoteFlags.OutsidePeriod))
        {
            yield return new("OUTSIDE_PERIOD", $"The pinned route is meant only for epochs {route.Route.Period}.");
        }

        if (choice.DriftDecimetres > 0)
        {
            var motion = $"up to {choice.DriftDecimetres / 10.0} m of plate motion";
            var until = choice.Notes.HasFlag(NoteFlags.Undated) ? $"{PlateDrift.UndatedYear}" : pointsEpoch;
            var span = route.Drift!.LinkYears is [var year, ..] ? $"about {year:0} and {until}" : "the epochs of its links";
            yield return new("PLATE_MOTION", $"The route leaves out {motion} between {span}. The accuracy includes that.");
        }

        // Points that are moved in time have left the source at another epoch than the route sees.
        if (choice.Notes.HasFlag(NoteFlags.SourceEpochDiffers) && epochs is null)
        {
            yield return new(
                "FRAME_EPOCH",
                $"The coordinates are taken to hold at the point's epoch. Those published in {source.Frame.Id} are for "
                + $"{source.Frame.AnchorEpoch}: give that epoch with them.");
        }

        if (choice.Notes.HasFlag(NoteFlags.TargetEpochDiffers))
        {
            yield return new(
                "FRAME_EPOCH",
                $"The answer holds at {pointsEpoch}. "
                + $"Coordinates published in {target.Frame.Id} are for {target.Frame.AnchorEpoch}, "
                + "and differ by the ground's motion in between: up to 5 cm a year at the edge of a plate.");
        }
    }

    private IEnumerable<Note> HeightNotes(PackedOutcome packed, List<SideTrip> trips)
    {
        foreach (var (which, choice) in new[] { ("Source", packed.SourceHeights), ("Target", packed.TargetHeights) })
        {
            if (choice.Option >= 0)
            {
                var model = heights!.Options[choice.Option].Model;
                yield return new("HEIGHT_MODEL", $"{which} heights are by {model.Id}: {model.Name} ({Metres(model.AccuracyMetres)}).");
            }
        }

        foreach (var (trip, caveats) in trips)
        {
            var legs = trip.Route.Legs;
            yield return new(
                "HEIGHT_ROUTE",
                $"Heights go between {legs[0].From.Id} and the model's frame, {legs[^1].To.Id}, by {trip.Route.Id} "
                + $"({Metres(trip.Route.AccuracyMetres)}). The accuracy includes that.");
            foreach (var note in trip.Notes.Where(note => note.Code == "CAVEAT").Concat(caveats.Select(NoteOn)))
            {
                yield return note;
            }

            if (trip.HorizontalSets.Count > 0)
            {
                yield return HorizontalSetsNote(trip);
            }
        }

        if (packed.Notes.HasFlag(NoteFlags.HeightAssumed))
        {
            yield return new("HEIGHT_ASSUMED", "No height was given: the point is put on the ellipsoid.");
        }

        var route = routes[packed.Choice.Route];
        if (packed.Notes.HasFlag(NoteFlags.HeightByRoute) && route.LeavesHeight)
        {
            yield return new(
                "HEIGHT_UNCHANGED", "The route has a step that shifts only latitude and longitude: it leaves the height as it was.");
        }

        if (MissesSiteLevels(packed))
        {
            yield return new(
                "HEIGHT_UNCALIBRATED",
                $"The levels of {target.Name} need heights on the ellipsoid of {target.Frame.Id}, "
                + "which the route does not give. The height may be tens of metres out.");
        }

        if (packed.Notes.HasFlag(NoteFlags.HeightByRoute) && route.HorizontalSets.Count > 0)
        {
            yield return HorizontalSetsNote(route);
        }
    }

    private IEnumerable<Note> PlaceNotes(PackedOutcome packed)
    {
        var route = routes[packed.Choice.Route].Route;
        var flags = packed.Notes | packed.Choice.Notes;
        if (flags.HasFlag(NoteFlags.MayBeSwapped))
        {
            yield return new(
                "AXES_MAY_BE_SWAPPED",
                "Latitude and longitude may be swapped: only the other way round is the point in the systems' area.");
        }

        if (flags.HasFlag(NoteFlags.OutsideArea))
        {
            yield return new("OUTSIDE_AREA", $"The point is outside the route's area: {route.Area.Name}.");
        }

        if (flags.HasFlag(NoteFlags.OutsideCountry))
        {
            var narrowest = route.Legs.Where(leg => !leg.Area.Homeland.IsEverywhere).MinBy(leg => leg.Area.Size)!;
            yield return new(
                "OUTSIDE_COUNTRY", $"No route for the point's own country or coast serves it. This one is for {narrowest.Area.Name}.");
        }

        if (flags.HasFlag(NoteFlags.OutsideSourceZone))
        {
            yield return new("OUTSIDE_ZONE", $"The point is outside the zone of {source.Name}.");
        }

        if (flags.HasFlag(NoteFlags.OutsideTargetZone))
        {
            yield return new("OUTSIDE_ZONE", $"The point is outside the zone of {target.Name}.");
        }

        if (flags.HasFlag(NoteFlags.FarOutsideZone))
        {
            yield return new(
                "FAR_OUTSIDE_ZONE",
                $"The point is over {SystemStage.FarDegrees} degrees outside its projection's zone. "
                + "Check the system, and the signs, unit and order of the coordinates.");
        }

        if (flags.HasFlag(NoteFlags.CovarianceUnknown))
        {
            yield return new("COVARIANCE_UNKNOWN", "Neither the point nor the route has a covariance: the zeros mean unknown.");
        }
    }

    private string Failure(PackedOutcome packed)
    {
        var noRoute = $"No route from {source.Frame.Id} to {target.Frame.Id}";
        return packed.Status switch
        {
            PointStatus.InvalidCoordinate =>
                "A coordinate is not a finite number, or the point is nowhere near the Earth. Lengths are in metres.",
            PointStatus.InvalidLatitude => "The latitude is beyond 90 degrees. Are latitude and longitude swapped?",
            PointStatus.InvalidLongitude => "The longitude is beyond 360 degrees.",
            PointStatus.InvalidHeight => $"The height is not between {PointChecks.Heights.Min} and {PointChecks.Heights.Max} metres.",
            PointStatus.InvalidEpoch => $"The epoch is not a decimal year between {Epoch.EarliestYear} and {Epoch.LatestYear}.",
            PointStatus.InvalidVelocity => "The velocity is not finite.",
            PointStatus.InvalidCovariance => "The covariance is not finite and positive semi-definite.",
            PointStatus.NoMotion => _epochs.Failure(packed.Motion),
            PointStatus.EpochRequired => EpochNeeded,
            PointStatus.OutsideArea =>
                $"{noRoute} covers the point. Check the order of its coordinates, or allow points outside the area.",
            PointStatus.OutsidePeriod => $"{noRoute} holds at the point's epoch. Pin one to use it regardless.",
            PointStatus.OutsideGrid when packed.Choice.OffGridRoute >= 0 => $"{OffGrid(packed.Choice)}, and no other route serves.",
            PointStatus.OutsideGrid => "The point is off the height model's grid or in a hole of it.",
            PointStatus.GridUnavailable => $"The route needs {MissingFiles(packed.Choice)}. {HowToGet(packed.Choice)}",
            PointStatus.OutsideProjection =>
                "The projection is not defined at the point. Check the zone, the unit and the order of the coordinates.",
            _ => throw new InvalidOperationException($"A plan never gives the status {packed.Status}."),
        };
    }

    /// <summary>Its plate motion is not counted: that is horizontal, and a geoid slopes by less than 1 mm a metre.</summary>
    private sealed record SideTrip(PlannedRoute Planned, List<PlaceCaveat> Caveats);

    /// <summary>Whether a height on another ellipsoid has been taken to a site's levels as if it were on the site's.</summary>
    private bool MissesSiteLevels(PackedOutcome packed) => target.Site?.Heights is not null
        && packed.Notes.HasFlag(NoteFlags.HeightByRoute) && routes[packed.Choice.Route].LeavesHeight;
}
