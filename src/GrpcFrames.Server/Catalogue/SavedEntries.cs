using Google.Protobuf;
using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Storage.Entries;

namespace GrpcFrames.Server.Catalogue;

/// <summary>
/// The registry's frames, systems, transformations and height models at one moment.
/// Each is stored as its message in the contract.
/// </summary>
internal sealed class SavedEntries
{
    private readonly List<SavedRow> _rows;
    private readonly IReadOnlyList<StoredUse> _uses;
    private readonly Dictionary<(EntryKind, string), byte[]> _messages = [];
    private readonly Once<(FrameCatalogue Catalogue, IReadOnlyList<Damage> Damage)> _read;

    public SavedEntries(Contents contents)
    {
        // In the order of their ids, so that every replica breaks a tie between routes alike.
        _rows = [.. contents.Entries.Select(entry => new SavedRow(entry)).OrderBy(row => row.Name.Id, StringComparer.Ordinal)];
        _uses = contents.Uses;
        foreach (var row in _rows.Where(row => row.Damage is null && row.Name.Kind != EntryKind.StationSet))
        {
            _messages.TryAdd((row.Name.Kind, row.Name.Key), row.Stored.Summary);
        }

        _read = new(Read);
    }

    /// <summary>The built-in catalogue with the entries that can be used.</summary>
    public FrameCatalogue Catalogue => _read.Value.Catalogue;

    /// <summary>The entries that cannot. The bodies of station sets are not looked at.</summary>
    public IReadOnlyList<Damage> Damage => _read.Value.Damage;

    /// <summary>Whether both make the same catalogue, and find the same damage.</summary>
    public bool IsSameAs(SavedEntries other) =>
        _messages.Count == other._messages.Count
        && _messages.All(mine => other.Holds(mine.Key, mine.Value))
        && Damage.ToHashSet().SetEquals(other.Damage)
        && (Damage.Count == 0 || _uses.ToHashSet().SetEquals(other._uses));

    // A saved entry is given back to the bit as it came, so that an export can be imported over itself.
    public V1.Frame Describe(Frame frame) => frame.IsBuiltIn
        ? frame.ToMessage()
        : V1.Frame.Parser.ParseFrom(MessageOf(EntryKind.Frame, frame.Id));

    public V1.Transformation Describe(Transformation transformation) => transformation.IsBuiltIn
        ? transformation.ToMessage()
        : V1.Transformation.Parser.ParseFrom(MessageOf(EntryKind.Transformation, transformation.Id));

    public V1.HeightModel Describe(HeightModel model) => model.IsBuiltIn
        ? model.ToMessage()
        : V1.HeightModel.Parser.ParseFrom(MessageOf(EntryKind.HeightModel, model.Id));

    public V1.SavedSystem DescribeSystem(string id) => V1.SavedSystem.Parser.ParseFrom(MessageOf(EntryKind.System, id));

    private (FrameCatalogue, IReadOnlyList<Damage>) Read()
    {
        if (_rows.Count == 0 && _uses.Count == 0)
        {
            return (FrameCatalogue.BuiltIn, []);
        }

        var losses = new Losses(_rows, _uses);
        var kept = _rows.Where(row => row.Damage is null).DistinctBy(row => (row.Name.Kind, row.Name.Key)).ToList();
        var frames = ReadAll(EntryKind.Frame, V1.Frame.Parser, frame => frame.ToDomain());
        var known = With(frames, [], [], []);
        var links = ReadAll(EntryKind.Transformation, V1.Transformation.Parser, link => link.ToDomain(known));
        var models = ReadAll(EntryKind.HeightModel, V1.HeightModel.Parser, model => model.ToDomain(known));
        var systems = ReadAll(EntryKind.System, V1.SavedSystem.Parser, system => system.ToDomain());
        return (With(frames, links, models, systems), losses.WithDependents(kept));

        FrameCatalogue With(List<Frame> frames, List<Transformation> links, List<HeightModel> models, List<SavedSystem> systems) =>
            FrameCatalogue.BuiltIn.With(frames, links, models, systems, losses.Gaps);

        List<T> ReadAll<TMessage, T>(EntryKind kind, MessageParser<TMessage> parser, Func<TMessage, T> toDomain)
            where TMessage : IMessage<TMessage>
        {
            var all = new List<T>();
            foreach (var row in kept.FindAll(row => row.Name.Kind == kind))
            {
                try
                {
                    all.Add(toDomain(parser.ParseFrom(row.Stored.Summary)));
                }
                catch (Exception failure) when (failure is RefusalException or DamageException or InvalidProtocolBufferException)
                {
                    losses.AddUnusable(row, failure is InvalidProtocolBufferException ? "It is not of that kind." : failure.Message);
                    kept.Remove(row);
                }
            }

            return all;
        }
    }

    private byte[] MessageOf(EntryKind kind, string id) => _messages[(kind, NameKey.Of(id))];

    private bool Holds((EntryKind, string) name, byte[] message) =>
        _messages.TryGetValue(name, out var own) && own.AsSpan().SequenceEqual(message);
}
