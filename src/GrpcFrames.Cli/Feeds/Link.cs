using System.Net.Sockets;

namespace GrpcFrames.Cli.Feeds;

/// <summary>Reports the loss and return of a source or output once each, and paces the tries between: from 0.1 s, doubling to 5 s.</summary>
internal sealed class Link(string name, TextWriter messages)
{
    private int _tries;

    public static bool IsFailure(Exception failure) => failure is IOException or SocketException or UnauthorizedAccessException;

    public Task WaitToRetryAsync(string cause, CancellationToken cancellationToken)
    {
        if (_tries == 0)
        {
            messages.WriteLine($"No connection to {name}: {cause.TrimEnd('.')}. Trying until there is one.");
        }

        return Task.Delay(TimeSpan.FromSeconds(Math.Min(0.1 * Math.Pow(2, _tries++), 5)), cancellationToken);
    }

    public void Works()
    {
        if (_tries > 0)
        {
            messages.WriteLine($"Connected to {name}.");
            _tries = 0;
        }
    }
}
