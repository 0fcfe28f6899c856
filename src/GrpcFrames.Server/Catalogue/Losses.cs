using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Storage.Entries;

namespace GrpcFrames.Server.Catalogue;

/// <summary>
/// Gathers the entries that a catalogue must do without, and works out which names and links go with them. The registry's
/// records of use are the second witness: they say which saved frames a transformation joined, and that an entry existed.
/// </summary>
internal sealed class Losses
{
    private readonly IReadOnlyList<StoredUse> _uses;
    private readonly ILookup<string, SavedRow> _rowsByKey;
    private readonly List<Damage> _damage = [];
    private readonly Dictionary<(NameKind, string), string> _names = [];
    private readonly List<LostLink> _links = [];
    private string? _lostAliases;

    /// <summary>Begins with the rows that are damaged, and the entries that are missing.</summary>
    public Losses(IReadOnlyList<SavedRow> rows, IReadOnlyList<StoredUse> uses)
    {
        _uses = uses;
        _rowsByKey = rows.SelectMany(row => row.Keys, (row, key) => (row, key)).ToLookup(pair => pair.key, pair => pair.row);
        foreach (var row in rows.Where(row => row.Damage is not null))
        {
            Add(row, row.Damage!);
        }

        var recorded = uses.SelectMany(use => new EntryName[] { new(use.Kind, use.Key), new(use.UsedKind, use.UsedKey) });
        foreach (var name in recorded.Distinct().Where(name => !HasRow(name.Kind, name.Key)))
        {
            AddMissing(name);
        }
    }

    public CatalogueGaps Gaps => _damage.Count == 0
        ? CatalogueGaps.None
        : new()
        {
            Names = _names.ToDictionary(),
            Links = [.. _links],
            LostAliases = _lostAliases,
            SavedFrames = _rowsByKey.Select(rows => rows.Key).Where(key => HasRow(EntryKind.Frame, key)).ToHashSet(),
        };

    /// <summary>Leaves out a row whose own bytes are sound.</summary>
    /// <param name="why">Why it could not be read.</param>
    public void AddUnusable(SavedRow row, string why) =>
        Add(row, DamagedBaseOf(row) is { } used ? Damage.Dependent(row.Name, used) : Damage.Unreadable(row.Name, why));

    /// <summary>All the losses, and the systems and station sets that stand on them. Those are refused when they are used.</summary>
    public IReadOnlyList<Damage> WithDependents(IEnumerable<SavedRow> kept)
    {
        // A system may stand on one other system, which therefore comes first.
        foreach (var row in kept.OrderBy(row => UsesBy(row).Any(use => use.UsedKind == EntryKind.System)))
        {
            if (DamagedBaseOf(row) is { } used)
            {
                _damage.Add(Damage.Dependent(row.Name, used));
            }
        }

        return _damage;
    }

    private static NameKind[] NameKindsOf(EntryKind kind) => kind switch
    {
        _ when kind == EntryKind.Frame || kind == EntryKind.System => [NameKind.FrameOrSystem],
        _ when kind == EntryKind.Transformation => [NameKind.Transformation],
        _ when kind == EntryKind.HeightModel => [NameKind.HeightModel],
        _ when kind == EntryKind.StationSet => [],
        _ => [NameKind.FrameOrSystem, NameKind.Transformation, NameKind.HeightModel],
    };

    private static bool IsBuiltInFrame(string name) => FrameCatalogue.BuiltIn.KnowsFrameName(name);

