using Google.Protobuf;
using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Storage.Entries;

namespace GrpcFrames.Server.Catalogue;

/// <summary>
/// One row of the registry, with what can be believed of it. Its id is written three times: as a column, as a key, and in
/// its message. Where they differ, the two that agree are believed.
/// </summary>
internal sealed class SavedRow
{
    // Every stored message has its id as field 1.
    private static readonly uint IdTag = WireFormat.MakeTag(1, WireFormat.WireType.LengthDelimited);

    public SavedRow(StoredEntry stored)
    {
        Stored = stored;
        IsContentSound = stored.IsWholeInSummary;

        var written = WrittenId(stored.Summary);
        var writtenKey = NameKey.Of(written);
        var isConfirmed = writtenKey == stored.Key || writtenKey == NameKey.Of(stored.Id);
        Name = new(KindOf(stored), isConfirmed ? written : stored.Id);
        MayHoldAnother = IsContentSound && !isConfirmed;
        Keys = MayHoldAnother ? [Name.Key, writtenKey] : [Name.Key];

        // A station set's body is checked when it is read.
        var isContentDamaged = Name.Kind == EntryKind.StationSet ? !stored.HasBody : !IsContentSound;
        if (isContentDamaged)
        {
            Damage = Damage.OfContent(Name);
        }
        else if (!stored.IsLabelSound || writtenKey != stored.Key)
        {
            Damage = Damage.OfLabel(Name);
        }
    }

    public StoredEntry Stored { get; }

    /// <summary>Its kind is not a known one if damage has hidden it.</summary>
    public EntryName Name { get; }

    /// <summary>Of the ids that it may have been saved under.</summary>
    public IReadOnlyList<string> Keys { get; }

    public bool IsContentSound { get; }

    /// <summary>Its content is sound and has another id: either its label is wrong, or another entry was written over it.</summary>
    public bool MayHoldAnother { get; }

    /// <summary>Null if nothing is seen to be wrong.</summary>
    public Damage? Damage { get; }

    public static bool HoldsItsOwnId(Entry entry) => NameKey.Of(WrittenId(entry.Summary)) == entry.Name.Key;

    public bool MayBe(EntryKind kind) => Name.Kind == kind || !Name.Kind.IsKnown;

    /// <summary>Null if it does not parse.</summary>
    public T? Parse<T>(MessageParser<T> parser)
        where T : class, IMessage<T>
    {
        try
        {
            return parser.ParseFrom(Stored.Summary);
        }
        catch (InvalidProtocolBufferException)
        {
            return null;
        }
    }

    private static string WrittenId(byte[] message)
    {
        try
        {
            using var fields = new CodedInputStream(message);
            return fields.ReadTag() == IdTag ? fields.ReadString() : "";
        }
        catch (InvalidProtocolBufferException)
        {
            return "";
        }
    }

    /// <summary>A system also parses as a transformation, so here every byte must be accounted for.</summary>
    private bool IsSystem(byte[] message) =>
        Parse(V1.SavedSystem.Parser.WithDiscardUnknownFields(true)) is { Needs: not null } system
        && system.CalculateSize() == message.Length;

    /// <summary>A damaged kind is told from the content, by a field that only messages of one kind have.</summary>
    private EntryKind KindOf(StoredEntry stored) => stored switch
    {
        { Kind.IsKnown: true } => stored.Kind,
        { HasBody: true } => EntryKind.StationSet,
        _ when !IsContentSound => stored.Kind,
        _ when Parse(V1.Frame.Parser) is { Ellipsoid.SemiMajorAxisM: > 0 } => EntryKind.Frame,
        _ when IsSystem(stored.Summary) => EntryKind.System,
        _ when Parse(V1.Transformation.Parser) is { MethodCase: not 0, TargetFrame: not "" } => EntryKind.Transformation,
        _ => stored.Kind,
    };
}
