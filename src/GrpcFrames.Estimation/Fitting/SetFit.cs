using GrpcFrames.Estimation.LeastSquares;
using GrpcFrames.Estimation.Pairing;
using GrpcFrames.Estimation.Reductions;
using GrpcFrames.Estimation.Stations;
using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Methods;
using GrpcFrames.Geodesy.Plans;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Space;

namespace GrpcFrames.Estimation.Fitting;

/// <summary>How to compare two sets.</summary>
public sealed record SetFitSettings
{
    /// <summary>What RTK achieves.</summary>
    public const double DefaultToleranceMetres = 0.02;

    public PairingOptions Pairing { get; init; } = new();

    public HelmertModel Model { get; init; } = new();

    /// <summary>If null, covariance if every station states its uncertainty, and otherwise equal.</summary>
    public Weighting? Weighting { get; init; }

    public OutlierPolicy Outliers { get; init; } = new(reject: false);

    /// <summary>The report marks horizontal residuals over this.</summary>
    public double ToleranceMetres { get; init; } = DefaultToleranceMetres;
}

/// <summary>The transformation from one station set to another.</summary>
/// <param name="Paired">Its pairs are in the order of the fit's stations.</param>
public sealed record SetFit(StationSet Source, StationSet Target, PairedSets Paired, HelmertFit Fit)
{
    public double ToleranceMetres { get; init; } = SetFitSettings.DefaultToleranceMetres;

    /// <summary>Pairs the stations, makes them comparable, and fits.</summary>
    /// <exception cref="RefusalException">
    /// The sets cannot be compared, or cannot carry the model or the weighting.
    /// </exception>
    public static SetFit Of(
        StationSet source, StationSet target, SetFitSettings settings, CancellationToken cancellation = default)
    {
        if (!(settings.ToleranceMetres > 0))
        {
            throw Reason.InvalidRequest.Because("A tolerance must be a positive number of metres, such as 0.02.");
        }

        var isPlane = PlaneFits.AreCalledFor(source, target, settings.Model);
        var paired = SetPairer.Pair(source, target, settings.Pairing);
        var kept = Enumerable.Range(0, paired.Pairs.Count).ToArray();
        if (settings.Model.HasRates && paired.Pairs.Any(HasVelocities))
        {
            kept = Array.FindAll(kept, index => HasVelocities(paired.Pairs[index]));
            paired = WithVelocitiesOnly(paired);
        }

        List<Note> notes = [.. source.Notes.Union(target.Notes), .. paired.Notes];
        var stations = paired.Pairs.Select(pair => pair.Source.Station).Concat(paired.Pairs.Select(pair => pair.Target.Station));
        var stated = stations.Select(s => s.Covariance)
            .Concat(settings.Model.HasRates ? stations.Select(s => s.VelocityCovariance) : []);
        var inSpace = paired.Pairs.Select(pair => ToTie(pair, source, target));
        TiePoint[] ties = [.. isPlane ? inSpace.Select(tie => tie.InPlane()) : inSpace];
        var fit = HelmertFitter.Fit(
            ties,
            new()
            {
                Model = isPlane ? PlaneFits.InPlane(settings.Model) : settings.Model,
                IsPlane = isPlane,
                Weighting = settings.Weighting.OrDefault(stated, notes),
                Outliers = settings.Outliers,
                Epoch = paired.Epoch,
                TargetEllipsoid = target.Ellipsoid,
                WithinSource = Between(paired.SourceCovariance, kept),
                WithinTarget = Between(paired.TargetCovariance, kept),
            },
            cancellation);
        if (isPlane)
        {
            notes.AddRange(PlaneFits.NotesOn([.. ties.Where((_, i) => fit.Stations[i].RejectionOrder is null)], settings.Model));
        }

        return new(source, target, paired, fit with { Notes = [.. fit.Notes, .. notes, .. NoteDrift(paired, fit)] })
        {
            ToleranceMetres = settings.ToleranceMetres,
        };
    }

    /// <summary>
    /// The result as an entry for the catalogue, but for its id. Null for coordinates on a site's own axes.
    /// </summary>
    public Transformation? ToTransformation()
    {
        if (!Fit.IsGeocentric || !Paired.Pairs.All(pair => TiePoint.IsGeocentric(pair.Source.Station.Position)))
        {
            return null;
        }

        var used = Fit.Stations.Where(station => station.RejectionOrder is null).ToList();
        var perComponent = Fit.Positions.Redundancy > 0
            ? Fit.Positions.LeaveOneOutRms ?? Fit.Positions.Rms
            : (double?)null;
        var components = used.Exists(station => !station.HorizontalOnly) ? 3 : 2;
        var rejected = Fit.Stations.Count - used.Count;
        var when = Paired.Epoch is { } epoch ? $" at {epoch}" : "";
        return new(
            "", $"{Source.Id} to {Target.Id}", Source.Frame, Target.Frame, new HelmertMethod(Fit.Estimate.PositionVector))
        {
            AccuracyMetres = perComponent * Math.Sqrt(components),
            Area = NetworkArea.Around(
                used.ConvertAll(station => Target.Ellipsoid.ToGeodetic(station.Location)),
                isRegional: IsOffsetWithinDatum()),
            Citation = $"Fit of {Fit.Settings.Model.Size} parameters from {UserText.Quote(Source.Id)} to "
                + $"{UserText.Quote(Target.Id)}{when}: {used.Count} stations used, {rejected} rejected, "
                + $"{Fit.Settings.Weighting.ToString().ToLowerInvariant()} weights, "
                + $"rms {1000 * Fit.Positions.Rms:0.0} mm.",
            Caveat = string.Join(' ', Fit.Notes.Where(LimitsUse).Select(note => note.Text)),
        };
    }

