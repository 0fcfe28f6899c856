using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Storage.Entries;

namespace GrpcFrames.Server.Catalogue;

/// <summary>A saved entry that cannot be used, and why.</summary>
/// <param name="Name">A name by which it can be deleted.</param>
/// <param name="Cause">A sentence that names it.</param>
internal sealed record Damage(EntryName Name, V1.EntryFault Fault, string Cause)
{
    public static Damage OfContent(EntryName name) =>
        new(name, V1.EntryFault.Checksum, $"{Subject(name)} is damaged: it does not match its checksum.");

    public static Damage OfLabel(EntryName name) =>
        new(name, V1.EntryFault.Label, $"{Subject(name)} is damaged: its stored kind or id is not its own.");

    public static Damage Missing(EntryName name) =>
        new(name, V1.EntryFault.Missing, $"{Subject(name)} is missing, though the registry has a record of it.");

    public static Damage Unreadable(EntryName name, string why) =>
        new(name, V1.EntryFault.Unreadable, $"{Subject(name)} cannot be read by this release: {why.TrimEnd('.')}.");

    public static Damage Dependent(EntryName name, EntryName used) =>
        new(name, V1.EntryFault.Dependent, $"{Subject(name)} needs the damaged {Words(used)}.");

    /// <summary>A mislabelled entry may have had any id.</summary>
    public bool MayBeRepairedBy(EntryName entry) =>
        (Name.Kind == entry.Kind || !Name.Kind.IsKnown) && (Name.Key == entry.Key || Fault == V1.EntryFault.Label);

    public V1.DamagedEntry ToMessage() =>
        new() { Kind = Name.Kind.IsKnown ? Name.Kind.Name : "", Id = Name.Id, Fault = Fault, Cause = Cause };

    private static string Subject(EntryName name) => "The saved " + Words(name);

    private static string Words(EntryName name) => $"{(name.Kind.IsKnown ? name.Kind.Name : "entry")} {UserText.Quote(name.Id)}";
}
