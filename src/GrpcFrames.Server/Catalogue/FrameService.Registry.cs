using Grpc.Core;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Server.Calls;
using GrpcFrames.Storage.Entries;

namespace GrpcFrames.Server.Catalogue;

/// <summary>Tells of the registry as a whole: its damage and its history.</summary>
internal sealed partial class FrameService
{
    public override async Task<V1.CheckRegistryResponse> CheckRegistry(
        V1.CheckRegistryRequest request, ServerCallContext context)
    {
        var (count, damage) = await inspector.CheckAsync(context.CancellationToken);
        var inOrder = damage.OrderBy(each => each.Fault).ThenBy(each => each.Name.Id, StringComparer.Ordinal);
        return new() { EntryCount = (uint)count, Damaged = { inOrder.Select(each => each.ToMessage()) } };
    }

    public override async Task<V1.ListAuditRecordsResponse> ListAuditRecords(
        V1.ListAuditRecordsRequest request, ServerCallContext context)
    {
        if (request.AfterSequence < 0)
        {
            throw Reason.InvalidRequest.Because("A sequence number cannot be negative. Give 0 for the whole log.");
        }

        var (page, next) = await Paging.ByNumberAsync(
            (after, count) => registry.ListAuditAsync(Math.Max(after, request.AfterSequence), count, context.CancellationToken),
            record => record.Sequence,
            request.PageSize,
            request.PageToken);
        return new() { Records = { page.Select(ToMessage) }, NextPageToken = next };
    }

    private static V1.AuditRecord ToMessage(AuditRecord record) => new()
    {
        Sequence = record.Sequence,
        TimeUtc = record.Time,
        Caller = record.Caller,
        Action = record.Action,
        Kind = record.Entry.Kind.Name,
        Id = record.Entry.Id,
        Checksum = record.Digest,
    };

    /// <summary>What a list of one kind leaves out.</summary>
    private static IEnumerable<V1.DamagedEntry> LeftOut(SavedEntries saved, EntryKind kind, string pageToken) =>
        saved.Damage
            .Where(damage => pageToken.Length == 0 && (damage.Name.Kind == kind || !damage.Name.Kind.IsKnown))
            .Select(damage => damage.ToMessage());
}
