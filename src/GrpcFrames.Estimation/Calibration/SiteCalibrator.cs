using GrpcFrames.Estimation.Fitting;
using GrpcFrames.Estimation.Results;
using GrpcFrames.Estimation.Stations;
using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Plans;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Systems;

namespace GrpcFrames.Estimation.Calibration;

/// <summary>
/// Fits a site's grid and levels to GNSS positions. Positions and heights are adjusted apart, so a wrong antenna height
/// costs a point its height alone.
/// </summary>
public static class SiteCalibrator
{
    // The site reaches half as far again from its centre as its farthest control point.
    private const double RadiusToControl = 1.5;

    // Grids of one region are turned against each other by their convergence, which is a few degrees at most.
    private const double MaxLikelyRotationDegrees = 5;

    // A held scale is pointed out if freeing it would move the farthest control point by more than this.
    private const double NoticeableMetres = 0.01;

    /// <exception cref="RefusalException">
    /// The points cannot carry the calibration, or are mirrored or in another unit.
    /// </exception>
    public static SiteFit Calibrate(
        StationSet gnss, SiteControl control, SiteSettings settings, Transformer transformer, CancellationToken cancellation = default)
    {
        Check(gnss, settings, transformer.Catalogue);
        List<Note> notes = [];
        var paired = new SitePoints(gnss, control, settings, transformer);
        var inPlan = paired.Points.Where(point => point.ControlsPosition).ToList();
        var levelled = Levelled(paired.Points, notes);
        var grid = new GridFit(inPlan, settings, IsWeighted(inPlan, point => point.PositionVariance), cancellation);
        var heights = levelled.Count == 0
            ? null
            : new HeightFit(levelled, grid, settings, IsWeighted(levelled, point => point.HeightVariance), cancellation);

        var ofPosition = ById(inPlan, grid.Adjustment);
        var ofHeight = ById(levelled, heights?.Adjustment);
        List<SitePoint> points = [.. paired.Points.Select(point => point with
        {
            Position = ofPosition.GetValueOrDefault(point.Control.Id),
            Height = ofHeight.GetValueOrDefault(point.Control.Id),
        })];
        var reach = points.Where(IsUsed).Max(point => (point.Projected - grid.ProjectedCentre).Magnitude);
        var radius = Math.Ceiling(RadiusToControl * reach);
        notes.AddRange(
            [.. GridNotes(grid, settings, reach), .. heights?.Notes() ?? [], .. ResidualNotes(points, settings)]);
        notes.AddRange(
            StatisticsNotes(grid.Adjustment, "positions").Concat(StatisticsNotes(heights?.Adjustment, "heights")));
        notes.AddRange([.. FrameNotes(gnss, settings, transformer), .. gnss.Notes, .. control.Notes]);
        if (heights is null)
        {
            notes.Add(new("HEIGHT_UNCALIBRATED", "No point controls height, so heights are not calibrated."));
        }

        var levels = heights?.Within(radius, control.HeightUnitMetres);
        if (control.IsHeightUnitAssumed && heights?.DoubtOfUnit(control.HeightUnitMetres, cancellation) is { } doubt)
        {
            notes.Add(doubt);
            levels = levels! with { AccuracyMetres = null };
        }

        var calibration = new SiteCalibration(gnss.Frame, paired.Projection)
        {
            ProjectedCentre = grid.ProjectedCentre,
            GridCentre = grid.GridCentre,
            Scale = grid.Scale,
            RotationDegrees = double.RadiansToDegrees(grid.RotationRadians),
            RadiusMetres = radius,
            HorizontalAccuracyMetres = MayBeMirrored(grid) ? null : grid.AccuracyWithin(radius),
            HeightModel = paired.HeightModel,
            Heights = levels,
            EpochYear = paired.EpochYear,
            Caveat = string.Join(' ', notes.Where(LimitsUse).Select(note => note.Text)),
        };
        return new(gnss, control, settings, SiteSystems.Of(calibration, control.Name, transformer.Catalogue))
        {
            Parameters = [.. grid.Parameters(), .. heights?.Parameters() ?? []],
            Positions = grid.Adjustment.Statistics,
            Heights = heights?.Adjustment.Statistics,
            Points = points,
            GnssOnly = paired.GnssOnly,
            ControlOnly = paired.ControlOnly,
            Notes = [.. notes.Distinct()],
        };

        bool IsWeighted(List<SitePoint> used, Func<SitePoint, double?> variance)
        {
            var weighting =
                settings.Weighting.OrDefault(used.Select(point => SiteAdjustment.Isotropic(variance(point))), notes);
            if (weighting != Weighting.Equal && used.Find(point => variance(point) is null) is { } lacking)
            {
                throw FitReasons.UncertaintyRequired.Because(
                    $"Neither file gives sigmas for {UserText.Quote(lacking.Control.Id)}. Add them, or use equal weights.");
            }

            return weighting != Weighting.Equal;
        }
    }

