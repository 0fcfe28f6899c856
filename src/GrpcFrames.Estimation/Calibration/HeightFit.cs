using System.Numerics;
using GrpcFrames.Estimation.LeastSquares;
using GrpcFrames.Estimation.Results;
using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Space;
using GrpcFrames.Geodesy.Units;

namespace GrpcFrames.Estimation.Calibration;

/// <summary>The site's heights less the GNSS ones, as a constant or an inclined plane about the site's centre.</summary>
internal sealed class HeightFit
{
    // Narrower than this for their length, points give the slope across their line ten times worse than that along it.
    private const double NarrowWidthToLength = 0.1;

    // Narrower than this, they are on the line as far as a survey can tell.
    private const double MinWidthToLength = 0.005;

    // Allowances for the tilt that a constant leaves out. The geoid slopes against the ellipsoid by the deflection of
    // the vertical, which is under 20″ outside mountains. A tenth of that is allowed for a model of it.
    private const double GeoidSlope = 1e-4, ModelSlopeError = 1e-5;

    // 200″, which is twice the largest deflection of the vertical.
    private const double MaxLikelySlope = 1e-3;

    // Another unit has to fit ten times better, and the misfit has to be more than a survey's own.
    private const double UnitAdvantage = 10, MinTellingMetres = 0.1;

    // Less than that is a doubt: a fit three times better, where the other is out by more than RTK's scatter.
    private const double DoubtAdvantage = 3, MinDoubtfulMetres = 0.03;

    // The geoid is within 107 m of the ellipsoid. National levels are within 2.5 m of a model of it.
    private const double MaxGeoidMetres = 110, MaxLevelOffsetMetres = 3;

    private readonly IReadOnlyList<SitePoint> _points;
    private readonly Complex _centre;
    private readonly Complex _toGrid;
    private readonly bool _isWeighted;
    private readonly bool _hasGeoid;
    private readonly double _widthToLength;
    private readonly double[] _values;

    /// <param name="points">Those that control height: one or more.</param>
    /// <exception cref="RefusalException">
    /// They cannot carry the plane that was asked for, or are in another unit.
    /// </exception>
    public HeightFit(
        IReadOnlyList<SitePoint> points, GridFit grid, SiteSettings settings, bool isWeighted, CancellationToken cancellation)
    {
        _points = points;
        _centre = grid.ProjectedCentre;
        _toGrid = Complex.FromPolarCoordinates(grid.Scale, grid.RotationRadians);
        _isWeighted = isWeighted;
        _hasGeoid = settings.Geoid.Length > 0;
        _widthToLength = WidthToLength(points);
        IsInclined = ChoosePlane(settings.Heights);
        var observations = Observe(points, controlFactor: 1, IsInclined);
        var (adjustment, rejections) = LeastSquares.Adjustment.Run(
            observations, between: null, settings.Outliers, cancellation);
        _values = adjustment.Estimate.Values;
        Adjustment = new(observations, adjustment, rejections, settings.HeightToleranceMetres);
        RefuseOtherUnit(cancellation);
    }

    public bool IsInclined { get; }

    public SiteAdjustment Adjustment { get; }

    private Complex Slope => IsInclined ? new(_values[1], _values[2]) : default;

    private List<SitePoint> Used => [.. _points.Where((_, i) => Adjustment.Residuals[i].IsUsed)];

    public SiteHeights Within(double radiusMetres, double unitMetres)
    {
        var ofFit = Adjustment.AccuracyAtEdge(radiusMetres, at => PartialsAt(at, IsInclined));
        var farthest = radiusMetres + (CentroidOf(Used) - _centre).Magnitude;
        var tilt = IsInclined ? 0 : farthest * (_hasGeoid ? ModelSlopeError : GeoidSlope);
        return new(
            _values[0], Slope.Real, Slope.Imaginary, unitMetres, ofFit is { } metres ? double.Hypot(metres, tilt) : null);
    }

    /// <summary>
    /// For heights with no unit, on ground too flat to refuse them by. The other unit is likelier if it fits the relief
    /// better, or no worse while it alone brings the levels near the geoid. A site's levels may count from anywhere,
    /// so this is no proof.
    /// </summary>
    /// <param name="unitMetres">The unit in which they were read.</param>
    public Note? DoubtOfUnit(double unitMetres, CancellationToken cancellation)
    {
        var (factor, other) = unitMetres == 1 ? (LengthUnits.FootMetres, "feet") : (1 / unitMetres, "metres");
        var asRead = ConstantFit(1, cancellation);
        var inOther = ConstantFit(factor, cancellation);
        var maxOffset = _hasGeoid ? MaxLevelOffsetMetres : MaxGeoidMetres;
        var isNearerGeoid = Math.Abs(asRead.Offset) > maxOffset && Math.Abs(inOther.Offset) <= maxOffset;
        if (!IsFarWorse(asRead.Misfit, inOther.Misfit) && (!isNearerGeoid || IsFarWorse(inOther.Misfit, asRead.Misfit)))
        {
            return null;
        }

        return new(
            "HEIGHT_UNIT_DOUBTFUL",
            $"The control's heights name no unit, and would suit the GNSS ones better in {other}. If they are, a height is "
            + "wrong away from the control's own level. Head them h (m), h (ft) or h (usft), and calibrate again.");

        static bool IsFarWorse(double misfit, double than) => misfit > MinDoubtfulMetres && misfit > DoubtAdvantage * than;
    }

