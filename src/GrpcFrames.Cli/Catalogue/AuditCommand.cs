using System.CommandLine;
using Google.Protobuf;
using GrpcFrames.Cli.Shell;
using GrpcFrames.Client;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Catalogue;

/// <summary><c>grpcframes registry log</c>.</summary>
internal static class AuditCommand
{
    private static readonly Option<long> After = new("--after")
    {
        Description = "Gives only the records after this sequence number.",
        HelpName = "NUMBER",
    };

    public static Command Create() =>
        new Command("log", "Prints who created and deleted what, oldest first, as one JSON object a line.") { After }
            .Calls(RunAsync);

    private static async Task<ExitCode> RunAsync(Invocation run, GrpcFramesClient client)
    {
        var json = new JsonFormatter(JsonFormatter.Settings.Default.WithPreserveProtoFieldNames(true));
        var request = new ListAuditRecordsRequest { AfterSequence = run.Get(After), PageSize = ListPage.Size };
        do
        {
            var page = await client.Frames.ListAuditRecordsAsync(request, cancellationToken: run.Cancellation);
            foreach (var record in page.Records)
            {
                run.Out.WriteLine(json.Format(record));
            }

            request.PageToken = page.NextPageToken;
        }
        while (request.PageToken.Length > 0);
        return ExitCode.Success;
    }
}
