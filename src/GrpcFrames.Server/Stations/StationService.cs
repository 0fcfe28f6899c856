using Grpc.Core;
using GrpcFrames.Estimation.Motion;
using GrpcFrames.Estimation.Reductions;
using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Systems;
using GrpcFrames.Server.Calls;
using GrpcFrames.Server.Catalogue;
using GrpcFrames.Server.Settings;

namespace GrpcFrames.Server.Stations;

/// <summary>Looks station sets up, and moves them.</summary>
internal sealed partial class StationService(
    StationShelf shelf, StationSetResolver resolver, LiveCatalogue catalogue, Limits limits)
    : V1.StationService.StationServiceBase
{
    public override async Task<V1.GetStationSetResponse> GetStationSet(
        V1.GetStationSetRequest request, ServerCallContext context)
    {
        var response = new V1.GetStationSetResponse { Set = await shelf.GetAsync(request.Id, context.CancellationToken) };
        if (!request.WantCsv && !request.WantSinex)
        {
            return response;
        }

        var set = await resolver.ResolveAsync(new() { Set = response.Set }, "set", context.CancellationToken);
        response.Csv = request.WantCsv ? SetExports.Csv(set) : "";
        response.Sinex = request.WantSinex ? SetExports.Sinex(set) : "";
        response.Notes.AddRange(SetExports.Notes([], set, request.WantCsv));
        return response;
    }

    public override async Task<V1.ListStationSetsResponse> ListStationSets(
        V1.ListStationSetsRequest request, ServerCallContext context)
    {
        var query = NameKey.Of(request.Query);
        var (all, damage) = await shelf.ListAsync(context.CancellationToken);
        var found = all.Where(set => Mentions(set.Id) || Mentions(set.Frame));
        var (page, next) = Paging.ById(found, set => set.Id, request.PageSize, request.PageToken);
        var leftOut = damage.Where(_ => request.PageToken.Length == 0).Select(each => each.ToMessage());
        return new() { Sets = { page }, NextPageToken = next, Damaged = { leftOut } };

        bool Mentions(string text) => NameKey.Of(text).Contains(query, StringComparison.Ordinal);
    }

    public override async Task<V1.PropagateStationsResponse> PropagateStations(
        V1.PropagateStationsRequest request, ServerCallContext context)
    {
        var propagation = new Propagation
        {
            Epoch = StationMessages.EpochIf(request.HasTargetEpochYear, request.TargetEpochYear),
            Frame = DefinedFrames.IdOf(request.TargetFrame, catalogue.Transformer.Catalogue),
            RouteId = request.RouteId,
            AllowOutsideArea = request.AllowOutsideArea,
            TideSystem = StationMessages.Known<TideSystem>((int)request.TargetTideSystem),
        };
        return ToResponse(await PropagateAsync(request, propagation, context.CancellationToken), request);
    }

    /// <summary>A set or file that was sent does not outlive this, which makes room for the answer.</summary>
    private async Task<PropagatedSet> PropagateAsync(
        V1.PropagateStationsRequest request, Propagation propagation, CancellationToken cancellation)
    {
        var set = await resolver.ResolveAsync(request.Set, "set", cancellation);
        StationMemory.DrawForPropagating(set, request.Set);
        request.Set = null;
        return propagation.Apply(set, catalogue.Transformer, cancellation);
    }

    private static V1.PropagateStationsResponse ToResponse(PropagatedSet result, V1.PropagateStationsRequest request) => new()
    {
        // Text comes first, so that its writer's buffers are gone before the messages are made.
        Csv = request.WantCsv ? SetExports.Csv(result) : "",
        Sinex = request.WantSinex && result.Set.Stations.Count > 0 ? SetExports.Sinex(result.Set) : "",
        Set = result.Set.ToMessage(),
        Propagated = { result.Moved.Select(ToPropagated) },
        LeftOut = { result.LeftOut.Select(station => station.ToLeftOut()) },
        Notes = { SetExports.Notes(result.Notes, result.Set, request.WantCsv) },
    };

    private static V1.PropagatedStation ToPropagated(ReducedStation moved) =>
        new V1.PropagatedStation { Reduction = moved.ToReduction(), RouteId = moved.Route?.Id ?? "" }
            .With(moved.AccuracyMetres, (message, metres) => message.AccuracyM = metres);
}
