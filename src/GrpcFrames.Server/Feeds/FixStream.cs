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
        var opening = requests.Current;
        var fixes = await FixTransformer.OpenAsync(catalogue.Transformer, opening.Settings, opening.LeverArm, opening.WantDatum, context);
        _undescribedSettings = opening.Settings;
        await answers.AcceptAsync();

        // The wait for a request lies outside the loop's body, so that no answer is kept from the garbage collector meanwhile.
        var openingHasFixes = opening.Fix is not null || opening.Batch is not null;
        var hasRequest = openingHasFixes ? Task.FromResult(true) : requests.MoveNext();
        while (await hasRequest)
        {
            var hasSettings = requests.Current is not { Settings: null, LeverArm: null, WantDatum: false };
            if (hasSettings && !ReferenceEquals(requests.Current, opening))
            {
                throw RouteMapping.SettingsRepeated();
            }

            var answer = await AnswerAsync(fixes);
            if (answer.Batch?.Result.Points.Coordinates().A.Count > MaxFixesSharingPackets)
            {
                await answers.WriteAsync(answer, isMoreReady: false);
                hasRequest = requests.MoveNext();
            }
            else
            {
                hasRequest = requests.MoveNext();
                await answers.WriteAsync(answer, isMoreReady: hasRequest.IsCompletedSuccessfully);
            }
        }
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