    private void Add(SavedRow row, Damage damage)
    {
        _damage.Add(damage);

        // An entry of unknown kind does not take a built-in frame with it: a transformation may be called "Tokyo".
        var keys = row.Keys.Where(key => row.Name.Kind.IsKnown || !IsBuiltInFrame(key));
        AddNames(row.Name.Kind, keys, damage.Cause);

        // Sound content would have shown a frame or a transformation for what it is.
        var isKindHidden = !row.Name.Kind.IsKnown && !row.IsContentSound;
        if (row.Name.Kind == EntryKind.Frame || isKindHidden)
        {
            var aliases = row.Parse(V1.Frame.Parser)?.Aliases.Where(alias => row.IsContentSound || !IsBuiltInFrame(alias));
            AddNames(EntryKind.Frame, aliases?.Select(NameKey.Of) ?? [], damage.Cause);
            _lostAliases ??= row is { IsContentSound: true, MayHoldAnother: false } ? null : damage.Cause;
        }

        if (row.Name.Kind == EntryKind.Transformation || isKindHidden)
        {
            _links.Add(new(damage.Cause, SavedEndsOf(row)));
        }

        // What was written over is known only by its records of use.
        if (row.MayHoldAnother && UsesBy(EntryKind.Transformation, row.Name.Key) is [_, ..] uses)
        {
            _links.Add(new(damage.Cause, RecordedEnds(uses)));
        }
    }

    private void AddMissing(EntryName name)
    {
        var damage = Damage.Missing(name);
        _damage.Add(damage);
        if (name.Kind.IsKnown)
        {
            AddNames(name.Kind, [name.Key], damage.Cause);
        }

        if (name.Kind == EntryKind.Frame)
        {
            _lostAliases ??= damage.Cause;
        }
        else if (name.Kind == EntryKind.Transformation)
        {
            _links.Add(new(damage.Cause, RecordedEnds(UsesBy(name.Kind, name.Key))));
        }
    }

    /// <summary>A name stays with any sound entry that has it.</summary>
    private void AddNames(EntryKind kind, IEnumerable<string> keys, string cause)
    {
        foreach (var nameKind in NameKindsOf(kind))
        {
            foreach (var key in keys.Where(key => key.Length > 0 && !IsHeldBySoundEntry(nameKind, key)))
            {
                _names.TryAdd((nameKind, key), cause);
            }
        }
    }

    private bool IsHeldBySoundEntry(NameKind kind, string key) => _rowsByKey[key].Any(row =>
        NameKindsOf(row.Name.Kind).Contains(kind) && row.Damage is null && !_damage.Exists(lost => lost.Name == row.Name));

    /// <summary>Null unless the checksum, or else the records of use, vouch for them.</summary>
    private List<string>? SavedEndsOf(SavedRow row)
    {
        var message = row.Parse(V1.Transformation.Parser);
        string[] written = message is null ? [] : [NameKey.Of(message.SourceFrame), NameKey.Of(message.TargetFrame)];
        var writtenAsSaved = written.Where(key => HasRow(EntryKind.Frame, key) || !IsBuiltInFrame(key)).ToList();
        if (row.IsContentSound && message is not null)
        {
            return writtenAsSaved;
        }

        var uses = UsesBy(row).ToList();
        if (uses.Count == 0)
        {
            var joinsBuiltInFrames = message is not null && writtenAsSaved.Count == 0;
            return joinsBuiltInFrames ? [] : null;
        }

        var recorded = RecordedEnds(uses);
        var namesAnotherFrame = written.Any(key => HasRow(EntryKind.Frame, key) && recorded?.Contains(key) == false);
        return namesAnotherFrame ? null : recorded;
    }

    private List<string>? RecordedEnds(IEnumerable<StoredUse> uses)
    {
        var ends = uses.Select(use => use.UsedKey).Distinct().ToList();
        return ends.Count is 1 or 2 && ends.TrueForAll(key => HasRow(EntryKind.Frame, key)) ? ends : null;
    }

    private EntryName? DamagedBaseOf(SavedRow row) => _damage.Count == 0
        ? null
        : UsesBy(row)
            .Select(use => _damage.Find(lost => lost.Name.Kind == use.UsedKind && lost.Name.Key == use.UsedKey)?.Name)
            .FirstOrDefault(used => used is not null);

    private IEnumerable<StoredUse> UsesBy(SavedRow row) => _uses.Where(use => row.MayBe(use.Kind) && row.Keys.Contains(use.Key));

    private List<StoredUse> UsesBy(EntryKind kind, string key) => [.. _uses.Where(use => use.Kind == kind && use.Key == key)];

    private bool HasRow(EntryKind kind, string key) => _rowsByKey[key].Any(row => row.MayBe(kind));
}
