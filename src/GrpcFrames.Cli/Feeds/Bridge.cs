using System.Buffers;
using System.Diagnostics;
using Grpc.Core;
using GrpcFrames.Cli.Feeds.Outputs;
using GrpcFrames.Cli.Feeds.Records;
using GrpcFrames.Cli.Feeds.Sources;
using GrpcFrames.Cli.Shell;
using GrpcFrames.Client;
using GrpcFrames.Formats.Nmea;
using GrpcFrames.Server.Feeds;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Feeds;

/// <summary>
/// Takes fixes from a source, through the service, to an outlet. The sentences are read on this side, so dates and
/// datums outlive the server, and only whole fixes ever need sending again.
/// </summary>
internal sealed class Bridge(FeedPump pump, Outlet outlet, FeedReport report, Func<CancellationToken, Task<(FeedEnds Ends, FixRecords Records)>> chooseRecords)
{
    private const int WriteBytes = 32 * 1024;

    /// <summary>How long the fixes in hand may take to come out once the command is told to stop.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(5);

    /// <summary>How long a lost server is awaited once nothing live depends on it.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private readonly ArrayBufferWriter<byte> _output = new();
    private long? _lostAt;
    private long _written;

    /// <summary>A file does not wait for a server that has never answered.</summary>
    private bool IsOverdue => (report.Count == 0 && pump.Kind == SourceKind.File) || (_lostAt is { } at && Stopwatch.GetElapsedTime(at) > Patience);

    public async Task<ExitCode> RunAsync(GrpcFramesClient client, TransformSettings settings, FixStreamOptions options, CancellationToken stop)
    {
        using var abandon = new CancellationTokenSource();
        await using var stopping = stop.Register(() => abandon.CancelAfter(Grace));
        options = options with { OnDisconnected = Lose, OnReconnected = Regain, OnBufferFull = () => report.BufferIsFull(options.BufferSize, pump.Kind) };
        try
        {
            var answers = pump.Kind == SourceKind.File
                ? new Replay(client, settings, options).TransformAsync(pump.ReadAsync(), abandon.Token)
                : client.Transforms.TransformRecordsAsync(settings, pump.ReadAsync(), NmeaMapping.ToFix, options, abandon.Token);
            await CarryAsync(answers, abandon);
        }
        catch (Exception failure) when (failure is OperationCanceledException or RpcException && stop.IsCancellationRequested)
        {
            // The summary says what was left.
        }
        catch (RpcException) when (report.Count > 0)
        {
            report.End(unwritten: pump.FixCount - _written);
            throw;
        }

        var code = report.End(unwritten: pump.FixCount - _written);
        return stop.IsCancellationRequested && pump.Kind == SourceKind.File ? ExitCode.Interrupted : code;
    }

    private async Task CarryAsync(IAsyncEnumerable<(NmeaFix Fix, TransformedFix Result)> stream, CancellationTokenSource abandon)
    {
        await using var answers = stream.GetAsyncEnumerator(CancellationToken.None);
        var moving = answers.MoveNextAsync().AsTask();
        try
        {
            // The source is being read by now, even if the server is not there yet. A refusal may come from either side.
            var beginning = BeginAsync(abandon.Token);
            await await Task.WhenAny(moving, beginning);
            var (ends, records) = await beginning;
            while (await moving)
            {
                var (fix, result) = answers.Current;
                if (ends.SourceFrame.Id == Geodesy.Vessels.DatumCodes.PlainWgs84Frame)
                {
                    fix.NoteIfRtk();
                }

                report.Add(fix, result);
                records.Write(fix, result, _output);
                moving = answers.MoveNextAsync().AsTask();
                if (outlet.IsDatagrams || _output.WrittenCount >= WriteBytes || (pump.Kind != SourceKind.File && !moving.IsCompleted))
                {
                    await FlushAsync(abandon.Token);
                }
            }

            _output.Write(records.Footer);
            await FlushAsync(abandon.Token);
        }
        catch (RpcException)
        {
            await FlushAsync(abandon.Token);
            throw;
        }
        finally
        {
            // An enumerator cannot be disposed while it moves.
            await abandon.CancelAsync();
            await ((Task)moving).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task<(FeedEnds Ends, FixRecords Records)> BeginAsync(CancellationToken cancellation)
    {
        while (true)
        {
            try
            {
                var (ends, records) = await chooseRecords(cancellation);
                await outlet.BeginAsync(records.Header, cancellation);
                return (ends, records);
            }
            catch (RpcException failure) when (failure.StatusCode == StatusCode.Unavailable && !IsOverdue)
            {
                // The stream reports the outage.
                await Task.Delay(TimeSpan.FromSeconds(0.5), cancellation);
            }
        }
    }

    private async ValueTask FlushAsync(CancellationToken cancellation)
    {
        if (_output.WrittenCount > 0)
        {
            await outlet.WriteAsync(_output.WrittenMemory, cancellation);
            _output.ResetWrittenCount();
        }

        _written = report.Count;
    }

    /// <exception cref="RpcException">Nothing more can come from the source, and the server never answered or has stayed away.</exception>
    private void Lose(Status cause, TimeSpan wait)
    {
        var isLive = pump.Kind != SourceKind.File && !pump.HasEnded;
        if (!isLive && IsOverdue)
        {
            throw new RpcException(cause);
        }

        if (_lostAt is null)
        {
            report.Say($"No connection to the server: {(cause.DebugException?.GetBaseException().Message ?? cause.Detail).TrimEnd('.')}. Keeping the fixes until there is one.");
        }

        _lostAt = isLive ? Stopwatch.GetTimestamp() : _lostAt ?? Stopwatch.GetTimestamp();
    }

    private void Regain()
    {
        _lostAt = null;
        report.Say("Connected to the server.");
    }
}
