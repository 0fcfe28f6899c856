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

    private static readonly Option<string> Format = new Option<string>("--format")
    {
        Description = "JSON has an object a line, with checksums. [default: table on a terminal, else json]",
    }.AcceptOnlyFromAmong("table", "json");

    public static Command Create() =>
        new Command("log", "Prints who created and deleted what, oldest first.") { After, Format }.Calls(RunAsync);

    private static async Task<ExitCode> RunAsync(Invocation run, GrpcFramesClient client)
    {
        var json = new JsonFormatter(JsonFormatter.Settings.Default.WithPreserveProtoFieldNames(true));
        var isTable = run.Has(Format) ? run.Get(Format) == "table" : run.Terminal.IsOutputWatched;
        var table = new TextTable(">NO.", "TIME (UTC)", "CHANGE", "CALLER");
        var request = new ListAuditRecordsRequest { AfterSequence = run.Get(After), PageSize = ListPage.Size };
        do
        {
            var page = await client.Frames.ListAuditRecordsAsync(request, cancellationToken: run.Cancellation);
            foreach (var record in page.Records)
            {
                if (isTable)
                {
                    var change = $"{record.Action} {record.Kind} {record.Id}";
                    table.Add($"{record.Sequence}", ToTheMinute(record.TimeUtc), change, record.Caller);
                }
                else
                {
                    run.Out.WriteLine(json.Format(record));
                }
            }

            request.PageToken = page.NextPageToken;
        }
        while (request.PageToken.Length > 0);

        if (isTable)
        {
            table.WriteTo(run.Out);
        }

        return ExitCode.Success;
    }

    private static string ToTheMinute(string time) => string.Concat(time.Take("2030-01-31T12:00".Length)).Replace('T', ' ');
}
