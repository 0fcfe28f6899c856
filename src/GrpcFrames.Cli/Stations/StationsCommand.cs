using System.CommandLine;
using GrpcFrames.Cli.Shell;
using GrpcFrames.Client;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Stations;

/// <summary><c>grpcframes stations</c>, with its <c>list</c>, <c>show</c> and <c>delete</c>.</summary>
internal static class StationsCommand
{
    private static readonly Argument<string> Query = new("QUERY")
    {
        Description = "Text to find in a set's id or frame.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private static readonly Argument<string> Set = SetArgument.Create();
    private static readonly Argument<string> Stored = new("ID") { Description = "The name of a stored set." };
    private static readonly SetOptions Options = new();

    private static readonly Option<string> Format = new Option<string>("--format")
    {
        Description = "How to write the set.",
        DefaultValueFactory = _ => "table",
    }
        .AcceptOnlyFromAmong("table", "csv", "sinex");

    public static Command Create() => new("stations", "Lists, shows, stores and moves sets of stations.")
    {
        new Command("list", "Lists the built-in and stored sets.") { Query }.Calls(ListAsync),
        Options.AddTo(new("show", "Prints a set, or converts it to CSV or SINEX.") { Set, Format }).Calls(ShowAsync),
        ImportCommand.Create(),
        PropagateCommand.Create(),
        new Command("delete", "Deletes a stored set.") { Stored }.Calls(DeleteAsync),
    };

    private static async Task<ExitCode> ListAsync(Invocation run, GrpcFramesClient client)
    {
        var sets = await ConnectionExtensions.AllPagesAsync<StationSetSummary>(async token =>
        {
            var request = new ListStationSetsRequest { Query = run.Get(Query) ?? "", PageToken = token };
            var page = await client.Stations.ListStationSetsAsync(request, cancellationToken: run.Cancellation);
            run.WarnOf(page.Damaged);
            return (page.Sets, page.NextPageToken);
        });
        SetText.WriteList(sets, run.Out);
        return ExitCode.Success;
    }

    private static async Task<ExitCode> DeleteAsync(Invocation run, GrpcFramesClient client)
    {
        await client.Stations.DeleteStationSetAsync(new() { Id = run.Get(Stored) }, cancellationToken: run.Cancellation);
        run.Say($"Deleted {run.Get(Stored)}.");
        return ExitCode.Success;
    }

    private static async Task<ExitCode> ShowAsync(Invocation run, GrpcFramesClient client)
    {
        // With no destination, the set comes back as it was read.
        var format = run.Get(Format);
        var request = new PropagateStationsRequest
        {
            Set = Options.Source(run, run.Get(Set)!),
            WantCsv = format == "csv",
            WantSinex = format == "sinex",
        };
        var response = await client.Stations.PropagateStationsAsync(request, cancellationToken: run.Cancellation);
        if (format == "table")
        {
            SetText.Write(response.Set, run.Out);
        }

        await run.Out.WriteAsync(response.Csv + response.Sinex);
        run.SayNotes(response.Notes);
        return ExitCode.Success;
    }
}