    /// <summary>The points that control height. Point lists write 0 for a height that was not measured.</summary>
    private static List<SitePoint> Levelled(IReadOnlyList<SitePoint> points, List<Note> notes)
    {
        // Far above the rounding of a height on its way through x, y and z, and below any that a survey records.
        const double ZeroMetres = 1e-5;
        var levelled = points.Where(point => point.ControlsHeight).ToList();
        bool AreZero(Func<SitePoint, double?> height) =>
            levelled.Count > 1 && levelled.TrueForAll(point => height(point) is > -ZeroMetres and < ZeroMetres);

        if (!AreZero(point => point.Control.HeightMetres) && !AreZero(point => point.Gnss.HeightMetres))
        {
            return levelled;
        }

        notes.Add(new(
            "HEIGHTS_ZERO", "Every height in one file is 0, which is taken for none. If they are real, give just one."));
        return [];
    }

    /// <summary>
    /// Points on a line fit their mirror image as well, but swapped axes seldom leave a grid that points north.
    /// </summary>
    private static bool MayBeMirrored(GridFit grid) => !grid.Start.RulesOutMirror
        && Math.Abs(double.RadiansToDegrees(grid.RotationRadians)) > MaxLikelyRotationDegrees;

    private static bool IsUsed(SitePoint point) => point.Position is { IsUsed: true } || point.Height is { IsUsed: true };

    /// <summary>Whether a note matters to whoever later transforms points with the result.</summary>
    private static bool LimitsUse(Note note) =>
        note.Code is "NO_REDUNDANCY" or "MIRROR_UNCHECKED" or "STEEP_PLANE" or "LARGE_ROTATION" or "OUT_OF_TOLERANCE"
            or "HEIGHT_UNIT_DOUBTFUL" or "ANGLES_ASSUMED_DECIMAL" or "HEIGHT_ASSUMED_ELLIPSOIDAL" or "SYSTEM_IN_DOUBT";

    private static Dictionary<string, SiteResidual> ById(List<SitePoint> points, SiteAdjustment? adjustment) =>
        points.Zip(adjustment?.Residuals ?? []).ToDictionary(pair => pair.First.Control.Id, pair => pair.Second);

    private static void Check(StationSet gnss, SiteSettings settings, FrameCatalogue catalogue)
    {
        if (gnss.Frame.Length == 0)
        {
            throw StationReasons.FrameRequired.Because(
                $"{UserText.Quote(gnss.Id)} names no frame. Name that of the GNSS positions.");
        }

        if (settings.Projection is { } given && (given.ProjectionDefinition is null || given.Site is not null))
        {
            throw Reason.InvalidRequest.Because(
                $"{given.Name} is not one map projection. Name one, such as EPSG:25832, or none.");
        }

        if (catalogue.GetFrame(gnss.Frame).PrimeMeridian != default
            || settings.Projection?.Frame.PrimeMeridian.Degrees is not (null or 0))
        {
            throw Reason.InvalidRequest.Because(
                "A calibration's frame and projection must count longitudes from Greenwich.");
        }

        if (settings is { IsAtGroundLevel: true, Projection: not null })
        {
            throw Reason.InvalidRequest.Because(
                "Only a projection that is made at the site can be raised to ground level.");
        }

        if (settings is not { ToleranceMetres: > 0, HeightToleranceMetres: > 0 })
        {
            throw Reason.InvalidRequest.Because("A tolerance must be a positive number of metres, such as 0.02.");
        }
    }

