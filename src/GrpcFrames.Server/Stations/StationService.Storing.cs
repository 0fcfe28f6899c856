using Grpc.Core;
using GrpcFrames.Estimation.Stations;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Server.Calls;
using GrpcFrames.Server.Sharing;

namespace GrpcFrames.Server.Stations;

/// <summary>Stores and deletes station sets.</summary>
internal sealed partial class StationService
{
    public override async Task<V1.CreateStationSetResponse> CreateStationSet(
        V1.CreateStationSetRequest request, ServerCallContext context)
    {
        var set = request.Set ?? throw Reason.InvalidRequest.Because("The request lacks its set.");
        StationShelf.CheckId(set.Id);
        var stored = await StoreAsync(set.Id, new() { Set = set }, citation: "", context);
        return new() { Summary = stored.Summary };
    }

    public override async Task<V1.ImportStationSetResponse> ImportStationSet(
        IAsyncStreamReader<V1.ImportStationSetRequest> requestStream, ServerCallContext context)
    {
        if (!await requestStream.MoveNext() || requestStream.Current.Settings is not { } settings)
        {
            throw Reason.InvalidRequest.Because("An import must open with its settings.");
        }

        StationShelf.CheckId(settings.Id);
        var share = context.Share();
        var files = await UploadedFiles.ReceiveAsync(requestStream, limits, share);
        var source = new V1.StationSource
        {
            File = files[0],
            Supplements = { files.Skip(1) },
            Defaults = settings.Defaults,
        };
        return await share.RunAsync(() => StoreAsync(settings.Id, source, settings.Citation, context), context.CancellationToken);
    }

    public override async Task<V1.DeleteStationSetResponse> DeleteStationSet(
        V1.DeleteStationSetRequest request, ServerCallContext context)
    {
        await shelf.DeleteAsync(request.Id, CallerName.Of(context), context.CancellationToken);
        return new();
    }

    private async Task<V1.ImportStationSetResponse> StoreAsync(
        string id, V1.StationSource source, string citation, ServerCallContext context)
    {
        var cancellation = context.CancellationToken;

        // Another replica may just have saved the set's frame.
        await catalogue.RefreshAsync();
        var set = await resolver.ResolveAsync(source, id, cancellation);
        set = set with { Id = id, Citation = citation.Length > 0 ? citation : set.Citation };
        StationSetRules.CheckDescription(set);
        var summary = await shelf.CreateAsync(set, CallerName.Of(context), cancellation);
        return new() { Summary = summary, Notes = { set.Notes.Select(note => note.ToMessage()) } };
    }
}
