using System.Security.Cryptography;
using GrpcFrames.Geodesy.Refusals;
using Microsoft.Extensions.Logging;

namespace GrpcFrames.Server.Security;

/// <summary>
/// Something made from the text of some files, and made again within a second of a change, so that keys rotate without
/// cutting a stream.
/// </summary>
internal sealed partial class WatchedFiles<T>
    where T : class
{
    private const int IntervalMilliseconds = 1000, MaxFileBytes = 16 << 20;

    private readonly string[] _paths;
    private readonly Func<string[], T> _read;
    private readonly ILogger _log;
    private readonly Lock _gate = new();
    private string[] _texts;
    private T _value;
    private string? _lastProblem;
    private long _lookedAt = Environment.TickCount64;

    /// <param name="read">Its refusals must not quote the text, which is secret.</param>
    /// <exception cref="RefusalException">A file cannot be read, or is not what it should be.</exception>
    public WatchedFiles(ILogger log, Func<string[], T> read, params string[] paths)
    {
        _paths = paths;
        _read = read;
        _log = log;
        (_texts, _value) = Load();
    }

    /// <summary>The last that could be made: a file caught half written locks nobody out.</summary>
    public T Value
    {
        get
        {
            lock (_gate)
            {
                if (Environment.TickCount64 - _lookedAt >= IntervalMilliseconds)
                {
                    _lookedAt = Environment.TickCount64;
                    Reload();
                }

                return _value;
            }
        }
    }

    private static string TextOf(string path) =>
        new FileInfo(path).Length <= MaxFileBytes ? File.ReadAllText(path) : throw Reason.InvalidFile.Because(
            "It is too large to hold keys.");

    private void Reload()
    {
        try
        {
            (_texts, _value) = Load();
            _lastProblem = null;
        }
        catch (RefusalException refusal)
        {
            if (_lastProblem != refusal.Message)
            {
                _lastProblem = refusal.Message;
                LogKept(_log, _lastProblem);
            }
        }
    }

    // Texts are compared, not dates: a secret that is mounted through links changes without its own date changing.
    private (string[], T) Load()
    {
        try
        {
            var texts = Array.ConvertAll(_paths, TextOf);
            var isUnchanged = _texts is not null && texts.SequenceEqual(_texts);
            return (texts, isUnchanged ? _value : _read(texts));
        }
        catch (Exception failure)
            when (failure is RefusalException or IOException or UnauthorizedAccessException
                or CryptographicException or ArgumentException or PlatformNotSupportedException)
        {
            var names = string.Join(" with ", _paths.Distinct().Select(path => $"'{path}'"));
            throw Reason.InvalidFile.Because($"{names} cannot be used. {failure.Message}");
        }
    }

    [LoggerMessage(LogLevel.Error, "{Problem} What was read before stays in force.")]
    private static partial void LogKept(ILogger log, string problem);
}
