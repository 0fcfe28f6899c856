using System.CommandLine;
using Grpc.Core;
using GrpcFrames.Bridge;
using GrpcFrames.Cli.Shell;

namespace GrpcFrames.Cli.Feeds;

/// <summary><c>grpcframes stream</c>: makes a <see cref="ShipBridge"/> from the options, and runs it.</summary>
internal static class StreamCommand
{
    public static Command Create()
    {
        var command = new Command(SettingsFile.CommandName, "Transforms the fixes in a ship's log or live feeds.");
        command.Add(StreamOptions.Sources);
        Array.ForEach(StreamOptions.All, command.Add);
        return command.WithConnectionOptions().Runs(RunAsync);
    }

    private static async Task<ExitCode> RunAsync(Invocation run)
    {
        run.Terminal.NeverWaitForMessages();
        using var wiring = new Wiring(run);
        var sources = wiring.OpenSources();
        var options = StreamOptions.BridgeOptionsOf(run, Wiring.FlowOf(sources), sources.Count);
        using var report = new FeedReport(run, wiring.File);
        var inputs = wiring.PumpsOf(sources, options, report.Say);
        var outputs = await wiring.OpenOutputsAsync(options, report.Say);
        report.Watch(inputs, outputs);
        await using var connection = await Connection.OpenAsync(run);
        SayWhatIsAssumed(run, report);

        var bridge = new ShipBridge(inputs, outputs, options, report);
        try
        {
            await bridge.RunAsync(connection.Client, run.Cancellation);
        }
        catch (RpcException) when (report.Count > 0)
        {
            report.End(inputs, outputs, bridge.UnansweredCount);
            throw;
        }

        // Ctrl-C is how a live feed ends, but it leaves a file unfinished.
        var code = report.End(inputs, outputs, bridge.UnansweredCount);
        return wiring.File is not null && run.Cancellation.IsCancellationRequested ? ExitCode.Interrupted : code;
    }

    private static void SayWhatIsAssumed(Invocation run, FeedReport report)
    {
        if (run.Get(StreamOptions.From) is null)
        {
            report.Say($"Taking the positions as {StreamOptions.AssumedSource}. "
                + "If the receiver is set to another frame, give --from.");
        }

        if (run.Get(StreamOptions.PassThrough))
        {
            report.Say("AIS targets pass through unchanged, so they stay in WGS 84. "
                + "An ECDIS expects the ship's own position in WGS 84 too.");
        }
    }
}