    /// <summary>Whether +towgs84 can mean this fit: nothing shows that the target differs from WGS 84.</summary>
    public bool MayLeadToWgs84(Transformer transformer)
    {
        // WGS 84's own accuracy is 2 m, and frames that were tied to it have since drifted by about as much.
        const double MaxOffsetMetres = 3;

        // Any year serves to tell metres from hundreds of them.
        const double AnyYear = 2020;
        if (Target.Frame.Length == 0 || !Fit.IsGeocentric)
        {
            return Fit.IsGeocentric;
        }

        try
        {
            var station = Fit.Stations[0].Location;
            var moved = transformer.Resolve(new(Target.Frame, "WGS84")).Apply(Point.Geocentric(station, AnyYear));
            return moved.Outcome.Status == PointStatus.Ok
                ? station.DistanceTo(new(moved.Point.A, moved.Point.B, moved.Point.C ?? 0)) < MaxOffsetMetres
                : HasGlobalEllipsoid();
        }
        catch (RefusalException)
        {
            // The frame is new, or nothing links it to WGS 84.
            return HasGlobalEllipsoid();
        }

        bool HasGlobalEllipsoid() =>
            Math.Abs(Target.Ellipsoid.SemiMajorAxisMetres - Ellipsoid.Grs80.SemiMajorAxisMetres) < 1;
    }

    /// <summary>A small shift alone, as of a base station: no fitted scale or rotation adds error outwards.</summary>
    private bool IsOffsetWithinDatum()
    {
        // A receiver finds its own position within this. Old datums, which are also turned and scaled, lie further off.
        const double MaxOffsetMetres = 10;
        var terms = Fit.Estimate.Parameters;
        return Fit.Settings.Model.FreeTerms.All(TermIndex.IsTranslation)
            && new Vector3d(terms[0].Value, terms[1].Value, terms[2].Value).Length < 1000 * MaxOffsetMetres;
    }

    /// <summary>Whether a note matters to whoever later transforms points with the result.</summary>
    private static bool LimitsUse(Note note) =>
        note.Code is "NO_REDUNDANCY" or "HEIGHTS_MISSING" or "RATES_IGNORED" or EarthquakeCaveats.Code
            or "ANGLES_ASSUMED_DECIMAL" or "HEIGHT_ASSUMED_ELLIPSOIDAL" or "SYSTEM_IN_DOUBT";

    private static bool HasVelocities(StationPair pair) =>
        pair is { Source.Station.Velocity: not null, Target.Station.Velocity: not null };

    private static PairedSets WithVelocitiesOnly(PairedSets paired)
    {
        static ReducedStation LeaveOut(ReducedStation own) => own.Station.Velocity is null
            ? own.LeaveOut(LeftOutReason.NoVelocity, "It has no velocity, which a fit of rates needs.")
            : own.LeaveOut(LeftOutReason.PartnerLeftOut, "Its partner has no velocity, which a fit of rates needs.");

        var lacking = paired.Pairs.Where(pair => !HasVelocities(pair)).ToList();
        return paired with
        {
            Pairs = [.. paired.Pairs.Where(HasVelocities)],
            SourceLeftOut = [.. paired.SourceLeftOut, .. lacking.Select(pair => LeaveOut(pair.Source))],
            TargetLeftOut = [.. paired.TargetLeftOut, .. lacking.Select(pair => LeaveOut(pair.Target))],
        };
    }

    /// <summary>Constant parameters between frames that drift apart are wrong at any other epoch.</summary>
    private static IEnumerable<Note> NoteDrift(PairedSets paired, HelmertFit fit)
    {
        // Two centimetres in a decade.
        const double NoticeableMetresPerYear = 0.002;
        if (fit.Settings.Model.HasRates || !fit.IsGeocentric)
        {
            yield break;
        }

        var drifts = paired.Pairs.Where(HasVelocities)
            .Select(pair => (pair.Target.Station.Velocity - pair.Source.Station.Velocity).GetValueOrDefault().Length)
            .Order()
            .ToList();
        var median = drifts.Count > 0 ? drifts[drifts.Count / 2] : 0;
        if (median > NoticeableMetresPerYear)
        {
            yield return new(
                "RATES_IGNORED",
                $"The sets' velocities differ by about {1000 * median:0} mm/yr, so the fit holds only near its epoch. "
                + "The 14-parameter model follows them.");
        }
    }

    private static TiePoint ToTie(StationPair pair, StationSet source, StationSet target)
    {
        var from = pair.Source.Station;
        var to = pair.Target.Station;
        var tie = new TiePoint(from.Label, TieEnd.Of(from), TieEnd.Of(to));
        return from.HasHeight && to.HasHeight
            ? tie
            : tie.WithoutHeight((source.Ellipsoid, from.HasHeight), (target.Ellipsoid, to.HasHeight));
    }

    /// <param name="rows">For each tie point, its place in the matrix.</param>
    private static Func<int, int, CovarianceBetween>? Between(FullCovariance? matrix, int[] rows)
    {
        if (matrix is null)
        {
            return null;
        }

        return (i, j) => new(
            matrix.Positions(rows[i], rows[j]),
            matrix.PositionVelocity(rows[i], rows[j]),
            matrix.Velocities(rows[i], rows[j]));
    }
}
