using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Stations;

namespace GrpcFrames.Server.Stations;

/// <summary>The station sets that have names.</summary>
internal sealed class StationShelf
{
    private readonly IReadOnlyList<StationSet> _builtIn = BuiltInSets.All;

    /// <exception cref="RefusalException">There is no such set. Near names are suggested.</exception>
    public async Task<V1.StationSet> GetAsync(string id, CancellationToken cancellation)
    {
        if (BuiltInSets.Find(id)?.ToMessage() is { } set)
        {
            set.BuiltIn = true;
            return set;
        }

        var ids = (await ListAsync(cancellation)).Select(summary => summary.Id);
        throw StationReasons.UnknownStationSet.Because($"There is no station set {UserText.Quote(id)}.{UserText.Suggest(id, ids)}");
    }

    public Task<List<V1.StationSetSummary>> ListAsync(CancellationToken cancellation) =>
        Task.FromResult(_builtIn.Select(set => new V1.StationSetSummary(set.ToSummary()) { BuiltIn = true }).ToList());
}
