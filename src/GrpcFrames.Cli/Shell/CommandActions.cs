using System.CommandLine;
using System.Security.Authentication;
using Grpc.Core;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Cli.Shell;

/// <summary>Runs a command's work, and turns its failures into messages and exit codes.</summary>
internal static class CommandActions
{
    // EPIPE, which .NET passes on as the HResult.
    private const int BrokenPipe = 32;

    /// <summary>
    /// Gives a command its work. A refusal, from this process or from the server, ends it with a message and exit code
    /// 2.
    /// </summary>
    public static Command Runs(this Command command, Func<Invocation, Task<ExitCode>> work)
    {
        command.SetAction(async (arguments, cancellation) =>
        {
            var terminal = ((TerminalConfiguration)arguments.InvocationConfiguration).Terminal;
            try
            {
                return (int)await RunAsync(work, arguments, terminal, cancellation);
            }
            catch (Exception failure)
                when (failure is OperationCanceledException or RpcException && cancellation.IsCancellationRequested)
            {
                return (int)ExitCode.Interrupted;
            }
            catch (IOException failure) when (failure.HResult == BrokenPipe)
            {
                // Whoever read the output has seen enough.
                return (int)ExitCode.Success;
            }
            catch (Exception failure) when (Describe(failure) is { } message)
            {
                terminal.Say("error: " + message);
                return (int)ExitCode.Refused;
            }
        });
        return command;
    }

    private static async Task<ExitCode> RunAsync(
        Func<Invocation, Task<ExitCode>> work, ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        using var file = arguments.GetValue(OutputFile.Option) is { } path and not "-" ? new OutputFile(path) : null;
        terminal = file is null ? terminal : terminal with { Output = file.Stream, IsOutputWatched = false };
        var run = new Invocation(arguments, terminal, cancellation) { OutputFile = file };
        var code = await work(run);
        await run.Out.FlushAsync(CancellationToken.None);
        if (file is not null && cancellation.IsCancellationRequested)
        {
            return ExitCode.Interrupted;
        }

        file?.Complete();
        return code;
    }

    /// <summary>Null for a fault of ours, which keeps its stack trace.</summary>
    private static string? Describe(Exception failure) => failure switch
    {
        RefusalException refusal => $"{refusal.Message} ({refusal.Reason.Code})",
        RpcException call when call.Trailers.GetValue("grpcframes-reason") is { } reason =>
            $"{call.Status.Detail} ({reason})",
        RpcException { Status.DebugException.InnerException: AuthenticationException tls } =>
            $"TLS failed: {RootCause(tls)}. Check that the server uses TLS, and give its authority with --ca.",
        RpcException { Status.DebugException: { } cause } =>
            $"The server cannot be reached: {RootCause(cause)}. "
            + "Check --server (https:// for TLS), and that 'grpcframes serve' runs there.",
        RpcException call => $"The call failed with {call.StatusCode}: {call.Status.Detail}",
        IOException or UnauthorizedAccessException => failure.Message,
        _ => null,
    };

    private static string RootCause(Exception failure) => failure.GetBaseException().Message.TrimEnd('.');
}

/// <summary>Carries the terminal through the parser to a command's work.</summary>
internal sealed class TerminalConfiguration(Terminal terminal) : InvocationConfiguration
{
    public Terminal Terminal => terminal;
}
