using Grpc.Core;
using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Systems;
using GrpcFrames.Server.Calls;
using GrpcFrames.Storage;
using GrpcFrames.Storage.Entries;

namespace GrpcFrames.Server.Catalogue;

/// <summary>Looks up, saves and deletes frames, systems, transformations and height models.</summary>
internal sealed partial class FrameService(
    LiveCatalogue live, CatalogueEditor editor, RegistryInspector inspector, Registry registry)
    : V1.FrameService.FrameServiceBase
{
    // Each word is sought in every system, so the query is bounded.
    private const int MaxQueryLength = 200;

    public override Task<V1.GetFrameResponse> GetFrame(V1.GetFrameRequest request, ServerCallContext context)
    {
        var (catalogue, saved) = live.WithMessages;
        if (catalogue.FindFrame(request.Id) is null && SystemCalled(request.Id, catalogue) is { } system)
        {
            throw FrameCatalogue.UnknownFrame.Because(
                $"{system.Name} is a coordinate system on the frame {system.Frame.Id}, and not a frame. "
                + "See it with 'grpcframes systems show', or DescribeSystem.");
        }

        return Task.FromResult(new V1.GetFrameResponse { Frame = saved.Describe(catalogue.GetFrame(request.Id)) });
    }

    public override Task<V1.ListFramesResponse> ListFrames(V1.ListFramesRequest request, ServerCallContext context)
    {
        var (catalogue, saved) = live.WithMessages;
        var query = NameKey.Of(request.Query);
        var found = catalogue.Frames
            .Where(frame => !(request.SavedOnly && frame.IsBuiltIn))
            .Select(saved.Describe)
            .Where(frame => Mentions(
                query, [frame.Id, frame.Name, frame.Area?.Name ?? "", .. frame.Aliases, .. frame.EpsgCodes]));
        var (page, next) = Paging.ById(found, frame => frame.Id, request.PageSize, request.PageToken);
        return Task.FromResult(new V1.ListFramesResponse
        {
            Frames = { page },
            NextPageToken = next,
            Damaged = { LeftOut(saved, EntryKind.Frame, request.PageToken) },
        });
    }

    public override async Task<V1.CreateFrameResponse> CreateFrame(
        V1.CreateFrameRequest request, ServerCallContext context)
    {
        await editor.CreateAsync(request.Frame ?? throw Missing(EntryKind.Frame), context);
        return new() { Frame = request.Frame };
    }

    public override async Task<V1.DeleteFrameResponse> DeleteFrame(
        V1.DeleteFrameRequest request, ServerCallContext context)
    {
        await editor.DeleteAsync(EntryKind.Frame, request.Id, Find, context);
        return new();

        // The request may name it by an alias.
        (string Id, bool IsBuiltIn) Find(FrameCatalogue catalogue)
        {
            var frame = catalogue.GetFrame(request.Id);
            return (frame.Id, frame.IsBuiltIn);
        }
    }

    public override Task<V1.DescribeSystemResponse> DescribeSystem(
        V1.DescribeSystemRequest request, ServerCallContext context) =>
        Task.FromResult(new V1.DescribeSystemResponse { System = SystemMapping.Describe(request.Crs, live) });

    public override Task<V1.ListSystemsResponse> ListSystems(V1.ListSystemsRequest request, ServerCallContext context)
    {
        if (request.Query.Length > MaxQueryLength)
        {
            throw Reason.InvalidRequest.Because($"A query may have at most {MaxQueryLength} characters.");
        }

        var (catalogue, saved) = live.WithMessages;
        var found = SystemSearch.Find(catalogue, request.Query, request.At.ToPlace(), request.SavedOnly);
        var (page, next) = Paging.InOrder(found, system => system.Crs, request.PageSize, request.PageToken);
        return Task.FromResult(new V1.ListSystemsResponse
        {
            Systems = { page.Select(system => system.ToMessage(saved)) },
            NextPageToken = next,
            Damaged = { LeftOut(saved, EntryKind.System, request.PageToken) },
        });
    }

    public override async Task<V1.CreateSystemResponse> CreateSystem(V1.CreateSystemRequest request, ServerCallContext context)
    {
        var system = request.System ?? throw Missing(EntryKind.System);
        var notes = await editor.CreateAsync(system, context);
        return new() { System = system, Notes = { notes.Select(note => note.ToMessage()) } };
    }

    public override async Task<V1.DeleteSystemResponse> DeleteSystem(V1.DeleteSystemRequest request, ServerCallContext context)
    {
        await editor.DeleteAsync(EntryKind.System, request.Id, Find, context);
        return new();

        (string Id, bool IsBuiltIn) Find(FrameCatalogue catalogue)
        {
            if (SystemCalled(request.Id, FrameCatalogue.BuiltIn) is not null)
            {
                return (request.Id, true);
            }

            var ids = catalogue.SavedSystems.Values.Select(system => system.Id);
            var saved = catalogue.FindSavedSystem(request.Id) ?? throw FrameCatalogue.UnknownFrame.Because(
                $"There is no saved system {UserText.Quote(request.Id)}.{UserText.Suggest(request.Id, ids)}");
            return (saved.Id, false);
        }
    }

    public override Task<V1.GetTransformationResponse> GetTransformation(
        V1.GetTransformationRequest request, ServerCallContext context)
    {
        var (catalogue, saved) = live.WithMessages;
        var transformation = saved.Describe(catalogue.GetTransformation(request.Id));
        return Task.FromResult(new V1.GetTransformationResponse { Transformation = transformation });
    }

    public override Task<V1.ListTransformationsResponse> ListTransformations(
        V1.ListTransformationsRequest request, ServerCallContext context)
    {
        var (catalogue, saved) = live.WithMessages;
        var query = NameKey.Of(request.Query);
        var frame = request.Frame.Length > 0 ? catalogue.GetFrame(request.Frame).Id : null;
        var found = catalogue.Transformations
            .Where(link => !(request.SavedOnly && link.IsBuiltIn))
            .Where(link => frame is null || link.Source == frame || link.Target == frame)
            .Where(link => Mentions(query, [link.Id, link.Name, link.Area.Name]));
        var (page, next) = Paging.ById(found, link => link.Id, request.PageSize, request.PageToken);
        return Task.FromResult(new V1.ListTransformationsResponse
        {
            Transformations = { page.Select(saved.Describe) },
            NextPageToken = next,
            Damaged = { LeftOut(saved, EntryKind.Transformation, request.PageToken) },
        });
    }

    public override async Task<V1.CreateTransformationResponse> CreateTransformation(
        V1.CreateTransformationRequest request, ServerCallContext context)
    {
        var transformation = request.Transformation ?? throw Missing(EntryKind.Transformation);
        var notes = await editor.CreateAsync(transformation, context);
        return new() { Transformation = transformation, Notes = { notes.Select(note => note.ToMessage()) } };
    }

    public override async Task<V1.DeleteTransformationResponse> DeleteTransformation(
        V1.DeleteTransformationRequest request, ServerCallContext context)
    {
        await editor.DeleteAsync(
            EntryKind.Transformation,
            request.Id,
            catalogue => (request.Id, catalogue.GetTransformation(request.Id).IsBuiltIn),
            context);
        return new();
    }

    public override Task<V1.GetHeightModelResponse> GetHeightModel(
        V1.GetHeightModelRequest request, ServerCallContext context)
    {
        var (catalogue, saved) = live.WithMessages;
        var model = saved.Describe(catalogue.GetHeightModel(request.Id));
        return Task.FromResult(new V1.GetHeightModelResponse { HeightModel = model });
    }

    public override Task<V1.ListHeightModelsResponse> ListHeightModels(
        V1.ListHeightModelsRequest request, ServerCallContext context)
    {
        var (catalogue, saved) = live.WithMessages;
        var query = NameKey.Of(request.Query);
        var found = catalogue.HeightModels
            .Where(model => !(request.SavedOnly && model.IsBuiltIn))
            .Select(saved.Describe)
            .Where(model => Mentions(
                query, [model.Id, model.Name, model.HeightsName, model.HeightsEpsgCode, model.Area?.Name ?? ""]));
        var (page, next) = Paging.ById(found, model => model.Id, request.PageSize, request.PageToken);
        return Task.FromResult(new V1.ListHeightModelsResponse
        {
            HeightModels = { page },
            NextPageToken = next,
            Damaged = { LeftOut(saved, EntryKind.HeightModel, request.PageToken) },
        });
    }

    public override async Task<V1.CreateHeightModelResponse> CreateHeightModel(
        V1.CreateHeightModelRequest request, ServerCallContext context)
    {
        await editor.CreateAsync(request.HeightModel ?? throw Missing(EntryKind.HeightModel), context);
        return new() { HeightModel = request.HeightModel };
    }

    public override async Task<V1.DeleteHeightModelResponse> DeleteHeightModel(
        V1.DeleteHeightModelRequest request, ServerCallContext context)
    {
        await editor.DeleteAsync(
            EntryKind.HeightModel,
            request.Id,
            catalogue => (request.Id, catalogue.GetHeightModel(request.Id).IsBuiltIn),
            context);
        return new();
    }

    private static CoordinateSystem? SystemCalled(string name, FrameCatalogue catalogue)
    {
        try
        {
            return new CoordinateSystemReader(catalogue).Read(name);
        }
        catch (Exception failure) when (failure is RefusalException or DamageException)
        {
            return null;
        }
    }

    private static RefusalException Missing(EntryKind kind) =>
        Reason.InvalidRequest.Because($"The request holds no {kind.Name} to save.");

    private static bool Mentions(string queryKey, IEnumerable<string> texts) =>
        texts.Any(text => NameKey.Of(text).Contains(queryKey, StringComparison.Ordinal));
}
