using GrpcFrames.Estimation.Motion;
using GrpcFrames.Estimation.Pairing;
using GrpcFrames.Estimation.Reductions;
using GrpcFrames.Estimation.Stations;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Units;

namespace GrpcFrames.Estimation.Combining;

/// <summary>
/// The stations of several sets, gathered by the point that they describe and brought to one monument and tide system.
/// </summary>
internal sealed class Network
{
    private readonly StationReducer[] _reducers;

    /// <exception cref="RefusalException">A set lacks an epoch or heights, or a local tie names no station.</exception>
    public Network(IReadOnlyList<StationSet> inputs, CombinationSettings settings, CancellationToken cancellation)
    {
        Settings = settings;
        Inputs = inputs.Count;
        Sets = settings.Reference is { } reference ? [.. inputs, reference] : inputs;
        Datum = settings.Reference is null ? settings.HeldSet : inputs.Count;
        _reducers = [.. Sets.Select(set => new StationReducer(set, settings.SkippedCorrections))];
        LeftOut = [.. Sets.Select(_ => new List<ReducedStation>())];
        Epoch = settings.Epoch ?? DatumFirst
            .Select(set => set.Epoch ?? set.Stations[0].Epoch)
            .FirstOrDefault(epoch => epoch is not null);
        Notes.AddRange(Sets.SelectMany(set => set.Notes).Distinct());
        TideSystem = CommonTideSystem();
        CheckSets();

        // Markers with eccentricities come first, so that the instruments of every epoch find the marker under them.
        List<CombinedPoint> points = [];
        var gatheringOrder = Enumerable.Range(0, Inputs)
            .OrderByDescending(set => Sets[set].Stations.Any(station => station.Eccentricities.Count > 0))
            .ThenByDescending(set => set == Datum);
        foreach (var set in gatheringOrder)
        {
            cancellation.ThrowIfCancellationRequested();
            Gather(set, points);
        }

        if (HasReference)
        {
            Gather(Datum, points);
        }

        points.ForEach(ReduceToOneMonument);
        Sites = LocalTies.Join(points.FindAll(point => point.Solutions.Count > 0), settings.LocalTies);
        NoteEarthquakes();
        Sites.ForEach(site => SiteMotion.Settle(site, this));
        Sites.RemoveAll(site => site.Points.Count == 0);
        Notes.AddRange(NearEpochs.Notes(UnmovedYears));
    }

    public CombinationSettings Settings { get; }

    /// <summary>The inputs, then any reference.</summary>
    public IReadOnlyList<StationSet> Sets { get; }

    /// <summary>How many of the sets are inputs.</summary>
    public int Inputs { get; }

    /// <summary>The index of the held set, or of the reference.</summary>
    public int Datum { get; }

    /// <summary>Whether minimum constraints to a reference give the datum, rather than a held input.</summary>
    public bool HasReference => IsReference(Datum);

    /// <summary>The sets in the order in which they are asked for an epoch, a tide system or a plate model.</summary>
    public IEnumerable<StationSet> DatumFirst => Sets.Prepend(Sets[Datum]);

    public Epoch? Epoch { get; }

    public TideSystem TideSystem { get; }

    public List<Site> Sites { get; }

    public IEnumerable<CombinedPoint> Points => Sites.SelectMany(site => site.Points);

    /// <summary>For each set, the stations that cannot be used.</summary>
    public List<ReducedStation>[] LeftOut { get; }

    public List<Note> Notes { get; } = [];

    /// <summary>The longest time between positions of one site that are compared as they stand.</summary>
    public double UnmovedYears { get; set; }

    public bool IsReference(int set) => set == Inputs;

    public bool Applies(Correction correction) => !Settings.SkippedCorrections.Contains(correction);

    public StationReducer ReducerOf(StationSolution solution) => _reducers[solution.Set];

    public string Quote(int set) => UserText.Quote(Sets[set].Id);

    /// <summary>Moves the solutions that have been left out from their point to their sets' lists.</summary>
    public void RemoveLeftOut(CombinedPoint point)
    {
        foreach (var solution in point.SolutionsAndReference.Where(solution => solution.Reduced.LeftOut is not null).ToList())
        {
            LeftOut[solution.Set].Add(solution.Reduced);
            point.Solutions.Remove(solution);
            if (point.Reference == solution)
            {
                point.Reference = null;
            }
        }
    }

    private static Station Merge(Station known, Station other) => known with
    {
        Id = known.Id.Length > 0 ? known.Id : other.Id,
        Cdp = known.Cdp.Length > 0 ? known.Cdp : other.Cdp,
        Name = known.Name.Length > 0 ? known.Name : other.Name,
        Domes = known.Domes.Length > 0 ? known.Domes : other.Domes,
        Technique = known.Technique != Technique.Unknown ? known.Technique : other.Technique,
    };

