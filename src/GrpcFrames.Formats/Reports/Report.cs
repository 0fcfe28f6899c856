using GrpcFrames.Estimation.Combining;
using GrpcFrames.Estimation.Fitting;
using GrpcFrames.Estimation.Results;
using GrpcFrames.Estimation.Stations;
using GrpcFrames.Geodesy.Helmert;

namespace GrpcFrames.Formats.Reports;

/// <summary>Results as one self-contained HTML page. The same result always gives the same bytes.</summary>
public static class Report
{
    public const int MaxStationsPerTable = ReportPage.MaxStations;

    public static string Of(SetFit result, Provenance? provenance = null, bool mayLeadToWgs84 = true)
    {
        var source = result.Source.Id;
        var target = result.Target.Id;
        var paired = result.Paired;
        var title = $"{source} → {target}";
        var record = provenance?.Record([("Source", Provenance.Describe(result.Source)), ("Target", Provenance.Describe(result.Target))]);
        return ReportPage.Of(title, FitSection.Of(
            title,
            result.Fit,
            index => StationTable.Account(
                source, paired.Pairs[index].Source) + StationTable.Account(target, paired.Pairs[index].Target),
            $"""
            {ControlTable.Of(result)}
            {ReportPage.LeftOut(source, paired.SourceLeftOut)}{ReportPage.LeftOut(target, paired.TargetLeftOut)}{record}
            """,
            mayLeadToWgs84));
    }

    public static string Of(Combination result)
    {
        var set = result.Set;
        var when = set.Epoch is { } epoch ? $" at {epoch}" : "";
        var moving = set.Stations.Count(station => station.Velocity is not null);
        var first = result.Inputs[0].Fit;
        var scatter = first.Settings.Weighting == Weighting.Equal ? "Sigma (mm)" : "Variance factor";
        return ReportPage.Of(set.Id, $"""
            <section>
            <h1>{set.Id}</h1>
            <p>{set.Citation}
            {Figures.Count(set.Stations.Count, "station")}{when}, {moving} with a velocity.</p>
            {ReportPage.Notes(result.Notes)}
            <h2>From each set to the combination</h2>
            <div class="scroll"><table class="inputs"><thead><tr><th>Set</th><th>Stations</th>
            {TermsOf(first).Select(term => Html.Of($"<th>{term.Name} ({term.Unit})</th>"))}
            <th>RMS (mm)</th><th>{scatter}</th></tr></thead><tbody>{result.Inputs.Select(OverviewRow)}</tbody></table></div>
            {LocalTies(result)}
            </section>
            {result.Inputs.Select(input => Section(input, set.Id))}
            """);
    }

    /// <summary>The parameters without their rates.</summary>
    private static IEnumerable<ParameterEstimate> TermsOf(HelmertFit fit) =>
        fit.Estimate.Parameters.Take(HelmertTerms.Count);

    private static Html OverviewRow(CombinedInput input)
    {
        // The weighting gives one of these two, and the other is empty.
        var positions = input.Fit.Positions;
        var scatter = Figures.Ratio(positions.VarianceFactor) + Figures.Millimetres(positions.UnitSigma);
        return $"""
            <tr><th>{input.Id}</th><td>{input.Fit.StationsUsed}</td>
            {TermsOf(input.Fit).Select(term => Html.Of($"<td>{Figures.Parameter(term.Value, term.Unit)}</td>"))}
            <td>{Figures.Millimetres(positions.Rms)}</td><td>{scatter}</td></tr>
            """;
    }

    private static Html LocalTies(Combination result)
    {
        if (result.LocalTies.Count == 0)
        {
            return Html.Empty;
        }

        var rows = result.Settings.LocalTies
            .Zip(result.LocalTies, (tie, residual) => new StationResidual(
                tie.Name, Location: default, HorizontalOnly: false, residual, Velocity: null, RejectionOrder: null))
            .Select(tie => (tie, tie.Position, Account: ""));
        var table = StationTable.Of(rows.Take(ReportPage.MaxStations), "mm", result.Inputs[0].Fit.IsGeocentric);
        return $"<h2>Local ties</h2>{table}{ReportPage.Cut(result.LocalTies.Count)}";
    }

    private static Html Section(CombinedInput input, string combinedId) => FitSection.Of(
        $"{input.Id} → {combinedId}",
        input.Fit,
        index => StationTable.Account(input.Id, input.Stations[index]),
        ReportPage.LeftOut(input.Id, input.LeftOut));
}
