using GrpcFrames.Cli.Shell;
using GrpcFrames.Cli.Stations;
using GrpcFrames.Formats.Reports;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Fits;

/// <summary>A Helmert fit for a person to read.</summary>
internal static class FitText
{
    // Past this many stations, a terminal shows only those that stand out.
    private const int MaxListed = 50;
    private const int WorstListed = 25;

    // Past this many stations with no partner, they are only counted.
    private const int MaxNamed = 10;

    /// <summary>The rows of <c>--format csv</c>.</summary>
    public static IEnumerable<ParameterEstimate> Rows(HelmertFit fit) =>
    [
        .. fit.Parameters,
        ParameterTable.Figure("rms", 1000 * fit.PositionScatter.RmsM, "mm"),
        ParameterTable.Figure("stations", fit.StationsUsed),
    ];

    /// <param name="title">What was fitted to what.</param>
    /// <param name="sizesUnits">Chooses units by the parameters' size, for a person and never for a pipe.</param>
    public static void WriteSummary(string title, HelmertFit fit, TextOutput output, bool sizesUnits = false)
    {
        var stations = Figures.Count(fit.StationsUsed, "station");
        var weighting = SetText.Word(fit.Weighting);
        output.WriteWrapped($"{title}: {stations}, {weighting} weights, position-vector rotations");
        output.WriteLine();
        if (fit.Parameters.Any(parameter => !parameter.Held))
        {
            var areLarge = sizesUnits && Figures.AreLarge(fit.Parameters.Select(parameter => parameter.Value));
            ParameterTable.Write(fit.Parameters, output, areLarge);
            output.WriteLine();
        }

        foreach (var (name, value) in Facts(fit).Where(fact => fact.Value.Length > 0))
        {
            output.WriteWrapped($"{name + ":",-22}", value);
        }
    }

    /// <summary>The stations in use, or the worst of many, and then every rejected one in order.</summary>
    public static void WriteStations(HelmertFit fit, TextOutput output, bool faultsOnly = false)
    {
        var used = fit.Stations.Where(station => station.RejectionOrder == 0).ToList();
        if (faultsOnly)
        {
            used.RemoveAll(station => !station.Suspect);
        }

        var isShortened = used.Count > MaxListed;
        if (isShortened)
        {
            used = [.. used.OrderByDescending(station => WorstTest(station)?.Statistic).Take(WorstListed)];
        }

        List<FittedStation> listed = [.. used, .. Rejected(fit)];
        if (listed.Count > 0)
        {
            output.WriteLine();
            ResidualTable(listed, fit.SiteAxes, isOnScreen: output.Width is not null).WriteTo(output);
        }

        if (isShortened)
        {
            output.WriteWrapped(
                $"Of the stations in use, only the {WorstListed} with the largest F are listed. --format json has them all.");
        }
    }

    /// <summary>After an empty line. PROJ reads a definition alike with line ends in the place of its spaces.</summary>
    public static void WriteDefinitions(TextOutput output, params string[] definitions)
    {
        output.WriteLine();
        foreach (var definition in definitions.Where(definition => definition.Length > 0))
        {
            output.WriteWrapped("", definition, indent: 2);
        }
    }

    /// <summary>For formats that have no place for them.</summary>
    public static void SayRejected(this Invocation run, HelmertFit fit)
    {
        foreach (var station in Rejected(fit))
        {
            var test = WorstTest(station);
            run.Say(
                $"rejected: {station.Source.Station.Label}: residual {Millimetres(station.Position.Value)} mm, "
                + $"F {Figures.Ratio(test?.Statistic)} over {Figures.Ratio(test?.CriticalValue)}");
        }
    }

    /// <summary>Names stations with their causes. Those that the other set lacks are only counted, if they are many.</summary>
    public static void SayUnused(this Invocation run, string set, IReadOnlyCollection<LeftOutStation> stations)
    {
        // A station whose partner was left out is spoken of with that partner.
        var named = stations.Where(station => station.Reason != LeftOutReason.PartnerLeftOut).ToList();
        var unpaired = named.Count(IsUnpaired);
        if (unpaired <= MaxNamed)
        {
            run.SayLeftOut(named);
            return;
        }

        named.RemoveAll(IsUnpaired);
        run.SayLeftOut(named);
        run.Say($"left out: {unpaired} stations of {set} have no partner. --report and --format json list them.");
    }

    /// <summary>East, north and up, to 0.1 mm.</summary>
    public static string Millimetres(LocalOffset offset) =>
        Millimetres(decimals: 1, offset.EastM, offset.NorthM, offset.UpM);

    public static string Millimetres(int decimals, params double[] metres) =>
        string.Join(", ", metres.Select(value => Figures.Millimetres(value, decimals)));

    /// <summary>The variance factor and its test. Empty if there is none.</summary>
    public static string VarianceFactor(FitStatistics? statistics)
    {
        if (statistics is not { HasVarianceFactor: true })
        {
            return "";
        }

        var test = Figures.ChiSquare(statistics.ChiSquarePassed, statistics.ChiSquareProbability);
        return $"{Figures.Ratio(statistics.VarianceFactor)}, chi-square {test}";
    }

