using Microsoft.Extensions.Logging;

namespace GrpcFrames.Server.Telemetry;

/// <summary>Writes one line an event, with its time in UTC. Only a fault of ours adds a stack trace.</summary>
internal sealed class LineLogger(TextWriter writer) : ILoggerProvider, ILogger
{
    public ILogger CreateLogger(string categoryName) => this;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => true;

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        var text = string.Concat(formatter(state, exception).Select(c => char.IsControl(c) ? ' ' : c));
        var stackTrace = exception switch
        {
            null => "",
            System.Net.Sockets.SocketException => " " + exception.Message,
            _ => Environment.NewLine + exception,
        };
        Try(() => writer.WriteLine($"{DateTime.UtcNow:s}Z {logLevel.ToString().ToLowerInvariant()}: {text}{stackTrace}"));
    }

    public void Dispose() => Try(writer.Flush);

    private static void Try(Action write)
    {
        try
        {
            write();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ObjectDisposedException)
        {
            // The line is lost. Whatever it told of goes on.
        }
    }
}
