using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Geodesy.Catalogue;

/// <summary>What a name may stand for in a catalogue.</summary>
public enum NameKind
{
    /// <summary>Frames and systems share one set of names.</summary>
    FrameOrSystem,
    Transformation,
    HeightModel,
}

/// <summary>A saved transformation that a catalogue lacks.</summary>
/// <param name="Cause">A sentence that names it.</param>
/// <param name="SavedEnds">
/// The <see cref="NameKey"/>s of the saved frames that it joins. Its other ends are built in. Null if they are not known.
/// </param>
public sealed record LostLink(string Cause, IReadOnlyList<string>? SavedEnds);

/// <summary>
/// What a catalogue lacks because saved entries are damaged. Without them a name could find another entry, and a point
/// another route, so whatever might have used one is refused.
/// </summary>
public sealed record CatalogueGaps
{
    public static CatalogueGaps None { get; } = new();

    /// <summary>A sentence for each lost name, by its kind and its <see cref="NameKey"/>.</summary>
    public IReadOnlyDictionary<(NameKind Kind, string Key), string> Names { get; init; } =
        new Dictionary<(NameKind, string), string>();

    public IReadOnlyList<LostLink> Links { get; init; } = [];

    /// <summary>The keys of the frames that a link with unknown ends may have joined. A definition's own frame is not one.</summary>
    public IReadOnlySet<string> SavedFrames { get; init; } = new HashSet<string>();

    /// <summary>A sentence that names a frame whose aliases cannot be trusted, if there is one.</summary>
    public string? LostAliases { get; init; }

    /// <exception cref="RefusalException">It is the name of a lost entry.</exception>
    public void CheckName(NameKind kind, string key)
    {
        if (Names.Count > 0 && Names.TryGetValue((kind, key), out var cause))
        {
            throw RegistryDamage.Refusal(cause);
        }
    }

    /// <summary>For a name that finds no frame, where that alone would be no refusal.</summary>
    /// <exception cref="RefusalException">It may be an alias of a lost frame.</exception>
    public void CheckIsNoAlias(string name)
    {
        if (LostAliases is { } cause)
        {
            throw RegistryDamage.Refusal($"{cause} {UserText.Quote(name)} may be one of its names.");
        }
    }
}
