using System.Collections.Concurrent;
using GrpcFrames.Geodesy.BuiltInData;
using GrpcFrames.Geodesy.Grids;
using GrpcFrames.Geodesy.Helmert;
using GrpcFrames.Geodesy.Methods;
using GrpcFrames.Geodesy.Space;
using GrpcFrames.Geodesy.Units;

namespace GrpcFrames.Geodesy.Catalogue;

/// <summary>Reads the files under Data/. Their format is in docs/catalogue.md.</summary>
internal static class BuiltInCatalogue
{
    // A transformation published for one epoch serves this long either side, in which plates move a few centimetres.
    private const double TimeSpecificYears = 0.5;

    private static readonly Dictionary<string, DataRow> AreaRows = CatalogueRows.ReadAll("areas");
    private static readonly ConcurrentDictionary<string, Area> Areas = new();

    public static FrameCatalogue Read()
    {
        var frames = CatalogueRows.ReadAll("frames").Values.Select(ToFrame).ToList();
        var framesById = frames.ToDictionary(frame => frame.Id);
        var transformations = CatalogueRows.ReadAll("transformations").Values
            .SelectMany(row => row.EachYear())
            .Select(row => ToTransformation(row, framesById))
            .ToList();
        var heightModels = CatalogueRows.ReadAll("geoids").Values.Select(ToHeightModel).ToList();
        return new(frames, transformations, heightModels);
    }

    /// <summary>The union of the areas whose codes the row lists.</summary>
    public static Area AreaOf(DataRow row) => Areas.GetOrAdd(row["areas"], static cell =>
    {
        var codes = cell.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var parts = Array.ConvertAll(codes, code => AreaRows[code]);
        var boxes = new List<Box>();
        foreach (var part in parts)
        {
            boxes.AddRange(Box.ParseAll(part["boxes"]));
        }

        if (parts.Length == 0)
        {
            return Area.World;
        }

        var name = string.Join("; ", parts.Select(part => part["name"]));
        return Array.Exists(parts, part => part["homeland"] == "anywhere")
            ? new(name, boxes)
            : new(name, boxes) { Codes = codes, HomeRegion = HomeRegionOf(name, parts) };
    });

    private static Area? HomeRegionOf(string name, DataRow[] areas)
    {
        return Array.Exists(areas, IsDrawn) ? new(name, [.. areas.SelectMany(HomeBoxes)]) : null;

        static bool IsDrawn(DataRow area) => area["homeland"].Length > 0;

        static Box[] HomeBoxes(DataRow area) => Box.ParseAll(area[IsDrawn(area) ? "homeland" : "boxes"]);
    }

    private static Ellipsoid ToEllipsoid(DataRow row) =>
        new(row["ellipsoid"], row.Number("a_m"), row.Number("inverse_flattening"));

    private static Frame ToFrame(DataRow row) => new(row.Id, row["name"], ToEllipsoid(row))
    {
        PrimeMeridian = Angle.FromDegrees(row.OptionalNumber("prime_meridian_deg") ?? 0),
        Aliases = row.JoinedList("aliases", '|'),
        GeodeticCodes = row.List("geodetic_codes", ' '),
        GeocentricCodes = row.List("geocentric_codes", ' '),
        AnchorEpoch = row.OptionalNumber("anchor_epoch") is { } year ? Epoch.FromYear(year) : null,
        IsDynamic = row["dynamic"] == "yes",
        AdoptedYear = row.OptionalNumber("adopted"),
        System = row["system"] is { Length: > 0 } system ? system : null,
        Area = AreaOf(row),
        Citation = row["citation"],
        IsBuiltIn = true,
    };

    private static HeightModel ToHeightModel(DataRow row) => new(row.Id, row["name"], row["frame"], Files(row, "files"))
    {
        HeightsCode = row["heights_code"],
        HeightsName = row["heights_name"],
        AccuracyMetres = row.OptionalNumber("accuracy_m"),
        Area = AreaOf(row),
        Citation = row["citation"],
        IsBuiltIn = true,
    };

