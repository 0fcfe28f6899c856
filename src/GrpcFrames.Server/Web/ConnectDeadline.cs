using System.Diagnostics;
using System.Globalization;
using GrpcFrames.Geodesy.Refusals;
using Microsoft.AspNetCore.Http;

namespace GrpcFrames.Server.Web;

/// <summary>A Connect call's deadline, which covers reading and writing its JSON as well as gRPC's part.</summary>
internal sealed class ConnectDeadline : IDisposable
{
    // The most that gRPC's header can hold, which is 27 hours.
    private const long MaxMilliseconds = 99_999_999;

    private readonly long _started = Stopwatch.GetTimestamp();
    private readonly TimeSpan? _timeout;
    private readonly CancellationToken _callerLeft;
    private readonly CancellationTokenSource _ended;

    /// <exception cref="RefusalException">The header is not a timeout.</exception>
    public ConnectDeadline(HttpContext call)
    {
        _timeout = TimeoutIn(call.Request.Headers);
        _callerLeft = call.RequestAborted;
        _ended = CancellationTokenSource.CreateLinkedTokenSource(_callerLeft);
        _ended.CancelAfter(_timeout ?? Timeout.InfiniteTimeSpan);
    }

    /// <summary>Cancelled at the deadline, or when the caller leaves.</summary>
    public CancellationToken Token => _ended.Token;

    public bool HasPassed => _ended.IsCancellationRequested && !_callerLeft.IsCancellationRequested;

    /// <summary>Gives gRPC the time that is left.</summary>
    public void PassOn(IHeaderDictionary headers)
    {
        if (_timeout - Stopwatch.GetElapsedTime(_started) is { } left)
        {
            // gRPC would take 0 for no deadline.
            headers["grpc-timeout"] = $"{Math.Max(1, (long)left.TotalMilliseconds)}m";
        }
    }

    public void Dispose() => _ended.Dispose();

    private static TimeSpan? TimeoutIn(IHeaderDictionary headers)
    {
        string? text = headers["connect-timeout-ms"];
        if (text is null)
        {
            return null;
        }

        if (!long.TryParse(text, NumberStyles.None, null, out var milliseconds) || milliseconds == 0)
        {
            throw Reason.InvalidRequest.Because(
                $"Connect-Timeout-Ms is {UserText.Quote(text)}, and not a whole number from 1 up.");
        }

        return TimeSpan.FromMilliseconds(Math.Min(milliseconds, MaxMilliseconds));
    }
}
