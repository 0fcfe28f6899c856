using Grpc.Core;
using GrpcFrames.Formats.Fixes;
using GrpcFrames.Formats.Nmea;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Systems;
using GrpcFrames.Geodesy.Vessels;
using GrpcFrames.Server.Calls;
using GrpcFrames.Server.Points;
using GrpcFrames.Server.Settings;

namespace GrpcFrames.Server.Feeds;

/// <summary>One call of StreamNmea: it reads the sentences, and answers their fixes as StreamFixes would.</summary>
internal sealed class NmeaStream
{
    /// <summary>Answers are written after each such part of a message, so that a large one queues no more than a small one.</summary>
    private const int SliceBytes = 16 * 1024;

    private readonly AnswerWriter<V1.StreamNmeaResponse> _answers;
    private readonly FixTransformer _fixes;
    private readonly NmeaReader _reader;
    private ulong _sequence;

    /// <exception cref="RefusalException">The opening request cannot be served.</exception>
    public NmeaStream(FixTransformer fixes, Limits limits, V1.StreamNmeaRequest opening, AnswerWriter<V1.StreamNmeaResponse> answers)
    {
        _answers = answers;
        _fixes = fixes;
        var source = _fixes.FixPlan.Plan.Source;
        if (source.Form == CoordinateForm.Projected || source.Vertical is not null)
        {
            throw Reason.InvalidRequest.Because(
                $"NMEA gives latitude, longitude and ellipsoidal height, which the source {UserText.Quote(source.Name)} "
                + "does not take. Name its frame alone.");
        }

        _reader = new(opening.ToOptions(limits.NmeaLineBytes.Value));
    }

    /// <param name="requests">Stands at the opening request.</param>
    public async Task RunAsync(IAsyncStreamReader<V1.StreamNmeaRequest> requests, ServerCallContext context)
    {
        await _answers.AcceptAsync();
        do
        {
            _sequence = requests.Current.Sequence;
            await ReadAsync(requests.Current.Data.Memory, context.CancellationToken);
        }
        while (await AwaitNextAsync(requests));

        _reader.Finish();
        await AnswerAsync();
        var counts = _reader.Skipped.Occurred.Select(skip => $"{skip.Cause}={skip.Count}");
        context.ResponseTrailers.Add("grpcframes-skipped", string.Join(',', counts));
    }

    private async ValueTask ReadAsync(ReadOnlyMemory<byte> data, CancellationToken cancellation)
    {
        for (var start = 0; start < data.Length; start += SliceBytes)
        {
            cancellation.ThrowIfCancellationRequested();
            if (start > 0)
            {
                // Lines that give no fix give nothing to wait for, and would keep the thread from other ships.
                await Task.Yield();
            }

            _reader.Read(data.Span.Slice(start, Math.Min(SliceBytes, data.Length - start)));
            await AnswerAsync();
        }
    }

    /// <summary>Answers the fixes that a pause in the feed shows to be complete.</summary>
    private async ValueTask<bool> AwaitNextAsync(IAsyncStreamReader<V1.StreamNmeaRequest> requests)
    {
        var next = requests.MoveNext();
        while (await _reader.ReleaseWhileAwaitingAsync(next))
        {
            await AnswerAsync();
        }

        if (!await next)
        {
            return false;
        }

        if (requests.Current is not { Settings: null, LeverArm: null, NmeaSettings: null, Resumption: null })
        {
            throw RouteMapping.SettingsRepeated();
        }

        return true;
    }

    private async ValueTask AnswerAsync()
    {
        while (_reader.TryTake(out var read))
        {
            var fix = read.ToFix();
            var details = read.ToDetails();
            if (_fixes.IsRtkTakenAsPlainWgs84(fix))
            {
                // Callers of StreamNmea look for this note among the details, as well as in the outcome.
                details.Notes.Add(FixPlan.RtkBaseFrame.ToMessage());
            }

            var result = await _fixes.AnswerAsync(fix);
            var answer = new V1.StreamNmeaResponse { Sequence = _sequence, Result = result, Fix = fix, Details = details };
            await _answers.WriteAsync(answer, isMoreReady: _reader.HasFix);
        }
    }
}
