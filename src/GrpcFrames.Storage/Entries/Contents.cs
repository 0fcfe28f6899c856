using GrpcFrames.Geodesy.Catalogue;

namespace GrpcFrames.Storage.Entries;

/// <summary>The registry's rows at one moment, without their bodies. Any field of any row may be damaged.</summary>
public sealed record Contents(IReadOnlyList<StoredEntry> Entries, IReadOnlyList<StoredUse> Uses)
{
    public static Contents Empty { get; } = new([], []);
}

/// <summary>An entry as it was found.</summary>
/// <param name="Key">The <see cref="NameKey"/> of the id, stored beside it.</param>
/// <param name="Digest">The checksum that was stored with it.</param>
public sealed record StoredEntry(EntryKind Kind, string Key, string Id, string Digest, byte[] Summary, bool HasBody)
{
    /// <summary>The checksum does not cover the kind, the key or the id.</summary>
    public bool IsLabelSound => Kind.IsKnown && NameKey.Of(Id) == Key;

    /// <summary>Whether the summary is all of the entry, and matches the checksum.</summary>
    public bool IsWholeInSummary => !HasBody && Checksum.Of(Summary, body: []) == Digest;

    /// <summary>The database's own name for the row, which finds it whatever its columns hold.</summary>
    internal string RowId { get; init; } = "";
}

/// <summary>Says that one entry stands on another. It is stored apart from both, and so outlives damage to either.</summary>
public sealed record StoredUse(EntryKind Kind, string Key, EntryKind UsedKind, string UsedKey);
