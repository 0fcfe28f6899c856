using Google.Protobuf;
using GrpcFrames.Estimation.Stations;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Server.Catalogue;
using GrpcFrames.Storage;
using GrpcFrames.Storage.Entries;

namespace GrpcFrames.Server.Stations;

/// <summary>
/// The station sets that have names: those built in, and those in the registry,
/// which holds them as the contract's messages.
/// </summary>
internal sealed class StationShelf(Registry registry, LiveCatalogue catalogue, RegistryInspector inspector)
{
    /// <exception cref="RefusalException">A set cannot be stored under this id.</exception>
    public static void CheckId(string id)
    {
        SavedId.Check(id);
        if (BuiltInSets.Find(id) is not null)
        {
            throw SavedId.BuiltIn(EntryKind.StationSet.Name, id);
        }
    }

    /// <exception cref="RefusalException">There is no such set. Near names are suggested.</exception>
    public async Task<V1.StationSet> GetAsync(string id, CancellationToken cancellation)
    {
        if (BuiltInSets.Find(id)?.ToMessage() is { } set)
        {
            set.BuiltIn = true;
            return set;
        }

        var entry = await GetEntryAsync(id, cancellation);

        // A station's message takes this much as objects, however few its bytes.
        const long BytesPerStation = 320;
        Allowance.Draw(V1.StationSetSummary.Parser.ParseFrom(entry.Summary).SolutionCount * BytesPerStation);
        return V1.StationSet.Parser.ParseFrom(entry.Body);
    }

    /// <summary>For work on the set, which reads each station once.</summary>
    /// <exception cref="RefusalException">There is no such set. Near names are suggested.</exception>
    public async Task<SetMessage> OpenAsync(string id, CancellationToken cancellation)
    {
        if (BuiltInSets.Find(id) is { } builtIn)
        {
            return SetMessage.Of(builtIn.ToMessage());
        }

        var entry = await GetEntryAsync(id, cancellation);
        return SetMessage.Parse(entry.Body);
    }

    public async Task<(List<V1.StationSetSummary> Sets, List<Damage> LeftOut)> ListAsync(CancellationToken cancellation)
    {
        var (stored, damage) = await inspector.ListSetsAsync(cancellation);
        List<V1.StationSetSummary> sets =
        [
            .. BuiltInSets.All.Select(set => new V1.StationSetSummary(set.ToSummary()) { BuiltIn = true }),
            .. stored.Select(entry => V1.StationSetSummary.Parser.ParseFrom(entry.Summary)),
        ];
        return (sets, damage);
    }

    /// <param name="set">A sound set, whose id has passed <see cref="CheckId"/>.</param>
    /// <exception cref="RefusalException">A different set has its id.</exception>
    public async Task<V1.StationSetSummary> CreateAsync(StationSet set, string caller, CancellationToken cancellation)
    {
        var summary = set.ToSummary();
        var entry = new Entry(EntryKind.StationSet, set.Id, summary.ToByteArray())
        {
            Body = set.ToMessage().ToByteArray(),
            Uses = catalogue.UsesOf(set.Frame),
        };
        if (await FindBareCopyAsync(set, cancellation) is { } stored)
        {
            return V1.StationSetSummary.Parser.ParseFrom(stored.Summary);
        }

        await registry.CreateAsync([entry], caller, cancellation);
        return summary;
    }

    /// <exception cref="RefusalException">The set is built in, or there is none.</exception>
    public async Task DeleteAsync(string id, string caller, CancellationToken cancellation)
    {
        if (await registry.DeleteAsync(new(EntryKind.StationSet, id), caller, cancellation))
        {
            return;
        }

        if (BuiltInSets.Find(id) is not null)
        {
            throw SavedId.BuiltIn(EntryKind.StationSet.Name, id);
        }

        throw await NoSuchSetAsync(id, cancellation);
    }

    private async Task<Entry> GetEntryAsync(string id, CancellationToken cancellation)
    {
        var entry = await registry.GetAsync(EntryKind.StationSet, id, cancellation)
            ?? throw await NoSuchSetAsync(id, cancellation);
        return SavedRow.HoldsItsOwnId(entry) ? entry : throw RegistryDamage.Refusal(Damage.OfLabel(entry.Name).Cause);
    }

    /// <summary>
    /// A store may hold a SINEX file's set without its constraints, or the frame that a remark names. Storing that file
    /// again is still harmless.
    /// </summary>
    private async Task<Entry?> FindBareCopyAsync(StationSet set, CancellationToken cancellation)
    {
        var hasConstraints = set.ConstraintCode != default || set.Stations.Any(station => station.Constraints.Count > 0);
        var hasMore = hasConstraints || set.IsFrameFromRemark;
        if (!hasMore || await FindIfSoundAsync(set.Id, cancellation) is not { } stored)
        {
            return null;
        }

        var bare = set with
        {
            Frame = set.IsFrameFromRemark ? "" : set.Frame,
            ConstraintCode = default,
            AprioriMatrix = null,
            Stations = [.. set.Stations.Select(station => station with { Constraints = [] })],
        };
        return bare.ToMessage().Equals(V1.StationSet.Parser.ParseFrom(stored.Body)) ? stored : null;
    }

    private async Task<Entry?> FindIfSoundAsync(string id, CancellationToken cancellation)
    {
        try
        {
            return await registry.GetAsync(EntryKind.StationSet, id, cancellation);
        }
        catch (Exception failure) when (failure is DamageException || (failure as RefusalException)?.Reason == RegistryDamage.Reason)
        {
            // The entry fails its checksum, or the database cannot read it.
            return null;
        }
    }

    private async Task<RefusalException> NoSuchSetAsync(string id, CancellationToken cancellation)
    {
        var (known, _) = await ListAsync(cancellation);
        var suggestion = UserText.Suggest(id, known.Select(summary => summary.Id));
        return StationReasons.UnknownStationSet.Because($"There is no station set {UserText.Quote(id)}.{suggestion}");
    }
}
