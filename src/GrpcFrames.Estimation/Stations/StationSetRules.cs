using System.Buffers;
using GrpcFrames.Estimation.Motion;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Tectonics;

namespace GrpcFrames.Estimation.Stations;

/// <summary>What every set is held to before it is used or stored, wherever it came from.</summary>
public static class StationSetRules
{
    private const int MaxTextLength = 200;
    private const int MaxCitationLength = 4000;
    private const int MaxSolutions = 500;
    private const int MaxEccentricities = 500;

    // Over 150 km below the surface, and beyond the Moon.
    private const double MinRadiusMetres = 6.2e6;
    private const double MaxRadiusMetres = 5e8;

    // Files round their covariances, which can take a correlation of 1 just past it.
    private const double MaxCorrelation = 1 + 1e-6;

    // Ice streams reach some kilometres a year, but velocities of tens are far more often millimetres.
    private const double MaxSpeedMetresPerYear = 5;

    private static readonly SearchValues<char> Controls =
        SearchValues.Create([.. Enumerable.Range(0, 0x100).Select(code => (char)code).Where(char.IsControl)]);

    /// <returns>The same set.</returns>
    /// <exception cref="RefusalException">The message names the first station at fault.</exception>
    public static StationSet Check(StationSet set)
    {
        if (set.Stations.Count == 0)
        {
            throw StationReasons.InvalidStation.Because("The set has no stations.");
        }

        for (var i = 0; i < set.Stations.Count; i++)
        {
            var station = set.Stations[i];
            if (FaultOf(station) is { } fault)
            {
                var subject = station.Label.Length > 0 || station.Line > 0
                    ? station.Mention
                    : $"Station {i + 1} of the set";
                throw StationReasons.InvalidStation.Because($"{subject} {fault}");
            }

            if (station.Plate.Length > 0 && Plate.Find(station.Plate) is null)
            {
                throw StationReasons.UnknownPlate.Because(
                    $"{station.Mention} is on {Plate.DescribeUnknown(station.Plate)}");
            }
        }

        CheckDescription(set);
        CheckUnits(set);
        CheckDuplicates(set.Stations);
        CheckCorrelations(set);
        SetConstraints.Check(set);
        return set;
    }

    /// <exception cref="RefusalException">
    /// What the set says of itself is too long, or would break a line of a file.
    /// </exception>
    public static void CheckDescription(StationSet set)
    {
        if (!IsPlain(set.Frame) || !IsPlain(set.Ellipsoid.Name) || set.Citation.Length > MaxCitationLength)
        {
            throw Reason.InvalidRequest.Because(
                $"The names of a set's frame and ellipsoid take up to {MaxTextLength} characters and no control "
                + $"character, and its citation up to {MaxCitationLength}.");
        }
    }

    /// <summary>For work that makes no sense on a site's own axes.</summary>
    /// <exception cref="RefusalException">A station is far below the surface.</exception>
    public static void CheckOnEarth(StationSet set)
    {
        if (set.Stations.FirstOrDefault(station => station.Position.Length < MinRadiusMetres) is { } deep)
        {
            throw StationReasons.InvalidStation.Because(
                $"{deep.Mention} is {deep.Position.Length:F0} m from the geocentre, deep inside the Earth. "
                + "Check its coordinates.");
        }
    }

    private static bool IsPlain(string text) => text.Length <= MaxTextLength && !text.AsSpan().ContainsAny(Controls);

    private static bool HasPlainIdentifiers(Station station) =>
        IsPlain(station.Id) && IsPlain(station.Domes) && IsPlain(station.Cdp) && IsPlain(station.Name) && IsPlain(station.PointCode);