    private static IEnumerable<Note> GridNotes(GridFit grid, SiteSettings settings, double reachMetres)
    {
        if (!grid.Start.RulesOutMirror)
        {
            yield return FitNotes.MirrorUnchecked;
        }

        var degrees = double.RadiansToDegrees(grid.RotationRadians);
        if (settings.Projection is { } given && Math.Abs(degrees) > MaxLikelyRotationDegrees)
        {
            yield return new("LARGE_ROTATION",
                $"The control is turned by {degrees:0.#}° from {given.Name}. Check the order of its axes.");
        }

        if (Math.Abs(grid.ScaleLeftOut) * reachMetres > NoticeableMetres)
        {
            yield return new(
                "SCALE_DIFFERS",
                $"The scale is held at 1, and the points would give {1e6 * grid.ScaleLeftOut:+0.0;-0.0} ppm. If the grid has "
                + "ground distances, put the projection at ground level. If it is a map's, name that projection.");
        }
    }

    private static IEnumerable<Note> StatisticsNotes(SiteAdjustment? adjustment, string what)
    {
        if (adjustment?.Statistics is { Redundancy: 0 })
        {
            yield return new(
                "NO_REDUNDANCY", $"The site's {what} have no redundancy, so an error in the control would not show.");
        }

        if (adjustment?.Statistics is { PassesChiSquare: false } statistics)
        {
            var note = FitNotes.VarianceFactorFailed(statistics);
            yield return note with { Text = $"Of the {what}: {note.Text}" };
        }
    }

    private static IEnumerable<Note> ResidualNotes(List<SitePoint> points, SiteSettings settings)
    {
        List<string> Named(Func<SiteResidual?, bool> isMeant) =>
            [.. points.Where(point => isMeant(point.Position) || isMeant(point.Height)).Select(point => point.Control.Id)];

        if (Named(residual => residual is { IsSuspect: true }) is [_, ..] suspects)
        {
            yield return StationResidual.NoteOnSuspects(suspects);
        }

        if (Named(residual => residual is { IsUsed: true, ExceedsTolerance: true }) is [_, ..] beyond)
        {
            yield return new(
                "OUT_OF_TOLERANCE",
                $"Used, though over {1000 * settings.ToleranceMetres:0.#} mm out in position or "
                + $"{1000 * settings.HeightToleranceMetres:0.#} mm in height: {StationResidual.ListNames(beyond)}.");
        }
    }

    private static IEnumerable<Note> FrameNotes(StationSet gnss, SiteSettings settings, Transformer transformer)
    {
        if (transformer.IsGlobal(transformer.Catalogue.GetFrame(gnss.Frame)))
        {
            var cure = gnss.Stations.All(station => gnss.EpochOf(station) is not null)
                ? "Its stated accuracy widens with the time from the survey."
                : "Give the survey's epoch, so that its stated accuracy can allow for that.";
            yield return new(
                "PLATE_MOTION",
                $"The ground moves in {gnss.Frame} by centimetres a year, so the calibration ages. {cure} "
                + "One made in a frame that is fixed to the plate lasts.");
        }

        if (settings.Projection is { } given && given.Frame.Id != gnss.Frame)
        {
            yield return new(
                "DATUM_SHIFT_ABSORBED",
                $"The projection of {given.Name} is applied to {gnss.Frame} itself. The fit takes the place of a shift to {given.Frame.Id}.");
        }
    }
}
