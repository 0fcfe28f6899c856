using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Geodesy.Catalogue;

/// <summary>An immutable set of frames, transformations and height models, found by name.</summary>
public sealed class FrameCatalogue
{
    private static readonly Once<FrameCatalogue> Shipped = new(BuiltInCatalogue.Read);

    private readonly Dictionary<string, Frame> _framesById;
    private readonly Dictionary<string, Transformation> _transformations;
    private readonly Once<Dictionary<string, Frame?>> _framesByOtherName;

    internal FrameCatalogue(
        IReadOnlyList<Frame> frames, IReadOnlyList<Transformation> transformations, IReadOnlyList<HeightModel> heightModels)
    {
        (Frames, Transformations, HeightModels) = (frames, transformations, heightModels);
        _framesById = frames.ToDictionary(frame => NameKey.Of(frame.Id));
        _transformations = transformations.ToDictionary(transformation => NameKey.Of(transformation.Id));
        _framesByOtherName = new(IndexOtherNames);
    }

    public static Reason UnknownFrame { get; } = new("UNKNOWN_FRAME", RefusalKind.NotFound);

    public static Reason UnknownTransformation { get; } = new("UNKNOWN_TRANSFORMATION", RefusalKind.NotFound);

    public static Reason UnknownHeightModel { get; } = new("UNKNOWN_HEIGHT_MODEL", RefusalKind.NotFound);

    public static FrameCatalogue BuiltIn => Shipped.Value;

    public IReadOnlyList<Frame> Frames { get; }

    public IReadOnlyList<Transformation> Transformations { get; }

    public IReadOnlyList<HeightModel> HeightModels { get; }

    /// <summary>By the <see cref="NameKey"/> of their ids.</summary>
    public IReadOnlyDictionary<string, SavedSystem> SavedSystems { get; private init; } = new Dictionary<string, SavedSystem>();

    /// <summary>Finding one of these by name is refused, since "none" would let the name mean something else.</summary>
    public CatalogueGaps Gaps { get; private init; } = CatalogueGaps.None;

    /// <summary>
    /// This catalogue and a user's entries, which must name frames by their exact ids. A name is saved only while it is
    /// free, so one that is also built in was the user's first, and it keeps their meaning. A built-in frame whose id
    /// is taken in this way is hidden, with all that is defined on it.
    /// </summary>
    public FrameCatalogue With(
        IReadOnlyList<Frame> frames,
        IReadOnlyList<Transformation> transformations,
        IReadOnlyList<HeightModel> heightModels,
        IReadOnlyList<SavedSystem>? systems = null,
        CatalogueGaps? gaps = null)
    {
        var savedNames = frames.SelectMany(frame => frame.Aliases.Prepend(frame.Id)).Select(NameKey.Of);
        var hidden = savedNames.Where(_framesById.ContainsKey).Select(key => _framesById[key].Id).ToHashSet();
        var shownFrames = Frames.Where(frame => !hidden.Contains(frame.Id));
        var shownLinks = Transformations.Where(link => !hidden.Contains(link.Source) && !hidden.Contains(link.Target));
        var shownModels = HeightModels.Where(model => !hidden.Contains(model.Frame));
        return new(
            [.. frames.UnionBy(shownFrames, frame => NameKey.Of(frame.Id))],
            [.. transformations.UnionBy(shownLinks, link => NameKey.Of(link.Id))],
            [.. heightModels.UnionBy(shownModels, model => NameKey.Of(model.Id))])
        {
            SavedSystems = systems?.ToDictionary(system => NameKey.Of(system.Id)) ?? SavedSystems,
            Gaps = gaps ?? Gaps,
        };
    }

    public SavedSystem? FindSavedSystem(string id) => SavedSystems.GetValueOrDefault(KeyOf(NameKind.FrameOrSystem, id));

    /// <summary>By id, full name, alias, or the EPSG code of one of its systems. A name that two frames share finds neither.</summary>
    public Frame? FindFrame(string name)
    {
        var key = KeyOf(NameKind.FrameOrSystem, name);
        return _framesById.GetValueOrDefault(key) ?? _framesByOtherName.Value.GetValueOrDefault(key);
    }

