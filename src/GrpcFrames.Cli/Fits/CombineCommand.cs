using System.CommandLine;
using GrpcFrames.Cli.Shell;
using GrpcFrames.Cli.Stations;
using GrpcFrames.Client;
using GrpcFrames.Formats.Stations;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Fits;

/// <summary><c>grpcframes combine</c>.</summary>
internal static class CombineCommand
{
    private static readonly Argument<string[]> Sets = new("SET")
    {
        Description = "Two or more station files, or names of built-in or stored sets.",
        Arity = ArgumentArity.OneOrMore,
    };

    private static readonly Option<string> Datum = new("--datum")
    {
        Description = "The one of the sets whose frame the result takes. By default, the first.",
        HelpName = "SET",
    };

    private static readonly Option<string> Ties = new("--ties")
    {
        Description = "A table of local ties: from,to,dx,dy,dz,sx,sy,sz in metres.",
        HelpName = "FILE",
    };

    private static readonly Option<string> Output = new("--output", "-o")
    {
        Description = "Writes the combined set: as SINEX if the name ends in .snx, else as CSV.",
        HelpName = "FILE",
    };

    private static readonly Option<string> Save = new("--save")
    {
        Description = "Stores the combined set.",
        HelpName = "ID",
    };

    private static readonly Option<string> Frame = new("--from", "--frame")
    {
        Description = "The frame of the sets that do not say.",
        HelpName = "FRAME",
    };

    private static readonly Option<string> TideSystem =
        SetOptions.TideOption("--tide-system", "Whether the positions hold the permanent tide, for files that do not say.");

    private static readonly Option<string> Reference = new("--reference")
    {
        Description = "In place of --datum, minimum constraints: no net shift, scale or rotation against this set.",
        HelpName = "SET",
    };

    private static readonly Option<double?> VelocitySpan = new("--velocity-span")
    {
        Description = "A station seen at three epochs over this many years gets a velocity. [default: 2.5]",
        HelpName = "YEARS",
    };

    public static Command Create() => ReadingFlags.OfEveryFile.AddTo(new("combine", "Makes one frame of several sets of stations.")
    {
        Sets, Datum, Reference, Ties, EstimateOptions.Weights, EstimateOptions.Reject, EstimateOptions.Significance,
        EstimateOptions.Format, EstimateOptions.Report, Output, Save, VelocitySpan,
        EstimateOptions.Skip, EstimateOptions.AtEpoch, Frame, EstimateOptions.Epoch, TideSystem, SetOptions.PlateModel,
    }).Calls(RunAsync);

    private static async Task<ExitCode> RunAsync(Invocation run, GrpcFramesClient client)
    {
        string?[] inputs = [.. run.Get(Sets)!, run.Get(Reference), run.Get(Ties)];
        var report = EstimateOptions.OutputPath(run, EstimateOptions.Report, "html", inputs);
        var isSinex = run.Get(Output)?.EndsWith(".snx", StringComparison.OrdinalIgnoreCase) ?? false;
        var output = EstimateOptions.OutputPath(run, Output, isSinex ? "sinex" : "csv", inputs);
        var request = RequestOf(run);
        request.WantReport = report is not null;
        request.WantSinex = isSinex;
        request.WantCsv = output is not null && !request.WantSinex;
        var response = await client.Fits.CombineFramesAsync(request, cancellationToken: run.Cancellation);
        OutputFile.Write(report, response.ReportHtml);
        OutputFile.Write(output, request.WantSinex ? response.Sinex : response.Csv);

        // What has gone to files is not printed too.
        response.ReportHtml = "";
        response.Csv = "";
        response.Sinex = "";
        if (run.Get(Save) is not null)
        {
            await client.Stations.CreateStationSetAsync(new() { Set = response.Set }, cancellationToken: run.Cancellation);
            run.Say($"Saved the set {response.Set.Id}.");
        }

        Write(run, request, response);
        await run.Out.FlushAsync();
        foreach (var input in response.Inputs)
        {
            run.SayLeftOut(input.LeftOut);
            run.SayNotes(input.Fit.Notes.Select(note => new V1.Note { Code = note.Code, Text = $"{input.Id}: {note.Text}" }));
        }

        run.SayNotes(response.Notes);
        EstimateOptions.SayEpoch(run, response.Set.EpochYear);
        return ExitCode.Success;
    }

    private static void Write(Invocation run, CombineFramesRequest request, CombineFramesResponse response)
    {
        switch (run.Get(EstimateOptions.Format))
        {
            case "json":
                EstimateOptions.WriteJson(response, run.Out);
                break;
            case "csv":
                CombinationText.WriteCsv(run, response);
                break;
            default:
                CombinationText.WriteTables(request, response, run.Out);
                break;
        }
    }

    private static CombineFramesRequest RequestOf(Invocation run)
    {
        var sets = run.Get(Sets)!;
        var request = new CombineFramesRequest
        {
            Id = run.Get(Save) ?? "",
            DefaultFrame = run.GetSystem(Frame) ?? "",
            Weighting = EstimateOptions.WeightingOf(run),
            Outliers = EstimateOptions.OutliersOf(run),
            SkippedCorrections = { EstimateOptions.SkippedOf(run) },
            Sets = { sets.Select(set => SourceOf(run, set)) },
            LocalTies = { run.Get(Ties) is { } path ? TiesIn(run, path) : [] },
        };
        if (run.Get(Reference) is not null && run.Get(Datum) is not null)
        {
            throw Reason.InvalidRequest.Because("Give --datum or --reference, not both.");
        }

        if (run.Get(Reference) is { } reference)
        {
            request.Reference = SourceOf(run, reference);
        }

        if (run.Get(Datum) is { } datum)
        {
            request.HeldSetIndex = IndexOfDatum(sets, datum);
        }

        if (run.GetYear(EstimateOptions.AtEpoch) is { } year)
        {
            request.EpochYear = year;
        }

        if (run.Get(VelocitySpan) is { } span)
        {
            request.VelocitySpanYr = span;
        }

        return request;
    }

    private static uint IndexOfDatum(string[] sets, string datum)
    {
        var index = Array.FindIndex(sets, set => set.Equals(datum, StringComparison.OrdinalIgnoreCase));
        if (index < 0)
        {
            throw Reason.InvalidRequest.Because(
                $"--datum {UserText.Quote(datum)} is not one of the sets. Add it to them, or give it as --reference.");
        }

        return (uint)index;
    }

    private static StationSource SourceOf(Invocation run, string fileOrId)
    {
        var source = SetArgument.ToSource(run, fileOrId, ReadingFlags.OfEveryFile);
        source.Defaults = SetOptions.DefaultsOf(run, TideSystem, run.GetYear(EstimateOptions.Epoch));
        return source;
    }

    private static List<LocalTie> TiesIn(Invocation run, string path)
    {
        using var input = run.OpenInput(path);
        var ties = new List<LocalTie>();
        foreach (var tie in LocalTieReader.Read(input, SetArgument.NameOf(path)))
        {
            var c = tie.Covariance;
            ties.Add(new()
            {
                FromStation = tie.From,
                ToStation = tie.To,
                Vector = new() { XM = tie.Vector.X, YM = tie.Vector.Y, ZM = tie.Vector.Z },
                Covariance = new() { XxM2 = c.XX, XyM2 = c.XY, XzM2 = c.XZ, YyM2 = c.YY, YzM2 = c.YZ, ZzM2 = c.ZZ },
            });
        }

        return ties;
    }
}
