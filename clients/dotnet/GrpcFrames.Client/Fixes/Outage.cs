using System.Diagnostics;
using Grpc.Core;

namespace GrpcFrames.Client;

/// <summary>Paces the tries to reach a server: from 0.1 s, doubling to 5 s, with jitter so that a fleet does not return at once.</summary>
internal sealed class Outage(FixStreamOptions options)
{
    private const double FirstWaitSeconds = 0.1;
    private const double MaxWaitSeconds = 5;

    /// <summary>Each wait is shortened at random, by up to this share.</summary>
    private const double Jitter = 0.25;

    private int _tries;
    private long _beganAt;

    public void End()
    {
        if (_tries > 0)
        {
            _tries = 0;
            options.OnReconnected?.Invoke();
        }
    }

    /// <param name="retryAfter">The least wait, which a busy server asked for.</param>
    /// <exception cref="RpcException">The outage has lasted too long.</exception>
    public Task WaitAsync(Status loss, TimeSpan retryAfter, CancellationToken cancellationToken)
    {
        _beganAt = _tries == 0 ? Stopwatch.GetTimestamp() : _beganAt;
        if (Stopwatch.GetElapsedTime(_beganAt) >= options.GiveUpAfter)
        {
            throw new RpcException(new(StatusCode.Unavailable, loss.Detail, loss.DebugException));
        }

        var seconds = Math.Min(FirstWaitSeconds * Math.Pow(2, _tries++), MaxWaitSeconds);
        var wait = TimeSpan.FromSeconds(seconds * (1 - (Jitter * Random.Shared.NextDouble())));
        wait = wait > retryAfter ? wait : retryAfter;
        options.OnDisconnected?.Invoke(loss, wait);
        return Task.Delay(wait, cancellationToken);
    }
}