    private static TextTable ResidualTable(List<FittedStation> stations, bool onSiteAxes, bool isOnScreen)
    {
        string[] axes = onSiteAxes ? ["X", "Y", "Z"] : ["EAST", "NORTH", "UP"];
        var hasVelocities = stations.Exists(station => station.Velocity is not null);
        List<string> headings = ["STATION", .. axes.Select(axis => $">{axis} (mm)")];
        if (hasVelocities)
        {
            headings.AddRange(axes.Select(axis => $">V{axis[0]} (mm/yr)"));
        }

        // On a screen the corrections may go in a part of their own, which says nothing without a heading.
        var hasCorrections = stations.Exists(station => CorrectionsOf(station).Length > 0);
        var table = new TextTable([.. headings, ">F", ">LIMIT", "", isOnScreen && hasCorrections ? "CORRECTED FOR" : ""]);
        foreach (var station in stations)
        {
            table.Add([.. CellsOf(station, hasVelocities)]);
        }

        return table;
    }

    private static IEnumerable<string> CellsOf(FittedStation station, bool withVelocity)
    {
        yield return station.Source.Station.Label;

        var position = station.Position.Value;
        yield return Figures.Millimetres(position.EastM);
        yield return Figures.Millimetres(position.NorthM);
        yield return Figures.Millimetres(station.HorizontalOnly ? null : position.UpM);

        if (withVelocity)
        {
            var velocity = station.Velocity?.Value;
            yield return Figures.Millimetres(velocity?.EastMPerYr, 2);
            yield return Figures.Millimetres(velocity?.NorthMPerYr, 2);
            yield return Figures.Millimetres(velocity?.UpMPerYr, 2);
        }

        var test = WorstTest(station);
        yield return Figures.Ratio(test?.Statistic);
        yield return Figures.Ratio(test?.CriticalValue);
        yield return StatusOf(station);
        yield return CorrectionsOf(station);
    }

    private static string CorrectionsOf(FittedStation station)
    {
        var applied = station.Source.Corrections.Concat(station.Target?.Corrections ?? []);
        return string.Join(", ", applied.Select(step => step.Correction).Distinct().Order().Select(SetText.Word));
    }

    private static string StatusOf(FittedStation station) => station switch
    {
        { RejectionOrder: > 0 } => $"rejected {station.RejectionOrder}",
        { Suspect: true } => "suspect",
        _ => "",
    };

    private static bool IsUnpaired(LeftOutStation station) =>
        station.Reason is LeftOutReason.NoPartner or LeftOutReason.DifferentPoint;

    private static IEnumerable<FittedStation> Rejected(HelmertFit fit) =>
        fit.Stations.Where(station => station.RejectionOrder > 0).OrderBy(station => station.RejectionOrder);

    /// <summary>Of the tests of its position and its velocity, the one that is larger against its limit.</summary>
    private static OutlierTest? WorstTest(FittedStation station)
    {
        OutlierTest?[] tests = [station.Position.Check.Test, station.Velocity?.Check.Test];
        return tests.MaxBy(test => test?.Statistic / test?.CriticalValue);
    }

    /// <summary>The lines below the parameters. One with an empty value is not printed.</summary>
    private static IEnumerable<(string Name, string Value)> Facts(HelmertFit fit)
    {
        if (fit.Parameters.All(parameter => parameter.Held))
        {
            yield return ("Parameters", "held at zero");
        }

        if (fit.PositionVector.Pivot is { } pivot)
        {
            yield return ("Centroid", $"{pivot.XM:F4}, {pivot.YM:F4}, {pivot.ZM:F4} m");
        }

        var terms = fit.CoordinateFrame.Terms;
        if (terms is not { RxMas: 0, RyMas: 0, RzMas: 0 })
        {
            yield return ("Coordinate frame", $"rx {Mas(terms.RxMas)}, ry {Mas(terms.RyMas)}, rz {Mas(terms.RzMas)} mas");
        }

        yield return ("Degrees of freedom", $"{fit.PositionStatistics.Redundancy:0.#}");
        var scatter = fit.PositionScatter;
        if (scatter.HasUnitSigmaM)
        {
            yield return ("Sigma of a component", $"{Millimetres(1, scatter.UnitSigmaM)} mm");
        }

        yield return ("Variance factor", VarianceFactor(fit.PositionStatistics));
        var leaveOneOut = scatter.HasLeaveOneOutRmsM ? $", leave-one-out {Millimetres(1, scatter.LeaveOneOutRmsM)} mm" : "";
        yield return ("RMS", $"{Millimetres(1, scatter.RmsM)} mm{leaveOneOut}");
        var axes = fit.SiteAxes ? "x, y, z" : "east, north, up";
        yield return ("Weighted RMS", $"{Millimetres(scatter.WeightedRms)} mm {axes}");

        yield return ("Velocities' factor", VarianceFactor(fit.VelocityStatistics));
        if (fit.VelocityScatter?.WeightedRms is { } rms)
        {
            yield return ("Velocities' WRMS", $"{Millimetres(2, rms.EastMPerYr, rms.NorthMPerYr, rms.UpMPerYr)} mm/yr {axes}");
        }

        static string Mas(double rotation) => Figures.Parameter(rotation, "mas");
    }
}
