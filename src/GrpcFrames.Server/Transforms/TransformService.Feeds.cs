using Grpc.Core;
using GrpcFrames.Formats.Nmea;
using GrpcFrames.Geodesy.Systems;
using GrpcFrames.Geodesy.Vessels;
using GrpcFrames.Server.Feeds;

namespace GrpcFrames.Server.Transforms;

/// <summary>The streams of fixes, typed or as NMEA.</summary>
internal sealed partial class TransformService
{
    /// <summary>Answers are written after each such part of a message, so that a large one queues no more than a small one.</summary>
    private const int NmeaSliceBytes = 16 * 1024;

    public override async Task StreamFixes(IAsyncStreamReader<V1.StreamFixesRequest> requestStream, IServerStreamWriter<V1.StreamFixesResponse> responseStream, ServerCallContext context)
    {
        if (!await requestStream.MoveNext())
        {
            return;
        }

        var fixes = new FixTransformer(catalogue.Transformer, requestStream.Current.Settings, requestStream.Current.LeverArm);
        var answers = new AnswerWriter<V1.StreamFixesResponse>(responseStream);
        await AcceptAsync(context);
        var isOpening = requestStream.Current.Fix is not null;
        for (var next = isOpening ? Task.FromResult(true) : requestStream.MoveNext(); await next; isOpening = false)
        {
            var request = requestStream.Current;
            if (!isOpening && (request.Settings is not null || request.LeverArm is not null))
            {
                throw SettingsRepeated();
            }

            var answer = new V1.StreamFixesResponse { Sequence = request.Sequence, Result = fixes.Answer(request.Fix) };
            next = requestStream.MoveNext();
            await answers.WriteAsync(answer, next.IsCompletedSuccessfully);
        }
    }

    public override async Task StreamNmea(IAsyncStreamReader<V1.StreamNmeaRequest> requestStream, IServerStreamWriter<V1.StreamNmeaResponse> responseStream, ServerCallContext context)
    {
        if (!await requestStream.MoveNext())
        {
            return;
        }

        var request = requestStream.Current;
        var fixes = new FixTransformer(catalogue.Transformer, request.Settings, request.LeverArm);
        if (fixes.Plan.Source is { Form: CoordinateForm.Projected } or { HeightModels.Count: > 0 })
        {
            throw NmeaMapping.SourceRefusal(fixes.Plan.Source.Name);
        }

        var reader = new NmeaReader(request.ToOptions(limits.NmeaLineBytes.Value));
        var answers = new AnswerWriter<V1.StreamNmeaResponse>(responseStream);
        await AcceptAsync(context);
        while (true)
        {
            for (var rest = request.Data.Memory; !rest.IsEmpty; rest = rest[Math.Min(rest.Length, NmeaSliceBytes)..])
            {
                context.CancellationToken.ThrowIfCancellationRequested();
                reader.Read(rest.Span[..Math.Min(rest.Length, NmeaSliceBytes)]);
                await AnswerAsync();
            }

            var next = requestStream.MoveNext();
            while (await reader.ReleaseWhileAwaitingAsync(next))
            {
                await AnswerAsync();
            }

            if (!await next)
            {
                break;
            }

            request = requestStream.Current is { Settings: null, LeverArm: null, NmeaSettings: null, Resumption: null } later ? later : throw SettingsRepeated();
        }

        reader.End();
        await AnswerAsync();
        context.ResponseTrailers.Add("grpcframes-skipped", string.Join(',', reader.Skipped.Occurred.Select(skip => $"{skip.Cause}={skip.Count}")));

        async Task AnswerAsync()
        {
            while (reader.TryTake(out var read))
            {
                if (fixes.Plan.Source.Frame.Id == DatumCodes.PlainWgs84Frame)
                {
                    read.NoteIfRtk();
                }

                var fix = read.ToFix();
                await answers.WriteAsync(new() { Sequence = request.Sequence, Result = fixes.Answer(fix), Fix = fix, Details = read.ToDetails() }, reader.HasFix);
            }
        }
    }

    private static Task AcceptAsync(ServerCallContext context) => context.WriteResponseHeadersAsync(new() { { "grpcframes-accepted", "true" } });
}