    /// <summary>Whether any frame goes by this name, even one that several share.</summary>
    public bool KnowsFrameName(string name) => FindFrame(name) is not null || _framesByOtherName.Value.ContainsKey(NameKey.Of(name));

    /// <exception cref="RefusalException">There is no such frame. Near names are suggested.</exception>
    public Frame GetFrame(string name) => FindFrame(name) ?? throw NoSuchFrame(name);

    /// <summary>The frame that a built-in system is defined on, and never a user's frame of the same name.</summary>
    /// <exception cref="RefusalException">A saved frame hides it.</exception>
    public Frame GetBuiltInFrame(string id) => GetFrame(id) is { IsBuiltIn: true } frame
        ? frame
        : throw UnknownFrame.Because($"This system is on the built-in frame {id}, which a saved frame of that name hides.");

    public Transformation? FindTransformation(string id) => _transformations.GetValueOrDefault(KeyOf(NameKind.Transformation, id));

    /// <exception cref="RefusalException">There is no such transformation.</exception>
    public Transformation GetTransformation(string id) => FindTransformation(id) ?? throw UnknownTransformation.Because(
        $"There is no transformation {UserText.Quote(id)}.{UserText.Suggest(id, Transformations.Select(t => t.Id))}");

    public HeightModel? FindHeightModel(string id)
    {
        var key = KeyOf(NameKind.HeightModel, id);
        return HeightModels.FirstOrDefault(model => NameKey.Of(model.Id) == key);
    }

    /// <exception cref="RefusalException">There is no such height model.</exception>
    public HeightModel GetHeightModel(string id) => FindHeightModel(id) ?? throw UnknownHeightModel.Because(
        $"There is no height model {UserText.Quote(id)}.{UserText.Suggest(id, HeightModels.Select(model => model.Id))}");

    private string KeyOf(NameKind kind, string name)
    {
        var key = NameKey.Of(name);
        Gaps.CheckName(kind, key);
        return key;
    }

    private RefusalException NoSuchFrame(string name)
    {
        var key = NameKey.Of(name);
        var sharing = Frames
            .Where(frame => OtherNames(frame).Any(other => NameKey.Of(other) == key))
            .Select(frame => frame.Id)
            .ToList();
        var knownNames = Frames.SelectMany(frame => frame.Aliases.Prepend(frame.Id));
        return UnknownFrame.Because(sharing.Count > 0
            ? $"{UserText.Quote(name)} is a name of several frames. Choose one of {string.Join(", ", sharing)}."
            : $"There is no frame {UserText.Quote(name)}.{UserText.Suggest(name, knownNames)}");
    }

    // The full name of a user's frame is free text, which could spell a built-in system such as "WGS84/UTM54N".
    private static IEnumerable<string> OtherNames(Frame frame) => frame.IsBuiltIn
        ? frame.Aliases.Concat(frame.GeodeticCodes.Concat(frame.GeocentricCodes).Select(code => "EPSG:" + code)).Append(frame.Name)
        : frame.Aliases;

    private Dictionary<string, Frame?> IndexOtherNames()
    {
        // A user's names come first, as in With.
        var index = new Dictionary<string, Frame?>();
        foreach (var (key, frame) in IndexOtherNames(isBuiltIn: false).Concat(IndexOtherNames(isBuiltIn: true)))
        {
            index.TryAdd(key, frame);
        }

        return index;
    }

    /// <summary>Null stands for a name that several frames share.</summary>
    private Dictionary<string, Frame?> IndexOtherNames(bool isBuiltIn)
    {
        var index = new Dictionary<string, Frame?>();
        foreach (var frame in Frames.Where(frame => frame.IsBuiltIn == isBuiltIn))
        {
            foreach (var key in OtherNames(frame).Select(NameKey.Of))
            {
                var isShared = index.TryGetValue(key, out var earlier) && !ReferenceEquals(earlier, frame);
                index[key] = isShared ? null : frame;
            }
        }

        return index;
    }
}