    private static string? FaultOf(Station station) => station switch
    {
        { Label: "" } => "has no id, DOMES number, CDP number or name.",
        _ when !HasPlainIdentifiers(station) =>
            $"has an identifier with a control character or more than {MaxTextLength} characters.",
        { Weight: { } weight } when weight is not (>= 0 and <= 1e30) =>
            "has a weight that is not a number from 0 to 1e30.",
        { Solution: < 0 } => "has a negative solution number.",
        { Position.Length: not <= MaxRadiusMetres } =>
            "has coordinates that are not finite or lie beyond the Moon. Give them in metres.",
        { Velocity.Length: not <= MaxSpeedMetresPerYear } =>
            $"has a velocity that is not finite or is over {MaxSpeedMetresPerYear} m/yr. Give it in metres a year, "
            + "not millimetres.",
        { Covariance.IsValid: false } or { Covariance.Sigmas.Length: > MaxRadiusMetres } =>
            "has a position covariance that is not finite and positive semi-definite.",
        { VelocityCovariance.IsValid: false } or { VelocityCovariance.Sigmas.Length: > MaxRadiusMetres } =>
            "has a velocity covariance that is not finite and positive semi-definite.",
        { VelocityCovariance: not null, Velocity: null } => "has a velocity covariance and no velocity.",
        _ when !HasSoundCrossCovariance(station) =>
            "has a correlation above 1 between its position and its velocity.",
        { Validity.IsEmpty: true } => $"is valid {station.Validity}, which is no time at all.",
        _ when station.Observed.From > station.Observed.Until =>
            $"was observed {station.Observed}, which runs backwards.",
        { Eccentricities.Count: > MaxEccentricities } => $"has more than {MaxEccentricities} eccentricities.",
        _ when station.Eccentricities.Any(eccentricity => !eccentricity.IsValid) =>
            "has an eccentricity that is not finite or is over 100 km.",
        { PostSeismic.IsValid: false } =>
            $"has an unsound post-seismic model. It takes up to {PostSeismicModel.MaxTerms} terms, "
            + "each with an amplitude under 100 m and "
            + "a positive relaxation time, and a finite covariance of matching size if any.",
        _ => null,
    };

    private static bool HasSoundCrossCovariance(Station station)
    {
        if (station.PositionVelocityCovariance == default)
        {
            return true;
        }

        var positionSigmas = station.Covariance?.Sigmas ?? default;
        var velocitySigmas = station.VelocityCovariance?.Sigmas ?? default;
        for (var row = 0; row < 3; row++)
        {
            for (var column = 0; column < 3; column++)
            {
                var covariance = station.PositionVelocityCovariance[row, column];
                if (!IsCorrelation(covariance, positionSigmas[row], velocitySigmas[column]))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>
    /// Local Cartesian coordinates are welcome, so a short radius is a fault only beside its neighbours'.
    /// </summary>
    private static void CheckUnits(StationSet set)
    {
        static bool IsOnEarth(double metres) => metres is > 6.3e6 and < 6.45e6;
        static bool IsInKilometres(Station station) => IsOnEarth(station.Position.Length * 1000);

        var stations = set.Stations;
        var onEarth = stations.Count(station => IsOnEarth(station.Position.Length));
        if ((onEarth > 0 || stations.All(IsInKilometres)) && stations.FirstOrDefault(IsInKilometres) is { } small)
        {
            throw StationReasons.InvalidStation.Because(
                $"{small.Mention} is {small.Position.Length:F0} m from the geocentre, "
                + "so its coordinates seem to be in kilometres. Give them in metres.");
        }

        if (onEarth * 2 >= stations.Count)
        {
            CheckOnEarth(set);
        }
    }

    private static void CheckDuplicates(IReadOnlyList<Station> stations)
    {
        foreach (var point in StationPoints.Of(stations).Where(point => point.Count > 1))
        {
            var solutions = point.Select(index => stations[index]).ToList();
            if (solutions.Count > MaxSolutions)
            {
                throw StationReasons.DuplicateStation.Because(
                    $"{solutions[0].Mention} appears more than {MaxSolutions} times.");
            }

            for (var i = 1; i < solutions.Count; i++)
            {
                var again = solutions[i];
                if (solutions.Take(i).FirstOrDefault(earlier => AreDuplicates(earlier, again)) is { } first)
                {
                    throw StationReasons.DuplicateStation.Because(
                        $"{again.Mention} is a duplicate{(first.Line > 0 ? $" of line {first.Line}" : "")}. "
                        + "Remove one, or give them different identifiers or validity periods.");
                }
            }
        }
    }

    private static bool AreDuplicates(Station a, Station b) =>
        a.Solution == b.Solution && !a.Validity.Intersect(b.Validity).IsEmpty;

    private static void CheckCorrelations(StationSet set)
    {
        if (set.FullCovariance is not { } matrix)
        {
            return;
        }

        var sigmas = Enumerable.Range(0, matrix.Stations * matrix.Stride).Select(i => Math.Sqrt(matrix[i, i])).ToArray();
        for (var row = 0; row < sigmas.Length; row++)
        {
            for (var column = 0; column <= row; column++)
            {
                if (!IsCorrelation(matrix[row, column], sigmas[row], sigmas[column]))
                {
                    throw StationReasons.InvalidStation.Because(
                        $"{set.Stations[row / matrix.Stride].Mention} has a covariance with "
                        + $"{UserText.Quote(set.Stations[column / matrix.Stride].Label)} that is not finite or is a "
                        + "correlation above 1.");
                }
            }
        }
    }

    private static bool IsCorrelation(double covariance, double firstSigma, double secondSigma) =>
        double.IsFinite(covariance) && Math.Abs(covariance) <= firstSigma * secondSigma * MaxCorrelation;
}