    private void CheckSets()
    {
        foreach (var (k, set) in Sets.Index())
        {
            if (set.Stations.FirstOrDefault(station => !station.HasHeight) is { } flat)
            {
                throw StationReasons.InvalidStation.Because(
                    $"{flat.Mention} of the set {Quote(k)} has no height, which a combination needs.");
            }

            if (Epoch is not null
                && Applies(Correction.Epoch)
                && set.Stations.Any(station => set.EpochOf(station) is null))
            {
                Notes.Add(SetPairer.AssumeEpoch(set, Sets));
            }
        }

        if (Epoch is null && Sets.Any(set => set.Stations.Any(station => station.Velocity is not null)))
        {
            throw Reason.EpochRequired.Because(
                "The stations have velocities, and no set says when its positions hold. Give their epochs.");
        }
    }

    private void NoteEarthquakes()
    {
        if (Epoch is { } epoch && Applies(Correction.Epoch))
        {
            Notes.AddRange(Sites.SelectMany(site => site.Solutions)
                .SelectMany(solution => EarthquakeCaveats.OnMoving(solution.Station, epoch, Sets[solution.Set].Ellipsoid))
                .Distinct());
        }
    }

    private TideSystem CommonTideSystem()
    {
        if (!Applies(Correction.Tide))
        {
            return Sets[Datum].TideSystem;
        }

        var known = DatumFirst.Select(set => set.TideSystem).Where(system => system != TideSystem.Unknown).ToList();
        if (known.Contains(TideSystem.MeanTide)
            && Sets.FirstOrDefault(set => set.TideSystem == TideSystem.Unknown) is { } silent)
        {
            Notes.Add(
                new(
                    "TIDE_SYSTEM_ASSUMED",
                    $"The set {UserText.Quote(silent.Id)} does not name its tide system, "
                    + "so it had no tide correction (up to 12 cm)."));
        }

        return known.FirstOrDefault();
    }

    /// <summary>Adds each station of a set to the point that it matches, or else to a new point.</summary>
    private void Gather(int set, List<CombinedPoint> points)
    {
        var stations = Solutions.At(Sets[set], Epoch);
        var identities = points.ConvertAll(point => point.Identity);
        var (matches, _) = StationMatcher.Match([.. stations.Select(reduced => reduced.Station)], identities, Epoch);
        foreach (var (reduced, match) in stations.Zip(matches))
        {
            // Having no partner only makes a station a new point. Having several leaves it out.
            var ambiguity = match.LeftOut?.Reason == LeftOutReason.Ambiguous ? match.LeftOut : null;
            if ((reduced.LeftOut ?? ambiguity) is { } cause)
            {
                LeftOut[set].Add(reduced with { LeftOut = cause });
                continue;
            }

            if (match.Partner is null)
            {
                points.Add(new(reduced.Station));
            }

            var point = match.Partner is { } partner ? points[partner] : points[^1];
            Attach(point, new(set, _reducers[set].ToTideSystem(reduced, TideSystem)));
        }
    }

    private void Attach(CombinedPoint point, StationSolution solution)
    {
        if (IsReference(solution.Set))
        {
            point.Reference = solution;
            return;
        }

        point.Solutions.Add(solution);
        var known = point.Identity;
        var other = solution.Station;

        // An instrument's DOMES number must not pass to the marker under it.
        point.Identity = (known.Monument, other.Monument) switch
        {
            (Monument.Instrument, Monument.Marker) => Merge(other, known with { Domes = "" }),
            (Monument.Marker, Monument.Instrument) => Merge(known, other with { Domes = "" }),
            _ => Merge(known, other),
        };
    }

    private void ReduceToMarker(StationSolution instrument, StationSolution marker)
    {
        var raised = ReducerOf(marker).ToInstrument(marker.Reduced, instrument.Station.ObservedEpoch ?? Epoch);
        if (raised.LeftOut is { } cause)
        {
            instrument.Reduced = instrument.Reduced.LeaveOut(
                cause.Reason,
                $"It is an instrument over {UserText.Quote(marker.Station.Label)} of {Quote(marker.Set)}. "
                + $"{cause.Message}");
            return;
        }

        var offset = marker.Station.Position - raised.Station.Position;
        if (offset != default)
        {
            var basis = $"to the marker, {raised.Corrections[^1].Basis}";
            instrument.Reduced = ReducerOf(instrument).Shift(instrument.Reduced, Correction.Eccentricity, offset, basis);
        }
    }

    /// <summary>Instruments come and go, so where the sets have both, the point is the marker.</summary>
    private void ReduceToOneMonument(CombinedPoint point)
    {
        var markers = point.SolutionsAndReference.Where(solution => solution.Station.Monument == Monument.Marker)
            .ToList();
        if (markers.MaxBy(solution => solution.Station.Eccentricities.Count) is not { } marker)
        {
            return;
        }

        if (point.Identity.Monument == Monument.Instrument)
        {
            // Only the reference has the marker, and it must not rename the point.
            marker.Reduced = ReducerOf(marker).ToInstrument(marker.Reduced, point.Identity.ObservedEpoch ?? Epoch);
        }
        else
        {
            var instruments = point.SolutionsAndReference.Where(other => other.Station.Monument == Monument.Instrument);
            foreach (var instrument in instruments)
            {
                ReduceToMarker(instrument, marker);
            }
        }

        RemoveLeftOut(point);
    }
}
