using Google.Protobuf;
using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Grids;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Routing;
using GrpcFrames.Geodesy.Systems;
using GrpcFrames.Geodesy.Validation;
using GrpcFrames.Storage.Entries;

namespace GrpcFrames.Server.Catalogue;

/// <summary>
/// Entries that are to be saved together. Each is checked as it is added, and may use a frame added before it.
/// No saved name may capture one that already means something, as that would change other callers' answers.
/// A message is completed in place, and stored as it then is.
/// </summary>
internal sealed class NewEntries(FrameCatalogue catalogue, IGridSource grids, IReadOnlyList<Damage> damage)
{
    private const int MaxAliases = 16;

    // The edge of space: a datum's origin is a mark on the ground.
    private const double MaxOriginHeightMetres = 100_000;

    private readonly List<Entry> _entries = [];
    private readonly List<Note> _notes = [];

    /// <summary>The catalogue with the frames added so far.</summary>
    public FrameCatalogue Catalogue { get; private set; } = catalogue;

    /// <summary>In the order of adding.</summary>
    public IReadOnlyList<Entry> Entries => _entries;

    /// <summary>What the caller should know before using them.</summary>
    public IReadOnlyList<Note> Notes => _notes;

    /// <exception cref="RefusalException">The frame is unsound, or one of its names is taken.</exception>
    public void Add(V1.Frame message)
    {
        if (message.Aliases.Count > MaxAliases)
        {
            throw Reason.InvalidRequest.Because($"A frame may have at most {MaxAliases} aliases.");
        }

        Reclaim(new(EntryKind.Frame, message.Id), message.Aliases);
        foreach (var name in message.Aliases.Prepend(message.Id))
        {
            CheckFrameNameIsFree(name, message.Id);
        }

        message.Name = NameOrId(message.Name, message.Id);
        message.BuiltIn = false;
        message.EpsgCodes.Clear();
        message.ClearAnchorEpochYear();
        message.Dynamic = false;
        NameIfUnnamed(message.Area);

        var frame = message.ToDomain();
        EntryRules.Check(frame);
        CheckOrigin(message.Origin);
        _entries.Add(new(EntryKind.Frame, message.Id, message.ToByteArray()));
        Catalogue = Catalogue.With([frame], [], []);
    }

    /// <exception cref="RefusalException">The transformation is unsound, or its id is that of a built-in one.</exception>
    public void Add(V1.Transformation message)
    {
        var isIdentity = NameKey.Of(message.Id) == NameKey.Of(Route.IdentityId);
        if (isIdentity || FrameCatalogue.BuiltIn.FindTransformation(message.Id) is not null)
        {
            throw SavedId.BuiltIn(EntryKind.Transformation.Name, message.Id);
        }

        SavedId.Check(message.Id);
        message.Name = NameOrId(message.Name, message.Id);
        message.BuiltIn = false;
        message.Superseded = false;
        NameIfUnnamed(message.Area);

        var transformation = message.ToDomain(Catalogue);
        EntryRules.Check(transformation, grids);
        message.SourceFrame = transformation.Source;
        message.TargetFrame = transformation.Target;

        var savedFrames = LiveCatalogue.UsesOf(Catalogue, transformation.Source, transformation.Target);
        _entries.Add(new(EntryKind.Transformation, message.Id, message.ToByteArray()) { Uses = savedFrames });
        if (savedFrames.Count == 0)
        {
            _notes.Add(new(
                "PIN_REQUIRED",
                $"{transformation.Source} and {transformation.Target} are built in, "
                + $"so {message.Id} applies only when it is pinned as the route."));
        }
    }

    /// <exception cref="RefusalException">The model is unsound, or its id names built-in heights.</exception>
    public void Add(V1.HeightModel message)
    {
        if (VerticalSystems.NamesBuiltInModels(message.Id))
        {
            throw SavedId.BuiltIn(EntryKind.HeightModel.Name, message.Id);
        }

        SavedId.Check(message.Id);
        if (!message.Id.Any(char.IsLetter))
        {
            throw Reason.InvalidRequest.Because(
                "A height model's id needs a letter, since a number there is read as an EPSG code.");
        }

        message.Name = NameOrId(message.Name, message.Id);
        message.BuiltIn = false;
        message.HeightsEpsgCode = "";
        message.HeightsName = "";
        NameIfUnnamed(message.Area);

        var model = message.ToDomain(Catalogue);
        EntryRules.Check(model, grids);
        message.Frame = model.Frame;

        var savedFrames = LiveCatalogue.UsesOf(Catalogue, model.Frame);
        _entries.Add(new(EntryKind.HeightModel, message.Id, message.ToByteArray()) { Uses = savedFrames });
    }

