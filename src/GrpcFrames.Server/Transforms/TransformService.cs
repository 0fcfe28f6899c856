using Grpc.Core;
using GrpcFrames.Geodesy.Units;
using GrpcFrames.Server.Calls;
using GrpcFrames.Server.Catalogue;
using GrpcFrames.Server.Feeds;
using GrpcFrames.Server.Points;
using GrpcFrames.Server.Settings;

namespace GrpcFrames.Server.Transforms;

/// <summary>Moves points and fixes between frames, and lists routes.</summary>
internal sealed class TransformService(LiveCatalogue catalogue, GridInventory grids, Limits limits)
    : V1.TransformService.TransformServiceBase
{
    public override async Task<V1.TransformPointsResponse> TransformPoints(
        V1.TransformPointsRequest request, ServerCallContext context)
    {
        var batches = await BatchTransformer.OpenAsync(catalogue.Transformer, request.Settings, limits, context);
        return new() { Result = await batches.AnswerAsync(request.Points, context.CancellationToken) };
    }

    public override Task<V1.TransformTableResponse> TransformTable(V1.TransformTableRequest request, ServerCallContext context) =>
        new TableTransformer(catalogue, limits, context.CancellationToken).AnswerAsync(request);

    public override async Task StreamPoints(
        IAsyncStreamReader<V1.StreamPointsRequest> requestStream,
        IServerStreamWriter<V1.StreamPointsResponse> responseStream,
        ServerCallContext context)
    {
        if (!await requestStream.MoveNext())
        {
            return;
        }

        var batches = await BatchTransformer.OpenAsync(catalogue.Transformer, requestStream.Current.Settings, limits, context);
        batches.HoldPlan();
        if (requestStream.Current.Points is null)
        {
            await context.WriteResponseHeadersAsync([]);
        }
        else
        {
            await AnswerAsync(requestStream.Current);
        }

        while (await requestStream.MoveNext())
        {
            if (requestStream.Current.Settings is not null)
            {
                throw RouteMapping.SettingsRepeated();
            }

            await AnswerAsync(requestStream.Current);
        }

        async Task AnswerAsync(V1.StreamPointsRequest request)
        {
            var result = await batches.AnswerAsync(request.Points, context.CancellationToken);
            await responseStream.WriteAsync(new() { Sequence = request.Sequence, Result = result });
        }
    }

    public override async Task StreamFixes(
        IAsyncStreamReader<V1.StreamFixesRequest> requestStream,
        IServerStreamWriter<V1.StreamFixesResponse> responseStream,
        ServerCallContext context)
    {
        if (await requestStream.MoveNext())
        {
            var stream = new FixStream(catalogue, limits, requestStream, new(responseStream, context), context);
            await stream.RunAsync();
        }
    }

    public override async Task StreamNmea(
        IAsyncStreamReader<V1.StreamNmeaRequest> requestStream,
        IServerStreamWriter<V1.StreamNmeaResponse> responseStream,
        ServerCallContext context)
    {
        if (await requestStream.MoveNext())
        {
            var opening = requestStream.Current;
            var fixes = await FixTransformer.OpenAsync(catalogue.Transformer, opening.Settings, opening.LeverArm, wantDatum: false, context);
            var stream = new NmeaStream(fixes, limits, opening, new(responseStream, context));
            await stream.RunAsync(requestStream, context);
        }
    }

    public override Task<V1.FindGridsResponse> FindGrids(V1.FindGridsRequest request, ServerCallContext context) =>
        Task.FromResult(grids.Find(request));

    public override Task<V1.ListGridsResponse> ListGrids(V1.ListGridsRequest request, ServerCallContext context) =>
        Task.FromResult(grids.List(request));

    public override Task<V1.FindRoutesResponse> FindRoutes(V1.FindRoutesRequest request, ServerCallContext context)
    {
        var transformer = catalogue.Transformer;
        var source = RouteMapping.CheckedName(request.SourceCrs, "source_crs");
        var target = RouteMapping.CheckedName(request.TargetCrs, "target_crs");
        var place = request.At.ToPlace();
        double? year = request.HasEpochYear ? Epoch.FromYear(request.EpochYear).Year : null;
        var routes = transformer.FindRoutes(source, target, place, year);
        var chosen = place is { } at ? transformer.ChooseRoute(source, target, at, year) : null;
        var (page, next) = Paging.InOrder(routes, route => route.Route.Id, request.PageSize, request.PageToken);
        return Task.FromResult(new V1.FindRoutesResponse
        {
            Routes = { page.Select(route => route.ToMessage()) },
            NextPageToken = next,
            ChosenRouteId = chosen?.Route.Id ?? "",
        });
    }
}
