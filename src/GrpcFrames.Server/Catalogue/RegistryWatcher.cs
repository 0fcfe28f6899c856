using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace GrpcFrames.Server.Catalogue;

/// <summary>
/// Keeps the catalogue up with what other replicas and commands save.
/// While the registry is away, the last one read stays in use.
/// </summary>
internal sealed partial class RegistryWatcher(LiveCatalogue catalogue, ILogger<RegistryWatcher> log) : BackgroundService
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(1);

    // The longest that a call waits for the registry before it goes on with what was last read.
    private static readonly TimeSpan CatchUpTimeout = TimeSpan.FromSeconds(1);

    private volatile bool _isAnswering = true;

    public bool IsAnswering => _isAnswering;

    /// <summary>Never fails. Once a caller has waited in vain, no other waits until the registry has answered again.</summary>
    public async Task CatchUpAsync()
    {
        if (_isAnswering)
        {
            var reading = catalogue.RefreshAsync().WaitAsync(CatchUpTimeout);
            await reading.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            _isAnswering = reading.IsCompletedSuccessfully;
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(PollInterval);
        var isLoggedAsAway = false;
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                await catalogue.RefreshAsync().WaitAsync(stoppingToken);
                _isAnswering = true;
                if (isLoggedAsAway)
                {
                    LogBack();
                }

                isLoggedAsAway = false;
            }
            catch (Exception failure) when (!stoppingToken.IsCancellationRequested)
            {
                _isAnswering = false;
                if (!isLoggedAsAway)
                {
                    LogAway((failure.InnerException ?? failure).Message);
                }

                isLoggedAsAway = true;
            }
        }
    }

    [LoggerMessage(
        LogLevel.Warning, "The registry cannot be read, so transformations go on with the entries last read: {Cause}")]
    private partial void LogAway(string cause);

    [LoggerMessage(LogLevel.Information, "The registry can be read again.")]
    private partial void LogBack();
}
