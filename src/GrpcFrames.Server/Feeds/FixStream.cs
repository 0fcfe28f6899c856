using Grpc.Core;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Server.Catalogue;
using GrpcFrames.Server.Points;
using GrpcFrames.Server.Settings;

namespace GrpcFrames.Server.Feeds;

/// <summary>One call of StreamFixes.</summary>
internal sealed class FixStream(
    LiveCatalogue catalogue,
    Limits limits,
    IAsyncStreamReader<V1.StreamFixesRequest> requests,
    AnswerWriter<V1.StreamFixesResponse> answers,
    ServerCallContext context)
{
    /// <summary>The answer to a larger batch fills packets of its own, and is sent before the next message takes memory.</summary>
    private const int MaxFixesSharingPackets = 16;

    /// <summary>Null once a batch's answer has described the two systems.</summary>
    private V1.TransformSettings? _undescribedSettings;

    /// <summary>The opening request must have been read.</summary>
    public async Task RunAsync()
    {
        var request = requests.Current;
        var fixes = await FixTransformer.OpenAsync(catalogue.Transformer, request.Settings, request.LeverArm, request.WantDatum, context);
        _undescribedSettings = request.Settings;
        await answers.AcceptAsync();

        var openingHasFixes = request.Fix is not null || request.Batch is not null;
        var hasRequest = openingHasFixes || await ReadNextAsync();
        while (hasRequest)
        {
            var answer = await AnswerAsync(fixes);
            if (answer.Batch?.Result.Points.Coordinates().A.Count > MaxFixesSharingPackets)
            {
                await answers.WriteAsync(answer, isMoreReady: false);
                hasRequest = await ReadNextAsync();
            }
            else
            {
                var next = ReadNextAsync();
                await answers.WriteAsync(answer, isMoreReady: next.IsCompletedSuccessfully);
                hasRequest = await next;
            }
        }
    }

    private async ValueTask<bool> ReadNextAsync()
    {
        if (!await requests.MoveNext())
        {
            return false;
        }

        if (requests.Current is not { Settings: null, LeverArm: null, WantDatum: false })
        {
            throw RouteMapping.SettingsRepeated();
        }

        return true;
    }

    private async ValueTask<V1.StreamFixesResponse> AnswerAsync(FixTransformer fixes)
    {
        var request = requests.Current;
        if (request.Batch is null)
        {
            return new() { Sequence = request.Sequence, Result = await fixes.AnswerAsync(request.Fix) };
        }

        if (request.Fix is not null)
        {
            throw Reason.InvalidRequest.Because("The message has both a fix and a batch. Send them in two messages.");
        }

        var batch = await fixes.AnswerAsync(request.Batch, limits);
        if (_undescribedSettings is { } settings)
        {
            batch.Source = SystemMapping.Describe(settings.SourceCrs, catalogue);
            batch.Target = SystemMapping.Describe(settings.TargetCrs, catalogue);
            _undescribedSettings = null;
        }

        return new() { Sequence = request.Sequence, Batch = batch };
    }
}
