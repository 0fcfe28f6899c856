using System.CommandLine;
using GrpcFrames.Cli.Fits;
using GrpcFrames.Cli.Shell;
using GrpcFrames.Cli.Stations;
using GrpcFrames.Client;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Plates;

/// <summary><c>grpcframes plates fit</c>.</summary>
internal static class PlateFitCommand
{
    private static readonly Argument<string> Set = SetArgument.Create();
    private static readonly SetOptions Options = new();

    private static readonly Option<string> Plate = new("--plate")
    {
        Description = "Fits the stations on this plate, such as EURA or Eurasia.",
        HelpName = "PLATE",
    };

    private static readonly Option<string[]> Named = new("--stations")
    {
        Description = "Fits these stations. May be repeated.",
        HelpName = "ID,ID",
    };

    private static readonly Option<string> Within = new("--within")
    {
        Description = "Fits the stations in this box, in degrees.",
        HelpName = "SOUTH,NORTH,WEST,EAST",
    };

    private static readonly Option<bool> IncludeDeforming = new("--include-deforming")
    {
        Description = "Also fits stations in deforming zones or with post-seismic terms.",
    };

    private static readonly Option<string> Departures = new("--departures")
    {
        Description = "Also writes every station's residual and departure, as CSV.",
        HelpName = "FILE",
    };

    private static readonly Option<string> Save = new("--save")
    {
        Description = "Saves a frame of this name in which the plate stands still.",
        HelpName = "ID",
    };

    private static readonly Option<string> AtEpoch = new("--at-epoch")
    {
        Description = "The time whose solutions are used, and at which a saved frame coincides with the set's. "
            + "By default, the set's epoch.",
        HelpName = "YEAR|DATE",
    };

    public static Command Create() => Options.AddTo(new("fit", "Fits the rotation of one plate to station velocities.")
    {
        Set, Plate, Named, Within, IncludeDeforming,
        EstimateOptions.Weights, EstimateOptions.Reject, EstimateOptions.Significance,
        PlatesCommand.Format, Departures, Save, AtEpoch,
    }).Calls(RunAsync);

    private static async Task<ExitCode> RunAsync(Invocation run, GrpcFramesClient client)
    {
        var departures = EstimateOptions.OutputPath(run, Departures, "csv", [run.Get(Set), .. run.Get(SetOptions.With) ?? []]);
        var fit = await client.Fits.FitPlateRotationAsync(RequestOf(run), cancellationToken: run.Cancellation);
        if (departures is not null)
        {
            await using var file = File.Create(departures);
            PlateText.WriteCsv(fit.Stations, file);
        }

        var saved = run.Get(Save) is { } id
            ? await client.Fits.SavePlateRotationAsync(fit, id, cancellationToken: run.Cancellation)
            : null;
        ParameterEstimate[] rows =
        [
            .. fit.Rotation.Parameters,
            ParameterTable.Figure("rms", 1000 * fit.Scatter.RmsMPerYr, "mm/yr"),
            ParameterTable.Figure("stations", fit.StationsUsed),
        ];
        PlatesCommand.Write(run, fit, rows, output => PlateText.Write(SetArgument.NameOf(run.Get(Set)!), fit, output));

        var rejected = fit.Stations.Count(station => station.RejectionOrder > 0);
        if (rejected > 0 && run.Get(PlatesCommand.Format) == "csv")
        {
            run.Say($"rejected: {rejected} of the stations. --departures names them.");
        }

        run.SayLeftOut(fit.LeftOut);
        run.SayNotes(fit.Notes);
        run.SaySaved(saved);
        return ExitCode.Success;
    }

    private static FitPlateRotationRequest RequestOf(Invocation run)
    {
        var labels = (run.Get(Named) ?? []).SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries));
        var request = new FitPlateRotationRequest
        {
            Plate = run.Get(Plate) ?? "",
            Stations = { labels.Select(label => new StationKey { Label = label }) },
            Area = EstimateOptions.BoxOf(run, Within) is { } box ? new() { Boxes = { box } } : null,
            IncludeDeforming = run.Get(IncludeDeforming),
            Weighting = EstimateOptions.WeightingOf(run),
            Outliers = EstimateOptions.OutliersOf(run),
            Set = Options.Source(run, run.Get(Set)!),
        };
        if (run.GetYear(AtEpoch) is { } year)
        {
            request.EpochYear = year;
        }

        return request;
    }
}
