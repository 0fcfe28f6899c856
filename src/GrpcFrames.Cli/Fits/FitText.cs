using GrpcFrames.Cli.Shell;
using GrpcFrames.Cli.Stations;
using GrpcFrames.Formats.Reports;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Fits;

/// <summary>A Helmert fit for a person to read.</summary>
internal static class FitText
{
    // Past this many stations, a terminal shows only those that stand out.
    private const int MostListed = 50, MostNamed = 10;

    /// <summary>The rows of <c>--format csv</c>.</summary>
    public static IEnumerable<ParameterEstimate> Rows(HelmertFit fit) =>
        [.. fit.Parameters, ParameterTable.Figure("rms", 1000 * fit.PositionScatter.RmsM, "mm"), ParameterTable.Figure("stations", fit.StationsUsed)];

    /// <param name="title">What was fitted to what.</param>
    public static void WriteSummary(string title, HelmertFit fit, TextWriter output)
    {
        output.WriteLine(TextTable.Printable($"{title}: {Figures.Count(fit.StationsUsed, "station")}, {SetText.Word(fit.Weighting)} weights, position-vector rotations"));
        output.WriteLine();
        if (fit.Parameters.Any(parameter => !parameter.Held))
        {
            ParameterTable.Write(fit.Parameters, output);
            output.WriteLine();
        }

        foreach (var (name, value) in Facts(fit).Where(fact => fact.Value.Length > 0))
        {
            output.WriteLine($"{name + ":",-22}{value}");
        }
    }

    /// <summary>The stations in use, or the worst of many, and then every rejected one in order.</summary>
    public static void WriteStations(HelmertFit fit, TextWriter output, bool faultsOnly = false)
    {
        var used = fit.Stations.Where(station => station.RejectionOrder == 0 && (station.Suspect || !faultsOnly)).ToList();
        var worst = used.OrderByDescending(station => WorstTest(station)?.Statistic).Take(MostListed / 2).ToList();
        List<FittedStation> listed = [.. used.Count <= MostListed ? used : worst, .. Rejected(fit)];
        string[] axes = fit.SiteAxes ? ["X", "Y", "Z"] : ["EAST", "NORTH", "UP"];
        var hasVelocities = listed.Exists(station => station.Velocity is not null);
        var table = new TextTable([
            "STATION", .. axes.Select(axis => $">{axis} (mm)"), .. hasVelocities ? axes.Select(axis => $">V{axis[0]} (mm/yr)") : [], ">F", ">LIMIT", "", ""]);
        foreach (var station in listed)
        {
            var (p, v, test) = (station.Position.Value, station.Velocity?.Value, WorstTest(station));
            double?[] position = [p.EastM, p.NorthM, station.HorizontalOnly ? null : p.UpM], velocity = hasVelocities ? [v?.EastMPerYr, v?.NorthMPerYr, v?.UpMPerYr] : [];
            var applied = station.Source.Corrections.Concat(station.Target?.Corrections ?? []).Select(step => step.Correction).Distinct().Order();
            table.Add([
                station.Source.Station.Label, .. position.Select(metres => Figures.Millimetres(metres)), .. velocity.Select(metres => Figures.Millimetres(metres, 2)),
                Figures.Ratio(test?.Statistic), Figures.Ratio(test?.CriticalValue),
                station.RejectionOrder > 0 ? $"rejected {station.RejectionOrder}" : station.Suspect ? "suspect" : "", string.Join(", ", applied.Select(SetText.Word))]);
        }

        if (listed.Count > 0)
        {
            output.WriteLine();
            table.WriteTo(output);
        }

        if (used.Count > MostListed)
        {
            output.WriteLine($"Of the stations in use, only the {worst.Count} with the largest F are listed. --format json has them all.");
        }
    }

