using System.CommandLine;
using GrpcFrames.Cli.Shell;
using GrpcFrames.Client;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Stations;

/// <summary><c>grpcframes stations propagate</c>.</summary>
internal static class PropagateCommand
{
    private static readonly Argument<string> Set = SetArgument.Create();
    private static readonly SetOptions Start = new("from-");

    private static readonly Option<string> Epoch = new("--epoch", "--to-epoch")
    {
        Description = "The time to move the stations to.",
        HelpName = "YEAR|DATE",
    };

    private static readonly Option<string> To = new("--to") { Description = "The frame to reach.", HelpName = "FRAME" };
    private static readonly Option<string> TideSystem =
        SetOptions.TideOption("--tide-system", "The tide system to reach.");

    private static readonly Option<string> Save = new("--save")
    {
        Description = "Also stores the stations that arrived, under this name.",
        HelpName = "ID",
    };

    private static readonly Option<string> Format = new Option<string>("--format")
    {
        Description = "How to write the result. [default: table on a terminal, else csv]",
    }
        .AcceptOnlyFromAmong("table", "csv", "sinex");

    public static Command Create() => Start.AddTo(new("propagate", "Takes a set to another epoch, frame or tide system.")
    {
        Set, Epoch, To, TideSystem, Format, OutputFile.Option, Save, CommonOptions.Route, CommonOptions.AllowOutsideArea,
    }).Calls(RunAsync);

    /// <summary>On one route, it differs with the station's place and epoch.</summary>
    private static string AccuracyOf(List<PropagatedStation> stations)
    {
        if (stations.Exists(station => !station.HasAccuracyM))
        {
            return "accuracy not stated";
        }

        var best = stations.Min(station => station.AccuracyM);
        var worst = stations.Max(station => station.AccuracyM);
        return best == worst ? $"{worst:0.#####} m" : $"{best:0.#####} to {worst:0.#####} m";
    }

    private static async Task<ExitCode> RunAsync(Invocation run, GrpcFramesClient client)
    {
        var response = await client.Stations.PropagateStationsAsync(RequestOf(run), cancellationToken: run.Cancellation);
        if (run.FormatOf(Format) == "table")
        {
            SetText.Write(response.Set, run.Out);
        }
        else
        {
            await run.Out.WriteAsync(response.Csv + response.Sinex);
        }

        await run.Out.FlushAsync();
        run.SayLeftOut(response.LeftOut);
        run.SayNotes(response.Notes);
        var routed = response.Propagated.Where(station => station.RouteId.Length > 0);
        foreach (var stations in routed.GroupBy(station => station.RouteId))
        {
            run.Say($"route: {stations.Key}, {AccuracyOf([.. stations])}");
        }

        // SINEX has no column for them, so each kind of note is said once.
        run.SayStationNotes(response.Propagated.Select(station => station.Reduction));
        run.Say($"{response.Propagated.Count} propagated, {response.LeftOut.Count} left out.");
        if (run.Get(Save) is { } id)
        {
            response.Set.Id = id;
            var stored = await client.Stations.CreateStationSetAsync(
                new() { Set = response.Set }, cancellationToken: run.Cancellation);
            ImportCommand.SayStored(run, stored.Summary);
        }

        return response.LeftOut.Count == 0 ? ExitCode.Success : ExitCode.SomeRowsFailed;
    }

    private static PropagateStationsRequest RequestOf(Invocation run)
    {
        if (run.Get(Epoch) is null && run.Get(To) is null && run.Get(TideSystem) is null)
        {
            throw Reason.InvalidRequest.Because("Say where to take the set: give --epoch, --to or --tide-system.");
        }

        var request = new PropagateStationsRequest
        {
            TargetFrame = run.GetSystem(To) ?? "",
            TargetTideSystem = SetOptions.TideSystemOf(run, TideSystem),
            RouteId = run.Get(CommonOptions.Route) ?? "",
            AllowOutsideArea = run.Get(CommonOptions.AllowOutsideArea),
            WantCsv = run.FormatOf(Format) == "csv",
            WantSinex = run.Get(Format) == "sinex",
        };
        if (run.GetYear(Epoch) is { } year)
        {
            request.TargetEpochYear = year;
        }

        request.Set = Start.Source(run, run.Get(Set)!);
        return request;
    }
}
