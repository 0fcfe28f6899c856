using GrpcFrames.Cli.Shell;
using GrpcFrames.Formats.Reports;
using GrpcFrames.Formats.Tables;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Fits;

/// <summary>A combination as CSV for programs, and as tables for people.</summary>
internal static class CombinationText
{
    public static void WriteCsv(Invocation run, CombineFramesResponse response)
    {
        var csv = new CsvWriter().Row(ParameterTable.CsvHeader.Prepend("set"));
        foreach (var input in response.Inputs)
        {
            var rows = FitText.Rows(input.Fit).ToList();
            if (input.Fit.PositionStatistics is { HasVarianceFactor: true } statistics)
            {
                rows.Add(ParameterTable.Figure("variance_factor", statistics.VarianceFactor));
            }

            foreach (var row in rows)
            {
                ParameterTable.WriteRow(csv.Text(input.Id), row);
            }

            run.SayRejected(input.Fit);
        }

        csv.MoveTo(run.Terminal.Output);
    }

    public static void WriteTables(CombineFramesRequest request, CombineFramesResponse response, TextOutput output)
    {
        var set = response.Set;
        var when = set.HasEpochYear ? $" at {set.EpochYear:0.0###}" : "";
        var withVelocity = set.Stations.Count(station => station.Velocity is not null);
        output.WriteWrapped(set.Citation);
        output.WriteWrapped($"{Figures.Count(set.Stations.Count, "station")}{when}, {withVelocity} with a velocity.");
        foreach (var input in response.Inputs)
        {
            output.WriteLine();
            FitText.WriteSummary($"{input.Id} to {set.Id}", input.Fit, output);
            FitText.WriteStations(input.Fit, output, faultsOnly: true);
        }

        if (request.LocalTies.Count > 0)
        {
            output.WriteLine();
            TieTable(request.LocalTies, response.LocalTieResiduals).WriteTo(output);
        }
    }

    private static TextTable TieTable(IEnumerable<LocalTie> ties, IEnumerable<PositionResidual> residuals)
    {
        var table = new TextTable("LOCAL TIE", "RESIDUAL EAST, NORTH, UP (mm)", ">F", ">LIMIT");
        foreach (var (tie, residual) in ties.Zip(residuals))
        {
            table.Add(
                $"{tie.FromStation} to {tie.ToStation}",
                FitText.Millimetres(residual.Value),
                Figures.Ratio(residual.Check.Test?.Statistic),
                Figures.Ratio(residual.Check.Test?.CriticalValue));
        }

        return table;
    }
}
