using System.CommandLine;
using Google.Protobuf;
using Grpc.Core;
using GrpcFrames.Cli.Shell;
using GrpcFrames.Client;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Stations;

/// <summary><c>grpcframes stations import</c>.</summary>
internal static class ImportCommand
{
    // Well under gRPC's usual limit of 4 MB a message.
    private const int PartBytes = 1 << 20;

    private static readonly Argument<string> Input = new("FILE")
    {
        Description = "A file of stations, or - for standard input.",
        DefaultValueFactory = _ => "-",
    };

    private static readonly Option<string> Id = new("--id")
    {
        Description = "The name to store it under. By default, the file's without its ending.",
        HelpName = "ID",
    };

    private static readonly Option<string> Citation = new("--citation")
    {
        Description = "Where the figures come from.",
        HelpName = "TEXT",
    };

    private static readonly SetOptions Options = new();

    public static Command Create() =>
        Options.AddTo(new("import", "Stores a file of stations under a name.") { Input, Id, Citation }).Calls(RunAsync);

    public static void SayStored(Invocation run, StationSetSummary set) =>
        run.Say($"Stored {set.Id}: {set.SolutionCount} solutions for {set.PointCount} points.");

    private static async Task<ExitCode> RunAsync(Invocation run, GrpcFramesClient client)
    {
        var path = run.Get(Input)!;
        var settings = new ImportSettings
        {
            Id = run.Get(Id) ?? IdOf(path),
            Defaults = Options.Defaults(run),
            Citation = run.Get(Citation) ?? "",
        };

        var stored = await ImportAsync(run, client, settings, [path, .. run.Get(SetOptions.With) ?? []]);
        SetText.WriteList([stored.Summary], run.Out);
        run.SayNotes(stored.Notes);
        SayStored(run, stored.Summary);
        return ExitCode.Success;
    }

    /// <summary>A busy server has stored nothing, so files are sent again. What was read from a pipe is gone.</summary>
    private static async Task<ImportStationSetResponse> ImportAsync(
        Invocation run, GrpcFramesClient client, ImportSettings settings, string[] paths)
    {
        var busy = new BusyServer(run);
        while (true)
        {
            var hasReadPipe = false;
            try
            {
                return await UploadAsync(run, client, settings, paths, onPipe: () => hasReadPipe = true);
            }
            catch (RpcException refusal) when (busy.MayRetry(refusal) && !hasReadPipe)
            {
                await busy.WaitAsync(refusal, run.Cancellation);
            }
        }
    }

    /// <param name="onPipe">Is told when an input is opened that cannot be read again.</param>
    private static async Task<ImportStationSetResponse> UploadAsync(
        Invocation run, GrpcFramesClient client, ImportSettings settings, string[] paths, Action onPipe)
    {
        // Only the end of the stream stores anything. If a file cannot be read, disposing of the call cancels it.
        using var call = client.Stations.ImportStationSet(cancellationToken: run.Cancellation);
        try
        {
            await call.RequestStream.WriteAsync(new() { Settings = settings });
            await SendAsync(run, paths[0], ReadingFlags.OfOneFile.ToMessage(run), call.RequestStream, onPipe);
            foreach (var file in paths[1..])
            {
                await SendAsync(run, file, reading: null, call.RequestStream, onPipe);
            }

            await call.RequestStream.CompleteAsync();
        }
        catch (RpcException)
        {
            // The server has ended the call early, and its answer says why.
        }

        return await call;
    }

    private static async Task SendAsync(
        Invocation run, string path, ReadingOptions? reading, IClientStreamWriter<ImportStationSetRequest> stream, Action onPipe)
    {
        await using var input = run.OpenInput(path);
        if (path == "-" || !input.CanSeek)
        {
            onPipe();
        }

        await stream.WriteAsync(new() { File = new() { Name = SetArgument.NameOf(path), Reading = reading } });
        var part = new byte[PartBytes];
        while (true)
        {
            var length = await input.ReadAsync(part, run.Cancellation);
            if (length == 0)
            {
                return;
            }

            await stream.WriteAsync(new() { MoreContent = ByteString.CopyFrom(part, 0, length) });
        }
    }

    private static string IdOf(string path)
    {
        if (path == "-")
        {
            throw Reason.InvalidRequest.Because("Standard input has no name to store the set under. Give --id.");
        }

        var name = Path.GetFileName(path);
        while (SetArgument.HasFileEnding(name))
        {
            name = Path.GetFileNameWithoutExtension(name);
        }

        return name;
    }
}
