using GrpcFrames.Cli.Shell;
using GrpcFrames.Formats.Reports;
using GrpcFrames.Geodesy.Units;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Fits;

/// <summary>A site's calibration for a person to read.</summary>
internal static class SiteText
{
    // Past this many points with no partner, the rest are only counted.
    private const int MaxNamed = 10;

    /// <summary>The rows of <c>--format csv</c>.</summary>
    public static IEnumerable<ParameterEstimate> Rows(CalibrateSiteResponse fit) =>
    [
        .. fit.Parameters,
        ParameterTable.Figure("rms", 1000 * fit.PositionScatter.RmsM, "mm"),
        ParameterTable.Figure("stations", fit.Points.Count(point => point.Position is { RejectionOrder: 0 })),
    ];

    public static void Write(CalibrateSiteResponse fit, TextOutput output)
    {
        output.WriteWrapped(fit.Citation);
        output.WriteLine();
        ParameterTable.Write(fit.Parameters, output);
        output.WriteLine();
        foreach (var (name, value) in Facts(fit))
        {
            output.WriteWrapped($"{name + ":",-14}", value);
        }

        output.WriteLine();
        var table = new TextTable("POINT", ">EAST (mm)", ">NORTH (mm)", ">HORIZONTAL", "", ">UP (mm)", "");
        foreach (var point in fit.Points)
        {
            var inPlan = point.Position?.Residual.Value;
            table.Add(
                point.Id,
                Figures.Millimetres(inPlan?.EastM),
                Figures.Millimetres(inPlan?.NorthM),
                Figures.Millimetres(inPlan is null ? null : double.Hypot(inPlan.EastM, inPlan.NorthM)),
                StatusOf(point.Position),
                Figures.Millimetres(point.Height?.Residual.Value.UpM),
                StatusOf(point.Height));
        }

        table.WriteTo(output);
        FitText.WriteDefinitions(output, fit.ProjPipeline);
    }

    /// <summary>For formats that have no place for them.</summary>
    public static void SayRejected(this Invocation run, CalibrateSiteResponse fit)
    {
        foreach (var point in fit.Points)
        {
            foreach (var (part, found) in new[] { ("position", point.Position), ("height", point.Height) })
            {
                if (found is { RejectionOrder: > 0 })
                {
                    run.Say($"rejected: the {part} of {point.Id}: residual {FitText.Millimetres(found.Residual.Value)} mm");
                }
            }
        }
    }

    public static void SayUnpaired(this Invocation run, IReadOnlyCollection<string> ids, string lack)
    {
        if (ids.Count > 0)
        {
            var more = ids.Count > MaxNamed ? $" and {ids.Count - MaxNamed} more" : "";
            run.Say($"left out, with {lack}: {string.Join(", ", ids.Take(MaxNamed))}{more}");
        }
    }

    private static string StatusOf(ControlResidual? residual) => residual switch
    {
        { RejectionOrder: > 0 } => $"rejected {residual.RejectionOrder}",
        { ExceedsTolerance: true } => "out of tolerance",
        { Suspect: true } => "suspect",
        _ => "",
    };

    private static IEnumerable<(string Name, string Value)> Facts(CalibrateSiteResponse fit)
    {
        var site = fit.Calibration;
        yield return ("Scale factor", $"{site.ScaleFactor:F8}");
        yield return ("Rotation", $"{site.RotationDeg:F6}° from east towards north");
        yield return ("Grid's unit", LengthUnits.NameOf(site.UnitM));
        var accuracy = site.HasHorizontalAccuracyM ? site.HorizontalAccuracyM : (double?)null;
        yield return ("Positions", Quality(fit.PositionStatistics, fit.PositionScatter, accuracy));
        if (site.Heights is { } heights)
        {
            yield return ("Heights",
                Quality(fit.HeightStatistics, fit.HeightScatter, heights.HasAccuracyM ? heights.AccuracyM : null));
        }

        yield return ("Area", $"within {site.RadiusM} m of the centre");
    }

    private static string Quality(FitStatistics statistics, PositionScatter scatter, double? accuracyMetres)
    {
        string[] parts =
        [
            $"{statistics.Redundancy:0} degrees of freedom",
            scatter.HasUnitSigmaM ? $"sigma {Figures.Millimetres(scatter.UnitSigmaM)} mm" : "",
            statistics.HasVarianceFactor ? $"variance factor {FitText.VarianceFactor(statistics)}" : "",
            accuracyMetres is null ? "accuracy not known" : $"within {Figures.Millimetres(accuracyMetres, 0)} mm at the site's edge (95%)",
        ];
        return string.Join(", ", parts.Where(part => part.Length > 0));
    }
}