    /// <summary>For formats that have no place for them.</summary>
    public static void SayRejected(this Invocation run, HelmertFit fit)
    {
        foreach (var station in Rejected(fit))
        {
            var (p, test) = (station.Position.Value, WorstTest(station));
            run.Say($"rejected: {station.Source.Station.Label}: residual {Millimetres(1, p.EastM, p.NorthM, p.UpM)} mm, "
                + $"F {Figures.Ratio(test?.Statistic)} over {Figures.Ratio(test?.CriticalValue)}");
        }
    }

    /// <summary>Names stations with their causes. Those that the other set lacks are only counted, if they are many.</summary>
    public static void SayUnused(this Invocation run, string set, IReadOnlyCollection<LeftOutStation> stations)
    {
        var lone = stations.Where(station => station.Reason is LeftOutReason.NoPartner or LeftOutReason.DifferentPoint).ToList();
        run.SayLeftOut([.. stations.Where(station => station.Reason != LeftOutReason.PartnerLeftOut).Except(lone.Count > MostNamed ? lone : [])]);
        if (lone.Count > MostNamed)
        {
            run.Say($"left out: {lone.Count} stations of {set} have no partner. --report and --format json list them.");
        }
    }

    public static string Millimetres(int decimals, params double[] metres) => string.Join(", ", metres.Select(value => Figures.Millimetres(value, decimals)));

    private static IEnumerable<FittedStation> Rejected(HelmertFit fit) =>
        fit.Stations.Where(station => station.RejectionOrder > 0).OrderBy(station => station.RejectionOrder);

    private static OutlierTest? WorstTest(FittedStation station) =>
        new[] { station.Position.Check.Test, station.Velocity?.Check.Test }.MaxBy(test => test?.Statistic / test?.CriticalValue);

    private static IEnumerable<(string Name, string Value)> Facts(HelmertFit fit)
    {
        static string Factor(FitStatistics? s) =>
            s is { HasVarianceFactor: true } ? $"{Figures.Ratio(s.VarianceFactor)}, chi-square {Figures.ChiSquare(s.ChiSquarePassed, s.ChiSquareProbability)}" : "";

        var (p, v, axes) = (fit.PositionScatter, fit.VelocityScatter, fit.SiteAxes ? "x, y, z" : "east, north, up");
        var (terms, other) = (fit.PositionVector, fit.CoordinateFrame.Terms);
        yield return ("Parameters", fit.Parameters.All(parameter => parameter.Held) ? "held at zero" : "");
        yield return ("Centroid", terms.Pivot is { } pivot ? $"{pivot.XM:F4}, {pivot.YM:F4}, {pivot.ZM:F4} m" : "");
        yield return ("Coordinate frame", other is { RxMas: 0, RyMas: 0, RzMas: 0 } ? "" :
            $"rx {Figures.Parameter(other.RxMas, "mas")}, ry {Figures.Parameter(other.RyMas, "mas")}, rz {Figures.Parameter(other.RzMas, "mas")} mas");
        yield return ("Degrees of freedom", $"{fit.PositionStatistics.Redundancy:0.#}");
        yield return ("Sigma of a component", p.HasUnitSigmaM ? $"{Millimetres(1, p.UnitSigmaM)} mm" : "");
        yield return ("Variance factor", Factor(fit.PositionStatistics));
        yield return ("RMS", $"{Millimetres(1, p.RmsM)} mm{(p.HasLeaveOneOutRmsM ? $", leave-one-out {Millimetres(1, p.LeaveOneOutRmsM)} mm" : "")}");
        yield return ("Weighted RMS", $"{Millimetres(1, p.WeightedRms.EastM, p.WeightedRms.NorthM, p.WeightedRms.UpM)} mm {axes}");
        yield return ("Velocities' factor", Factor(fit.VelocityStatistics));
        yield return ("Velocities' WRMS", v?.WeightedRms is { } w ? $"{Millimetres(2, w.EastMPerYr, w.NorthMPerYr, w.UpMPerYr)} mm/yr {axes}" : "");
    }
}
