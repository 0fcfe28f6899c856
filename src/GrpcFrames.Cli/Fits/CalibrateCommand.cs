using System.CommandLine;
using GrpcFrames.Cli.Shell;
using GrpcFrames.Cli.Stations;
using GrpcFrames.Client;
using GrpcFrames.Geodesy.Units;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Fits;

/// <summary><c>grpcframes calibrate</c>.</summary>
internal static class CalibrateCommand
{
    private static readonly Argument<string> Gnss = SetArgument.Create("GNSS_FILE");

    private static readonly Argument<string> Grid = new("GRID_FILE")
    {
        Description = "The site's control: a table of id, easting, northing and height. An empty cell controls nothing.",
    };

    private static readonly Option<string> From = new("--from")
    {
        Description = "The frame or projected system of the GNSS positions, if their file does not say.",
        HelpName = "CRS",
    };

    private static readonly Option<string> Projection = new("--projection")
    {
        Description = "A projected system whose projection to use. By default, a transverse Mercator at the site.",
        HelpName = "CRS",
    };

    private static readonly Option<bool> GroundLevel = new("--ground-level")
    {
        Description = "Raises that transverse Mercator to the site's height, so that a scale of 1 gives ground distances.",
    };

    private static readonly Option<bool> HoldScale = new("--hold-scale") { Description = "Holds the scale at 1." };

    private static readonly Option<string> Heights = new Option<string>("--heights")
    {
        Description = "How heights are corrected. By default by a plane if the levelled points span one.",
    }.AcceptOnlyFromAmong("constant", "plane");

    private static readonly Option<string> Geoid = new("--geoid")
    {
        Description = "A vertical system or height model to apply before that correction, such as EGM96.",
        HelpName = "NAME",
    };

    private static readonly Option<string> Unit = new Option<string>("--unit")
    {
        Description = "The control's unit. By default as its header says, or else the projection's.",
    }.AcceptOnlyFromAmong("m", "ft", "usft");

    private static readonly Option<double?> Tolerance = new("--tolerance")
    {
        Description = "Marks horizontal residuals over this. [default: 0.02]",
        HelpName = "METRES",
    };

    private static readonly Option<double?> HeightTolerance = new("--height-tolerance")
    {
        Description = "Marks height residuals over this. [default: 0.03]",
        HelpName = "METRES",
    };

    private static readonly Option<string> Save = new("--save")
    {
        Description = "Saves the result as a coordinate system, for transform and stream.",
        HelpName = "ID",
    };

    private static readonly ReadingFlags GnssReading = ReadingFlags.OfSide("--gnss", "GNSS file");
    private static readonly ReadingFlags GridReading = ReadingFlags.OfSide("--grid", "grid file");

    public static Command Create()
    {
        var command = new Command("calibrate", "Fits a site's grid and heights to GNSS positions.")
        {
            Gnss, Grid, From, EstimateOptions.Epoch, Unit, Projection, GroundLevel, HoldScale, Heights, Geoid,
            EstimateOptions.Weights, EstimateOptions.Reject, EstimateOptions.Significance, Tolerance, HeightTolerance,
            EstimateOptions.Format, EstimateOptions.Report, Save,
        };
        GnssReading.AddTo(command);
        GridReading.AddTo(command);
        return command.Calls(RunAsync);
    }

    private static async Task<ExitCode> RunAsync(Invocation run, GrpcFramesClient client)
    {
        var report = EstimateOptions.OutputPath(run, EstimateOptions.Report, "html", [run.Get(Gnss), run.Get(Grid)]);
        var response = await client.Fits.CalibrateSiteAsync(
            RequestOf(run, report is not null), cancellationToken: run.Cancellation);
        OutputFile.Write(report, response.ReportHtml);
        response.ReportHtml = "";

        // Saved before anything is printed, so that a reader who closes the pipe early does not prevent it.
        var saved = run.Get(Save) is { } id ? await client.Fits.SaveSiteAsync(response, id, run.Cancellation) : null;
        switch (run.Get(EstimateOptions.Format))
        {
            case "json":
                EstimateOptions.WriteJson(response, run.Out);
                break;
            case "csv":
                ParameterTable.WriteCsv(SiteText.Rows(response), run.Terminal.Output);
                run.SayRejected(response);
                break;
            default:
                SiteText.Write(response, run.Out);
                break;
        }

        await run.Out.FlushAsync();
        run.SayUnpaired(response.GnssOnlyIds, "no control");
        run.SayUnpaired(response.ControlOnlyIds, "no GNSS position");
        run.SayNotes(response.Notes);
        if (saved is not null)
        {
            run.Say($"Saved {saved.System.Id}, a coordinate system for points within {response.Calibration.RadiusM} m of its centre.");
        }

        return ExitCode.Success;
    }

    private static CalibrateSiteRequest RequestOf(Invocation run, bool wantReport)
    {
        var request = new CalibrateSiteRequest
        {
            Gnss = SetArgument.ToSource(run, run.Get(Gnss)!, GnssReading),
            Control = new() { File = SetArgument.ReadFile(run, run.Get(Grid)!) },
            ProjectionCrs = run.GetSystem(Projection) ?? "",
            GroundLevel = run.Get(GroundLevel),
            HoldScale = run.Get(HoldScale),
            HeightCorrection = run.Get(Heights) switch
            {
                "constant" => HeightCorrection.Constant,
                "plane" => HeightCorrection.InclinedPlane,
                _ => HeightCorrection.Unspecified,
            },
            Geoid = run.Get(Geoid) ?? "",
            Weighting = EstimateOptions.WeightingOf(run),
            Outliers = EstimateOptions.OutliersOf(run),
            WantReport = wantReport,
        };
        request.Control.File.Reading = GridReading.ToMessage(run);
        request.Gnss.Defaults = new() { Frame = run.GetSystem(From) ?? "" };
        SetIfGiven(run.GetYear(EstimateOptions.Epoch), year => request.Gnss.Defaults.EpochYear = year);
        SetIfGiven(UnitMetres(run.Get(Unit)), metres => request.UnitM = metres);
        SetIfGiven(run.Get(Tolerance), metres => request.ToleranceM = metres);
        SetIfGiven(run.Get(HeightTolerance), metres => request.HeightToleranceM = metres);
        return request;
    }

    private static void SetIfGiven(double? value, Action<double> set)
    {
        if (value is { } given)
        {
            set(given);
        }
    }

    private static double? UnitMetres(string? word) => word switch
    {
        "m" => 1,
        "ft" => LengthUnits.FootMetres,
        "usft" => LengthUnits.UsSurveyFootMetres,
        _ => null,
    };
}