    private static Transformation ToTransformation(DataRow row, Dictionary<string, Frame> frames)
    {
        Frame source = frames[row["source"]], target = frames[row["target"]];
        var values = row["method"] is "grid" or "nadcon5" or "nadcon5_with_heights" or "geocentric_grid" ? [] : row.Values("parameters");
        TransformationMethod method = row["method"] switch
        {
            "position_vector" => new HelmertMethod(ToHelmert(values, RotationConvention.PositionVector)),
            "coordinate_frame" => new HelmertMethod(ToHelmert(values, RotationConvention.CoordinateFrame)),
            "coordinate_frame_full_matrix" => new HelmertMethod(
                ToHelmert(values, RotationConvention.CoordinateFrame) with { Form = RotationForm.Exact }),

            // EPSG's longitude offsets include the change of prime meridian, which plans make at a route's ends.
            "offset" => new OffsetMethod(
                Angle.FromDegrees(values.GetValueOrDefault("dlat")),
                Angle.FromDegrees(values.GetValueOrDefault("dlon") - source.PrimeMeridian.Degrees + target.PrimeMeridian.Degrees)),
            "grid" or "nadcon5" or "nadcon5_with_heights" => new GridMethod(Files(row, "parameters"))
            {
                IsNadcon5 = row["method"] != "grid",
                IsPublishedWithHeights = row["method"] == "nadcon5_with_heights",
                SkipsIteration = row["inverse"] == "not_iterated",
            },
            "geocentric_grid" => new GeocentricGridMethod(Files(row, "parameters"), source.Ellipsoid, target.Ellipsoid),
            "velocity_grid" => WithEpochs(new VelocityGridMethod(Files(row, "files")) { Helmert = FirstHelmert(values) }, values),
            "deformation_model" => WithEpochs(new DeformationMethod(Files(row, "files")), values),
            "means" => new MembershipMethod(IsMeant: true),
            "member" => new MembershipMethod(IsMeant: false),
            var other => throw new InvalidDataException($"{row.Id} has the unknown method {other}."),
        };
        return new(row.Id, row["name"], row["source"], row["target"], method)
        {
            AccuracyMetres = row.OptionalNumber("accuracy_m"),
            Area = AreaOf(row),
            RankedAsMetres = row.OptionalNumber("ranked_as_m"),
            OnwardLinks = row.List("onward_links", ' '),
            Period = PeriodOf(row, values),
            Citation = row["citation"],
            Caveat = row["caveat"],
            ExactAt = ExactEpochOf(row, values),
            Use = UseOf(row),
            IsSuperseded = row["superseded"] == "yes",
            IsBuiltIn = true,
        };
    }

    private static MotionMethod WithEpochs(MotionMethod method, Dictionary<string, double> values) => method with
    {
        SourceEpoch = values.TryGetValue("source_epoch", out var source) ? Epoch.FromYear(source) : null,
        TargetEpoch = values.TryGetValue("target_epoch", out var target) ? Epoch.FromYear(target) : null,
    };

    private static HelmertParameters? FirstHelmert(Dictionary<string, double> values) =>
        values.ContainsKey("tx") ? ToHelmert(values, RotationConvention.PositionVector) : null;

    private static TransformationUse UseOf(DataRow row) => row["use"] switch
    {
        "" => TransformationUse.Any,
        "ends_only" => TransformationUse.EndsOnly,
        "preferred" => TransformationUse.Preferred,
        "pinned_only" => TransformationUse.PinnedOnly,
        "dated" => TransformationUse.Dated,
        "undated" => TransformationUse.Undated,
        "within_system" => TransformationUse.WithinSystem,
        var other => throw new InvalidDataException($"{row.Id} has the unknown use {other}."),
    };

    private static Epoch? ExactEpochOf(DataRow row, Dictionary<string, double> parameters)
    {
        var year = parameters.TryGetValue("only_at", out var onlyAt) ? onlyAt : row.OptionalNumber("exact_at");
        return year is null ? null : Epoch.FromYear(year.Value);
    }

    private static Period PeriodOf(DataRow row, Dictionary<string, double> parameters)
    {
        if (parameters.TryGetValue("only_at", out var year))
        {
            return Period.FromYears(year - TimeSpecificYears, year + TimeSpecificYears);
        }

        return row.List("valid", ' ') is [var from, var until]
            ? Period.FromYears(YearOf(from), YearOf(until))
            : Period.Always;
    }

    /// <summary>Null for a lone dash, which leaves that end of a period open.</summary>
    private static double? YearOf(string date) => date.Split('-') is [var year, var month, var day]
        ? Epoch.DecimalYear(new(int.Parse(year), int.Parse(month), int.Parse(day)))
        : null;

    private static GridFile[] Files(DataRow row, string column) =>
        Array.ConvertAll(row.List(column, '|'), name => new GridFile(name.TrimStart('-'), name[0] == '-'));

    private static HelmertParameters ToHelmert(Dictionary<string, double> values, RotationConvention convention)
    {
        var sigmas = values.ContainsKey("stx") ? Terms("s") : default;
        var covariance = new double[values.ContainsKey("stx") ? HelmertTerms.Count * HelmertTerms.Count : 0];
        for (var i = 0; i * HelmertTerms.Count < covariance.Length; i++)
        {
            covariance[i * (HelmertTerms.Count + 1)] = sigmas[i] * sigmas[i];
        }

        var isTimeDependent = values.TryGetValue("epoch", out var year);
        return new()
        {
            Convention = convention,
            Terms = Terms(""),
            Rates = isTimeDependent ? Terms("d") : default,
            ReferenceEpoch = isTimeDependent ? Epoch.FromYear(year) : null,
            PivotMetres = new(values.GetValueOrDefault("px"), values.GetValueOrDefault("py"), values.GetValueOrDefault("pz")),
            Covariance = covariance,
        };

        HelmertTerms Terms(string prefix)
        {
            var terms = new double[HelmertTerms.Count];
            for (var i = 0; i < terms.Length; i++)
            {
                terms[i] = values.GetValueOrDefault(prefix + HelmertTerms.Names[i]);
            }

            return HelmertTerms.From(terms);
        }
    }
}