    public IEnumerable<ParameterEstimate> Parameters()
    {
        const double Ppm = 1e6;
        yield return Adjustment.Parameter("height_offset", "m", _values[0], IsInclined ? [1, 0, 0] : [1]);
        if (IsInclined)
        {
            yield return Adjustment.Parameter("slope_east", "ppm", Ppm * _values[1], [0, Ppm, 0]);
            yield return Adjustment.Parameter("slope_north", "ppm", Ppm * _values[2], [0, 0, Ppm]);
        }
    }

    public IEnumerable<Note> Notes()
    {
        if (!IsInclined && !_hasGeoid)
        {
            yield return new(
                "HEIGHTS_CONSTANT",
                "Heights are shifted by a constant, with no geoid, so they may tilt by 10 cm a kilometre. "
                + "Name a geoid, or fit a plane to three levelled points that are not on one line.");
        }

        if (IsInclined && _widthToLength < NarrowWidthToLength)
        {
            yield return new("NEARLY_COLLINEAR", "The levelled points lie near one line, so the slope across it is weak.");
        }

        if (Slope.Magnitude > MaxLikelySlope)
        {
            yield return new(
                "STEEP_PLANE",
                $"The height correction slopes by {1e6 * Slope.Magnitude:0} ppm, which no geoid does. "
                + "Check the levels, their unit and the antenna heights.");
        }
    }

    private static Complex CentroidOf(IReadOnlyList<SitePoint> points) =>
        new(points.Average(point => point.Projected.Real), points.Average(point => point.Projected.Imaginary));

    /// <summary>The eigenvalues of the scatter of centred points z are (Σ|z|² ± |Σz²|) / 2.</summary>
    private static double WidthToLength(IReadOnlyList<SitePoint> points)
    {
        var centroid = CentroidOf(points);
        var squares = points.Select(point => (point.Projected - centroid) * (point.Projected - centroid)).ToList();
        var sum = squares.Sum(square => square.Magnitude);
        var difference = squares.Aggregate(Complex.Add).Magnitude;
        return sum > 0 ? Math.Sqrt(Math.Max(0, sum - difference) / (sum + difference)) : 0;
    }

    private static Vector3d[] PartialsAt(Complex fromCentre, bool isInclined) =>
        isInclined ? [new(1, 0, 0), new(fromCentre.Real, 0, 0), new(fromCentre.Imaginary, 0, 0)] : [new(1, 0, 0)];

    private bool ChoosePlane(HeightCorrection asked)
    {
        if (asked != HeightCorrection.InclinedPlane)
        {
            return asked == HeightCorrection.Automatic && _widthToLength >= NarrowWidthToLength;
        }

        if (_points.Count < 3)
        {
            throw FitReasons.TooFewStations.Because(
                $"An inclined plane needs three points with heights in both files, and has {_points.Count}. Fit a constant.");
        }

        if (_widthToLength < MinWidthToLength)
        {
            throw FitReasons.CollinearStations.Because(
                "The levelled points lie on one line, so the slope across it is unknown. Add one off the line, or fit a constant.");
        }

        return true;
    }

    private Observation[] Observe(IEnumerable<SitePoint> points, double controlFactor, bool isInclined) => [.. points.Select(point =>
    {
        var difference = (controlFactor * point.Control.HeightMetres!.Value) - point.GnssHeightMetres!.Value;
        var onGrid = _toGrid * (point.Projected - _centre);
        return new Observation(point.Control.Id, new(difference, 0, 0), PartialsAt(onGrid, isInclined))
        {
            IsScalar = true,
            Covariance = _isWeighted ? SiteAdjustment.Isotropic(point.HeightVariance) : null,
        };
    })];

    private (double Offset, double Misfit) ConstantFit(double controlFactor, CancellationToken cancellation)
    {
        var (adjustment, _) = LeastSquares.Adjustment.Run(
            Observe(Used, controlFactor, isInclined: false), between: null, new(reject: false), cancellation);
        return (adjustment.Estimate.Values[0], adjustment.Summarise().Rms);
    }

    /// <summary>
    /// It compares constants, since on a hillside a plane would absorb the wrong unit. Flat ground cannot tell.
    /// </summary>
    private void RefuseOtherUnit(CancellationToken cancellation)
    {
        double Misfit(double factor) => ConstantFit(factor, cancellation).Misfit;

        (double Factor, string Meaning)[] others =
            [(LengthUnits.FootMetres, "in feet"), (1 / LengthUnits.FootMetres, "in metres"), (-1, "depths")];
        var misfit = Misfit(1);
        foreach (var (factor, meaning) in others)
        {
            if (misfit > MinTellingMetres && misfit > UnitAdvantage * Misfit(factor))
            {
                throw FitReasons.UnitMismatch.Because(
                    $"The control's heights would fit far better if they were {meaning}. "
                    + "Give the heights of both files, positive up, with their unit in the header: h (m), h (ft) or h (usft).");
            }
        }
    }
}