    /// <exception cref="RefusalException">The definition cannot be read, or the id already means something.</exception>
    public void Add(V1.SavedSystem message)
    {
        Reclaim(new(EntryKind.System, message.Id), aliases: []);
        CheckSystemIdIsFree(message.Id);
        message.Name = NameOrId(message.Name, message.Id);
        EntryRules.CheckTexts(message.Name, message.Citation);
        EntryRules.CheckTexts(message.Name, message.Calibration?.Caveat ?? "");
        var basis = message.Calibration is { } site ? SiteSystems.BaseOf(site.FrameId, site.HeightModelId) : message.Definition;
        message.Needs ??= SavedSystems.NeedsOf(basis, Catalogue).ToMessage();

        var saved = message.ToDomain();
        _notes.AddRange(SavedSystems.Read(saved, Catalogue).Notes);
        _entries.Add(new(EntryKind.System, message.Id, message.ToByteArray()) { Uses = [.. UsesOf(saved.Needs)] });
    }

    private static string NameOrId(string name, string id) => name.Length > 0 ? name : id;

    // A message about a point outside an area must be able to say where the area is.
    private static void NameIfUnnamed(V1.Area? area)
    {
        if (area is { Name: "", Boxes: [var box, ..] })
        {
            var more = area.Boxes.Count > 1 ? ", and more" : "";
            area.Name = $"latitudes {box.SouthDeg:G6} to {box.NorthDeg:G6}, "
                + $"longitudes {box.WestDeg:G6} to {box.EastDeg:G6}{more}";
        }
    }

    private static void CheckOrigin(V1.DatumOrigin? origin)
    {
        if (origin is null)
        {
            return;
        }

        var hasBearing = origin.AzimuthDeg is >= 0 and < 360;
        if (!hasBearing || !IsOnEarth(origin.Position))
        {
            throw Reason.InvalidRequest.Because(
                "A datum's origin needs a position on the Earth, latitude first, "
                + "and any azimuth must be from 0 up to 360 degrees.");
        }

        EntryRules.CheckName(origin.Name);
        EntryRules.CheckName(origin.AzimuthMark);
    }

    private static bool IsOnEarth(V1.GeodeticPosition? position) =>
        position is not null
        && Math.Abs(position.LatitudeDeg) <= 90
        && Math.Abs(position.LongitudeDeg) <= 360
        && Math.Abs(position.HeightM) <= MaxOriginHeightMetres;

    /// <summary>
    /// A damaged entry keeps its names from others, but not from an entry with its id, which may be its repair. The
    /// registry decides whether it is.
    /// </summary>
    private void Reclaim(EntryName entry, IEnumerable<string> aliases)
    {
        if (damage.Any(damaged => damaged.MayBeRepairedBy(entry)))
        {
            var own = aliases.Prepend(entry.Id).Select(name => (NameKind.FrameOrSystem, NameKey.Of(name))).ToHashSet();
            var others = Catalogue.Gaps.Names.Where(name => !own.Contains(name.Key)).ToDictionary();
            Catalogue = Catalogue.With([], [], [], gaps: Catalogue.Gaps with { Names = others });
        }
    }

    private IEnumerable<EntryName> UsesOf(SystemNeeds needs)
    {
        if (needs.Frame is { } frame)
        {
            yield return new(EntryKind.Frame, Catalogue.GetFrame(frame).Id);
        }

        if (needs.HeightModel is { } model)
        {
            yield return new(EntryKind.HeightModel, model);
        }

        if (needs.System is { } system)
        {
            yield return new(EntryKind.System, system);
        }
    }

    private void CheckSystemIdIsFree(string id)
    {
        SavedId.Check(id);
        if (SavedSystems.HasBuiltInMeaning(id))
        {
            throw SavedId.BuiltIn(EntryKind.System.Name, id);
        }

        if (id.Contains(':') || !id.Any(char.IsLetter))
        {
            throw Reason.InvalidRequest.Because(
                "A system's id needs a letter and may have no colon, so that it cannot pass for an authority's code.");
        }

        if (Catalogue.KnowsFrameName(id))
        {
            throw RegistryReasons.AlreadyExists.Because($"{UserText.Quote(id)} already names a frame. Choose another id.");
        }
    }

    private void CheckFrameNameIsFree(string name, string ownId)
    {
        // A name that several built-in frames share finds none, and must go on finding none.
        if (FrameCatalogue.BuiltIn.KnowsFrameName(name))
        {
            throw SavedId.BuiltIn(EntryKind.Frame.Name, name);
        }

        SavedId.Check(name);
        if (Catalogue.FindSavedSystem(name) is { } system)
        {
            throw RegistryReasons.AlreadyExists.Because(
                $"{UserText.Quote(name)} already names the coordinate system {system.Id}. Choose another name.");
        }

        if (Catalogue.FindFrame(name) is { } other && NameKey.Of(other.Id) != NameKey.Of(ownId))
        {
            throw RegistryReasons.AlreadyExists.Because(
                $"{UserText.Quote(name)} already names the frame {other.Id}. Choose another name.");
        }
    }
}
