using System.CommandLine;
using Google.Protobuf;
using GrpcFrames.Cli.Fits;
using GrpcFrames.Cli.Shell;
using GrpcFrames.Cli.Stations;
using GrpcFrames.Client;
using GrpcFrames.Formats.Reports;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Plates;

/// <summary><c>grpcframes plates</c>, with its <c>net-rotation</c>.</summary>
internal static class PlatesCommand
{
    private static readonly Argument<string> Set = SetArgument.Create();
    private static readonly SetOptions Options = new();

    private static readonly Option<string> Output = new("--output", "-o")
    {
        Description = "Also writes the stations with the rotation taken out, as CSV.",
        HelpName = "FILE",
    };

    private static readonly Option<string> AtEpoch = new("--at-epoch")
    {
        Description = "The time whose solutions are used. By default, the set's epoch.",
        HelpName = "YEAR|DATE",
    };

    private static readonly Option<string> Weights = new Option<string>("--weights")
    {
        Description = "Whether the stations' weight column counts, if they have one.",
        DefaultValueFactory = _ => "given",
    }.AcceptOnlyFromAmong("given", "equal");

    public static Option<string> Format { get; } = new Option<string>("--format")
    {
        Description = "How to print the result. [default: table on a terminal, else csv]",
    }.AcceptOnlyFromAmong("table", "csv", "json");

    public static Command Create() => new(
        "plates", "Finds rotations in station velocities: of one plate, or of the whole field.")
    {
        PlateFitCommand.Create(),
        Options.AddTo(new("net-rotation", "Measures the rotation that is left in a velocity field.")
        {
            Set, Weights, Format, Output, AtEpoch,
        }).Calls(MeasureAsync),
    };

    /// <summary>Prints an answer in the format that was asked for.</summary>
    public static void Write(Invocation run, IMessage response, ParameterEstimate[] rows, Action<TextOutput> writeTable)
    {
        switch (run.FormatOf(Format))
        {
            case "json":
                EstimateOptions.WriteJson(response, run.Out);
                break;
            case "csv":
                ParameterTable.WriteCsv(rows, run.Terminal.Output);
                break;
            default:
                writeTable(run.Out);
                break;
        }

        run.Out.Flush();
    }

    private static async Task<ExitCode> MeasureAsync(Invocation run, GrpcFramesClient client)
    {
        var path = EstimateOptions.OutputPath(run, Output, "csv", [run.Get(Set), .. run.Get(SetOptions.With) ?? []]);
        var request = new MeasureNetRotationRequest
        {
            Set = Options.Source(run, run.Get(Set)!),
            EqualWeights = run.Get(Weights) == "equal",
            WantCsv = path is not null,
        };
        if (run.GetYear(AtEpoch) is { } year)
        {
            request.EpochYear = year;
        }

        var net = await client.Fits.MeasureNetRotationAsync(request, cancellationToken: run.Cancellation);
        OutputFile.Write(path, net.Csv);
        net.Csv = "";

        var weights = request.EqualWeights || !net.Set.Stations[0].HasWeight ? "equal" : "given";
        var stations = net.Set.Stations.Count;
        var title = $"Net rotation of {net.Set.Id}: {Figures.Count(stations, "station")}, {weights} weights";
        ParameterEstimate[] rows = [.. net.Rotation.Parameters, ParameterTable.Figure("stations", stations)];
        Write(run, net, rows, output => PlateText.WriteRotation(title, net.Rotation, output));
        run.SayLeftOut(net.LeftOut);
        run.SayNotes(net.Notes);
        return ExitCode.Success;
    }
}
