using System.CommandLine;
using GrpcFrames.Cli.Shell;
using GrpcFrames.Cli.Stations;
using GrpcFrames.Client;
using GrpcFrames.Formats.Stations;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Fits;

/// <summary><c>grpcframes fit</c>.</summary>
internal static class FitCommand
{
    private static readonly FitSide Source = new("source", "--from");
    private static readonly FitSide Target = new("target", "--to");

    private static readonly Option<int> Model = new Option<int>("--model")
    {
        Description = "The parameters: 3 (shift), 4 (and scale), 6 (shift and rotation), 7, "
            + "10 (7 about the centroid) or 14 (7 with rates).",
        DefaultValueFactory = _ => 7,
    }.AcceptOnlyFromAmong("3", "4", "6", "7", "10", "14");

    private static readonly Option<string[]> Hold = new("--hold")
    {
        Description = "Holds a parameter at 0, or at a value in mm, ppb or mas, as in d or rz=197. May be repeated.",
        HelpName = "NAME[=VALUE]",
    };

    private static readonly Option<string> Pairs = new("--pairs")
    {
        Description = "A table of the stations to pair (source,target), and no others.",
        HelpName = "FILE",
    };

    private static readonly Option<double?> Tolerance = new("--tolerance")
    {
        Description = "The report marks horizontal residuals over this. [default: 0.02]",
        HelpName = "METRES",
    };

    public static Command Create()
    {
        var command = new Command("fit", "Fits the transformation from one set of stations to another.")
        {
            Model, Hold, EstimateOptions.Weights, EstimateOptions.Reject, EstimateOptions.Significance,
            EstimateOptions.Format, EstimateOptions.Report, Tolerance, SaveOptions.Id, SaveOptions.Area,
            Pairs, EstimateOptions.Skip, EstimateOptions.AtEpoch, EstimateOptions.Epoch, SetOptions.PlateModel,
        };
        Source.AddTo(command);
        Target.AddTo(command);
        return command.Calls(RunAsync);
    }

    private static async Task<ExitCode> RunAsync(Invocation run, GrpcFramesClient client)
    {
        string?[] inputs = [Source.PathOrId(run), Target.PathOrId(run), run.Get(Pairs)];
        var report = EstimateOptions.OutputPath(run, EstimateOptions.Report, "html", inputs);
        var area = SaveOptions.AreaOf(run);
        var request = RequestOf(run, wantReport: report is not null);
        var response = await client.Fits.FitHelmertAsync(request, cancellationToken: run.Cancellation);
        OutputFile.Write(report, response.ReportHtml);
        response.ReportHtml = "";

        // Saved before anything is printed, so that a reader who closes the pipe early does not prevent it.
        var saved = run.Get(SaveOptions.Id) is { } id
            ? await client.Fits.SaveHelmertAsync(response, id, area, run.Cancellation)
            : null;
        Write(run, response);
        await run.Out.FlushAsync();
        run.SayUnused(Source.Name(run), response.SourceLeftOut);
        run.SayUnused(Target.Name(run), response.TargetLeftOut);
        run.SayStationNotes(response.Fit.Stations.SelectMany(station => new[] { station.Source, station.Target }));
        run.SayNotes(response.Fit.Notes);
        EstimateOptions.SayEpoch(run, response.EpochYear);
        run.SaySaved(saved);
        return ExitCode.Success;
    }

    private static void Write(Invocation run, FitHelmertResponse response)
    {
        var fit = response.Fit;
        switch (run.Get(EstimateOptions.Format))
        {
            case "json":
                EstimateOptions.WriteJson(response, run.Out);
                break;
            case "csv":
                ParameterTable.WriteCsv(FitText.Rows(fit), run.Terminal.Output);
                run.SayRejected(fit);
                if (fit.PositionVector.Pivot is { } pivot)
                {
                    run.Say(
                        $"note: The parameters are about the centroid {pivot.XM:F4}, {pivot.YM:F4}, {pivot.ZM:F4} m.");
                }

                break;
            default:
                var when = response.HasEpochYear ? $" at {response.EpochYear:0.0###}" : "";
                var title = $"{Source.Name(run)} to {Target.Name(run)}{when}";
                FitText.WriteSummary(title, fit, run.Out, sizesUnits: run.Terminal.IsOutputWatched);
                FitText.WriteStations(fit, run.Out);
                FitText.WriteDefinitions(run.Out, fit.ProjPipeline, fit.Towgs84);
                break;
        }
    }

    private static FitHelmertRequest RequestOf(Invocation run, bool wantReport)
    {
        var request = new FitHelmertRequest
        {
            Model = new() { ParameterCount = run.Get(Model) },
            Weighting = EstimateOptions.WeightingOf(run),
            Outliers = EstimateOptions.OutliersOf(run),
            Pairing = new() { SkippedCorrections = { EstimateOptions.SkippedOf(run) } },
            WantReport = wantReport,
        };
        foreach (var held in (run.Get(Hold) ?? []).SelectMany(list => list.Split(',')))
        {
            var (name, value) = ReadHeld(held);
            request.Model.Held[name] = value;
        }

        if (run.GetYear(EstimateOptions.AtEpoch) is { } year)
        {
            request.Pairing.EpochYear = year;
        }

        if (run.Get(Tolerance) is { } metres)
        {
            request.ToleranceM = metres;
        }

        if (run.Get(Pairs) is { } path)
        {
            using var input = run.OpenInput(path);
            var pairs = PairListReader.Read(input, SetArgument.NameOf(path));
            request.Pairing.Pairs.AddRange(pairs.Select(pair => new StationPair
            {
                Source = new() { Label = pair.Source.Label, Solution = pair.Source.Solution },
                Target = new() { Label = pair.Target.Label, Solution = pair.Target.Solution },
            }));
        }

        request.Source = Source.Source(run);
        request.Target = Target.Source(run);
        return request;
    }

    /// <summary>Reads <c>rz=197</c>, or <c>d</c>, which is held at 0.</summary>
    private static (string Name, double Value) ReadHeld(string text)
    {
        var parts = text.Split('=', 2, StringSplitOptions.TrimEntries);
        var name = parts[0].ToLowerInvariant();
        if (parts.Length == 1)
        {
            return (name, 0);
        }

        if (!double.TryParse(parts[1], out var value))
        {
            throw Reason.InvalidRequest.Because(
                $"--hold {UserText.Quote(text)} is not a name and a number, such as rz=197.");
        }

        return (name, value);
    }
}
