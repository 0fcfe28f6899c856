using Grpc.Core;
using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Server.Calls;

namespace GrpcFrames.Server.Catalogue;

/// <summary>Looks frames and transformations up.</summary>
internal sealed partial class FrameService(LiveCatalogue catalogue) : V1.FrameService.FrameServiceBase
{
    public override Task<V1.GetFrameResponse> GetFrame(V1.GetFrameRequest request, ServerCallContext context) =>
        Task.FromResult(new V1.GetFrameResponse { Frame = catalogue.Current.GetFrame(request.Id).ToMessage() });

    public override Task<V1.ListFramesResponse> ListFrames(V1.ListFramesRequest request, ServerCallContext context)
    {
        var query = NameKey.Of(request.Query);
        var found = catalogue.Current.Frames.Select(frame => frame.ToMessage())
            .Where(frame => Mentions(query, [frame.Id, frame.Name, frame.Area?.Name ?? "", .. frame.Aliases, .. frame.EpsgCodes]));
        var (page, next) = Paging.ById(found, frame => frame.Id, request.PageSize, request.PageToken);
        return Task.FromResult(new V1.ListFramesResponse { Frames = { page }, NextPageToken = next });
    }

    public override Task<V1.GetTransformationResponse> GetTransformation(V1.GetTransformationRequest request, ServerCallContext context) =>
        Task.FromResult(new V1.GetTransformationResponse { Transformation = catalogue.Current.GetTransformation(request.Id).ToMessage() });

    public override Task<V1.ListTransformationsResponse> ListTransformations(V1.ListTransformationsRequest request, ServerCallContext context)
    {
        var (current, query) = (catalogue.Current, NameKey.Of(request.Query));
        var frame = request.Frame.Length > 0 ? current.GetFrame(request.Frame).Id : null;
        var found = current.Transformations.Where(t => (frame is null || t.Source == frame || t.Target == frame) && Mentions(query, [t.Id, t.Name, t.Area.Name]));
        var (page, next) = Paging.ById(found, t => t.Id, request.PageSize, request.PageToken);
        return Task.FromResult(new V1.ListTransformationsResponse { Transformations = { page.Select(t => t.ToMessage()) }, NextPageToken = next });
    }

    private static bool Mentions(string queryKey, IEnumerable<string> texts) => texts.Any(text => NameKey.Of(text).Contains(queryKey, StringComparison.Ordinal));
}
