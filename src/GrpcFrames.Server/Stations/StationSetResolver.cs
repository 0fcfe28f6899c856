using GrpcFrames.Estimation.Calibration;
using GrpcFrames.Estimation.Motion;
using GrpcFrames.Estimation.Reductions;
using GrpcFrames.Estimation.Stations;
using GrpcFrames.Formats.Stations;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Space;
using GrpcFrames.Geodesy.Systems;
using GrpcFrames.Server.Catalogue;
using GrpcFrames.Server.Settings;

namespace GrpcFrames.Server.Stations;

/// <summary>Turns what a request says of a set into a sound one, whole or not at all.</summary>
internal sealed class StationSetResolver(
    LiveCatalogue catalogue, StationShelf shelf, Limits limits, PlateOutlines outlines)
{
    public const int MaxSupplements = 20;

    /// <param name="field">What messages call a set that has no name.</param>
    /// <param name="amend">Adds what the call itself assumes to the source's defaults.</param>
    /// <exception cref="RefusalException">The message names the set, and the line or station at fault.</exception>
    public async Task<StationSet> ResolveAsync(
        V1.StationSource? source, string field, CancellationToken cancellation, Func<SetDefaults, SetDefaults>? amend = null)
    {
        if (source is null or { SourceCase: V1.StationSource.SourceOneofCase.None })
        {
            throw Reason.InvalidRequest.Because(
                $"The request lacks its {field}. Give the id of a station set, the set itself or a file.");
        }

        var message = source switch
        {
            { HasId: true } => await shelf.OpenAsync(source.Id, cancellation),
            { Set: { } sent } => SetMessage.Of(sent),
            _ => null,
        };
        var ownName = message?.Description.Id ?? source.File.Name;
        var name = ownName.Length > 0 ? ownName : field;
        return Resolve(source, message, name, amend, cancellation);
    }

    /// <exception cref="RefusalException">The source is no file, or the file is no table of control.</exception>
    public SiteControl ReadControl(V1.StationSource? source, ControlUnit unit, CancellationToken cancellation)
    {
        var file = source?.File
            ?? throw Reason.InvalidRequest.Because("The control must be a file: a table of id, easting, northing and height.");
        var name = file.Name.Length > 0 ? file.Name : "control";
        var files = new StationFiles(LimitsForOneSet(), cancellation);
        return Naming(name, () => files.ReadControl(name, file.Content.Memory, unit, file.Reading?.ToDomain()));
    }

    /// <summary>Puts the name of a set or file before any refusal of it.</summary>
    private static T Naming<T>(string name, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (RefusalException fault) when (!fault.Message.StartsWith(UserText.Quote(name), StringComparison.Ordinal))
        {
            throw new RefusalException(fault.Reason, $"{UserText.Quote(name)}: {fault.Message}", fault);
        }
    }

    /// <summary>The frame, the set and the request may each give an ellipsoid. None is passed over in silence.</summary>
    private static StationSet CheckEllipsoids(StationSet set, string name, Ellipsoid? stated, SetDefaults defaults)
    {
        if (defaults.Catalogue.FindFrame(set.Frame) is not { } frame)
        {
            if (set.IsGeodetic && stated is not null && defaults.Ellipsoid is not null)
            {
                FrameEllipsoid.CheckAgrees(stated, defaults.Ellipsoid);
            }

            return set;
        }

        if (defaults.Ellipsoid is not null)
        {
            FrameEllipsoid.CheckAgrees(frame, defaults.Ellipsoid);
        }

        var note = stated is null ? null : FrameEllipsoid.NoteIfOverruled(frame, stated, name);
        return note is null ? set : set with { Notes = [.. set.Notes, note] };
    }

    private StationLimits LimitsForOneSet() =>
        new(limits.StationsPerSet.Value, limits.StationsWithFullCovariance.Value, limits.ImportBytes.Value);

    private StationSet Resolve(
        V1.StationSource source,
        SetMessage? message,
        string name,
        Func<SetDefaults, SetDefaults>? amend,
        CancellationToken cancellation)
    {
        var transformer = catalogue.Transformer;
        if (source.Supplements.Count > MaxSupplements)
        {
            throw Reason.InvalidRequest.Because($"More than {MaxSupplements} files are joined to the set. Merge them.");
        }

        var defaults = source.Defaults.ToDomain(transformer.Catalogue);
        defaults = amend?.Invoke(defaults) ?? defaults;
        if (MapGrid.Named(defaults.Frame, transformer) is { } grid)
        {
            defaults = defaults with { Grid = grid, Frame = grid.System.Frame.Id };
        }

        defaults = defaults with
        {
            Frame = DefinedFrames.IdOf(defaults.Frame, transformer.Catalogue),
            FallbackFrame = DefinedFrames.IdOf(defaults.FallbackFrame, transformer.Catalogue),
        };
        var stationLimits = LimitsForOneSet();
        var files = new StationFiles(stationLimits, cancellation);
        var set = Naming(name, () =>
        {
            var read = message?.ToDomain(defaults, stationLimits)
                ?? files.ReadSet(name, source.File.Content.Memory, defaults, source.File.Reading?.ToDomain());
            return StationSetRules.Check(defaults.ApplyTo(read));
        });
        set = CheckEllipsoids(set, name, message?.Description.Ellipsoid?.ToDomain(), defaults);
        foreach (var file in source.Supplements)
        {
            var fileName = file.Name.Length > 0 ? file.Name : "supplement";
            set = Naming(fileName, () => StationSetRules.Check(files.Join(set, fileName, file.Content.Memory)));
        }

        StationMemory.DrawForSigmasAndVelocities(set);
        var namesNoEllipsoid = set.Frame.Length == 0 && defaults.Ellipsoid is null && message?.Description.Ellipsoid is null;
        if (set.IsGeodetic && namesNoEllipsoid && defaults.AssumesGrs80)
        {
            var note = new Note(
                "ELLIPSOID_ASSUMED",
                $"{UserText.Quote(name)} names no frame, so its latitudes and longitudes were taken on GRS 1980.");
            set = set with { Notes = [.. set.Notes, note] };
        }

        return set with
        {
            Id = name,
            Notes = [.. set.Notes, .. defaults.Grid?.System.Notes ?? []],
            PlateOutlines = outlines,
            FrameDrift = FrameChange.DriftOf(set, transformer),
            GroundMotion = transformer.Catalogue.FindFrame(set.Frame) is { } frame ? new(() => transformer.MotionIn(frame)) : null,
        };
    }
}
