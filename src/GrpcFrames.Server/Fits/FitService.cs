using Grpc.Core;
using GrpcFrames.Estimation.Combining;
using GrpcFrames.Estimation.Fitting;
using GrpcFrames.Estimation.Stations;
using GrpcFrames.Server.Calls;
using GrpcFrames.Server.Catalogue;
using GrpcFrames.Server.Points;
using GrpcFrames.Server.Settings;
using GrpcFrames.Server.Sharing;
using GrpcFrames.Server.Stations;

namespace GrpcFrames.Server.Fits;

/// <summary>Estimates what links frames, from the stations that they share.</summary>
internal sealed partial class FitService(
    StationSetResolver resolver, LiveCatalogue live, CatalogueEditor editor, Limits limits)
    : V1.FitService.FitServiceBase
{
    // A batch of this many pairs takes about a millisecond, and need not wait behind large fits.
    private const int MaxLightPairs = 500;

    public override async Task<V1.FitHelmertResponse> FitHelmert(V1.FitHelmertRequest request, ServerCallContext context)
    {
        var cancellation = context.CancellationToken;
        var settings = request.ToSettings();
        var source = await resolver.ResolveAsync(request.Source, "source", cancellation, AllowingPlane);
        var target = await resolver.ResolveAsync(request.Target, "target", cancellation, AllowingPlane);
        var provenance = request.WantReport ? PrepareReport(source, request.Source, request.Target) : null;

        // Sets that were sent have been read, and their messages need not outlast the fit.
        request.Source = request.Target = null;
        return SetFit.Of(source, target, settings, cancellation).ToResponse(live.Transformer, provenance);

        static SetDefaults AllowingPlane(SetDefaults defaults) => defaults with { AllowsPlane = true };
    }

    public override async Task<V1.SaveFitResponse> SaveFit(V1.SaveFitRequest request, ServerCallContext context)
    {
        if (request.Site is not null)
        {
            return await SaveSiteAsync(request, context);
        }

        var fit = FitToSave.Of(request);
        var notes = await editor.SaveAsync(fit.AddTo, context);
        return new()
        {
            Transformation = fit.Transformation,
            CreatedFrames = { fit.CreatedFrames },
            Notes = { notes.Select(note => note.ToMessage()) },
        };
    }

    public override async Task StreamFit(
        IAsyncStreamReader<V1.StreamFitRequest> requestStream,
        IServerStreamWriter<V1.StreamFitResponse> responseStream,
        ServerCallContext context)
    {
        if (!await requestStream.MoveNext())
        {
            return;
        }

        var opening = requestStream.Current;
        var fit = new PairStream(opening.Settings);
        if (opening.Pairs.Count == 0)
        {
            await context.WriteResponseHeadersAsync([]);
        }
        else
        {
            await responseStream.WriteAsync(await AnswerAsync(fit, opening, context));
        }

        while (await requestStream.MoveNext())
        {
            var batch = requestStream.Current;
            if (batch.Settings is not null)
            {
                throw RouteMapping.SettingsRepeated();
            }

            await responseStream.WriteAsync(await AnswerAsync(fit, batch, context));
        }
    }

    public override async Task<V1.CombineFramesResponse> CombineFrames(
        V1.CombineFramesRequest request, ServerCallContext context)
    {
        var cancellation = context.CancellationToken;
        var settings = request.ToSettings();
        settings.Check(request.Sets.Count);
        List<StationSet> sets = [];
        foreach (var source in request.Sets)
        {
            sets.Add(await resolver.ResolveAsync(source, $"set {sets.Count + 1}", cancellation, InDefaultFrame));
            var stationsAndTies = sets.Sum(set => set.Stations.Count) + request.LocalTies.Count;
            limits.StationsPerCombination.Check(stationsAndTies, "Combine fewer stations and ties.");
            StationMemory.DrawForCombining(sets[^1]);
            if (request.WantReport)
            {
                StationMemory.DrawForReport(sets[^1]);
            }
        }

        if (request.Reference is not null)
        {
            var reference = await resolver.ResolveAsync(request.Reference, "reference", cancellation, InDefaultFrame);
            settings = settings with { Reference = reference };
        }

        return FrameCombiner.Combine(sets, settings, cancellation).ToResponse(sets, request);

        SetDefaults InDefaultFrame(SetDefaults defaults) => defaults with { FallbackFrame = request.DefaultFrame };
    }

    private ValueTask<V1.StreamFitResponse> AnswerAsync(PairStream fit, V1.StreamFitRequest batch, ServerCallContext context)
    {
        limits.PointsPerMessage.Check(batch.Pairs.Count, "Send the pairs in smaller batches.");
        var cancellation = context.CancellationToken;
        var isLight = batch.Pairs.Count <= MaxLightPairs;
        return context.Share().ComputeAsync(isLight, () => fit.Answer(batch, cancellation), cancellation);
    }
}
