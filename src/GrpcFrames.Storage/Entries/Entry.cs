using GrpcFrames.Geodesy.Catalogue;

namespace GrpcFrames.Storage.Entries;

/// <summary>A kind of thing that users save. Each kind has its own ids.</summary>
/// <param name="Name">As it is stored, and as messages say it. It can never change.</param>
public sealed record EntryKind(string Name)
{
    public static EntryKind Frame { get; } = new("frame");

    public static EntryKind Transformation { get; } = new("transformation");

    public static EntryKind HeightModel { get; } = new("height model");

    public static EntryKind System { get; } = new("coordinate system");

    public static EntryKind StationSet { get; } = new("station set");

    public static IReadOnlyList<EntryKind> All { get; } = [Frame, Transformation, HeightModel, System, StationSet];

    /// <summary>A new kind needs a new version of the schema, so any other in a store is damage.</summary>
    public bool IsKnown => All.Contains(this);
}

/// <summary>Names one entry. Case and spaces in the id do not matter.</summary>
public sealed record EntryName(EntryKind Kind, string Id)
{
    public string Key => NameKey.Of(Id);

    public override string ToString() => $"{Kind.Name} {Id}";
}

/// <summary>One saved thing. The registry does not look inside it, and never changes it.</summary>
/// <param name="Summary">What a list gives: all of a small thing, or the description of a large one. It holds the id.</param>
public sealed record Entry(EntryKind Kind, string Id, byte[] Summary)
{
    /// <summary>The bulk of a large thing. Lists leave it out.</summary>
    public byte[] Body { get; init; } = [];

    /// <summary>Entries that must exist, and cannot be deleted while this one does. Given on creation only.</summary>
    public IReadOnlyList<EntryName> Uses { get; init; } = [];

    public EntryName Name => new(Kind, Id);
}
