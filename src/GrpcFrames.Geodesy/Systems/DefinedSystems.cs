using GrpcFrames.Geodesy.BuiltInData;
using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Definitions;
using GrpcFrames.Geodesy.Projections;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Geodesy.Systems;

/// <summary>
/// Makes the horizontal system that a definition describes, and compares it with the code and name that it carries.
/// </summary>
/// <param name="byCode">Finds a system by its EPSG code.</param>
internal sealed class DefinedSystems(FrameCatalogue catalogue, Func<string, CoordinateSystem?> byCode)
{
    public const string Contradicted = "CODE_CONTRADICTED";

    // A definition this close to EPSG's is EPSG's, with its numbers rounded. Esri's differ by up to 4 mm.
    private const double RoundingMetres = 0.005;

    private static readonly Once<Dictionary<string, DataRow>> Rows =
        new(() => DataRow.Read<CoordinateSystem>("projected-names.tsv").ToDictionary(row => row.Id));

    private static readonly Once<ILookup<string, string>> CodesByName = new(() => Rows.Value.Values
        .SelectMany(row => row.List("names", '|').Select(name => (Key: KeyOf(name), Code: row.Id)))
        .ToLookup(entry => entry.Key, entry => entry.Code));

    /// <summary>A name from a definition, made short and safe for messages.</summary>
    public static string Printable(string name) => UserText.Quote(name)[1..^1];

    public CoordinateSystem Define(SystemDefinition definition)
    {
        var coded = FindOrNull(definition.Code);
        var title = Printable(definition.Name);
        var onDatum = new DatumMatcher(catalogue, definition.Datum).Match(coded?.Frame);
        var system = onDatum with { Name = $"'{title}'", Title = title };
        if (definition.IsGeocentric)
        {
            system = system with { Form = CoordinateForm.Geocentric };
        }

        if (definition.AngleUnitDegrees != 1)
        {
            system = system.NotingDegrees();
        }

        if (definition.Projection is { } projection)
        {
            system = system.ProjectedBy(projection);
            system = ComparedWithEpsg(system with { Zone = UtmAreaOf(system) }, definition, coded);
        }

        var isContradicted = coded is not null && (coded.Form != system.Form || coded.Frame.Id != system.Frame.Id);
        return isContradicted && !system.Notes.Any(note => note.Code == Contradicted)
            ? system.Noting(
                Contradicted,
                $"The definition carries the code of {coded!.Name}, but has another datum or form. It is followed.")
            : system;
    }

    /// <summary>Says so if a compound system's parts are not those of its code.</summary>
    public CoordinateSystem ComparedWithCompound(CoordinateSystem system, string? code)
    {
        var agrees = FindOrNull(code) is not { } coded
            || (coded.Frame.Id == system.Frame.Id
                && coded.ProjectionKey == system.ProjectionKey
                && coded.Vertical?.Code == system.Vertical?.Code);
        return agrees
            ? system
            : system.Noting(
                Contradicted, $"The definition's parts are not those of its code, EPSG:{code}. They are followed.");
    }

    /// <summary>Esri's newest names are not in the table, and differ from EPSG's in how they spell the unit.</summary>
    private static string KeyOf(string name) =>
        DefinitionText.KeyOf(name).Replace("usfeet", "ftus", StringComparison.Ordinal);

    /// <summary>
    /// EPSG has moved some systems to a national realization of the frame on which the catalogue keeps them.
    /// </summary>
    private static bool IsOn(Frame frame, string code, CoordinateSystem known) =>
        known.Frame.Id == frame.Id || (frame.IsBuiltIn && Rows.Value.GetValueOrDefault(code)?["moved_to"] == frame.Id);

    private static Area UtmAreaOf(CoordinateSystem system)
    {
        var projection = system.ProjectionDefinition!;
        var number = (projection["lon0"] + 183) / 6;
        if (!double.IsInteger(number) || number is < 1 or > 60 || system.Frame.PrimeMeridian != default)
        {
            return Area.World;
        }

        var zone = new UtmZone((sbyte)(projection["y0"] > 0 ? -number : number));
        return zone.Definition.Key == projection.Key ? zone.Area : Area.World;
    }

    /// <summary>
    /// GDAL's Krovak without AXIS may be either orientation, so that of the system which it names is tried too.
    /// </summary>
    private static bool IsSameMap(CoordinateSystem known, CoordinateSystem system, SystemDefinition definition)
    {
        var stated = definition.Projection!;
        var mayBeTurned = !definition.StatesAxes && stated.MethodCode == 1041
            && known.ProjectionDefinition!.MethodCode == 9819;
        var meant = mayBeTurned ? system.ProjectedBy(new(9819, stated.Parameters, stated.UnitMetres)) : system;
        return ProjectionGap.Metres(known, meant) <= RoundingMetres;
    }

    private CoordinateSystem ComparedWithEpsg(
        CoordinateSystem system, SystemDefinition definition, CoordinateSystem? coded)
    {
        List<(string Code, CoordinateSystem System)> candidates = coded is { Form: CoordinateForm.Projected }
            ? [(definition.Code!, coded)]
            : [.. SystemsCalled(definition.Name, system.Frame)];
        foreach (var (code, same) in candidates.Where(known => IsSameMap(known.System, system, definition)))
        {
            return IsOn(system.Frame, code, same) && same.Vertical is null
                ? same with { Notes = [.. system.Notes, .. same.Notes] }
                : system with { Zone = same.Zone };
        }

        if (candidates is not [(_, var claimed), ..])
        {
            return system;
        }

        var gap = ProjectionGap.Metres(claimed, system);
        var distance = double.IsFinite(gap) ? $"{gap:#,0.###} m" : "far";
        var method = claimed.ProjectionDefinition!.Method!;
        if (coded is null && definition.IsWkt1 && method.Code != definition.Projection!.MethodCode
            && gap > RoundingMetres)
        {
            throw DefinitionText.Invalid(
                $"The definition has the name of {claimed.Name}, but another method than its {method.Name}, and lies {distance} "
                + "from it. Give that code, or rename the definition to have it read as it stands.");
        }

        var label = coded is null ? "name" : "code";
        return system.Noting(
            Contradicted,
            $"The definition has the {label} of {claimed.Name}, but lies {distance} from it. Its parameters are followed.");
    }

    private IEnumerable<(string Code, CoordinateSystem System)> SystemsCalled(string name, Frame frame)
    {
        foreach (var code in CodesByName.Value[KeyOf(name)])
        {
            if (FindOrNull(code) is { } known && IsOn(frame, code, known))
            {
                yield return (code, known);
            }
        }
    }

    /// <summary>A code that cannot be served says nothing against the definition that carries it.</summary>
    private CoordinateSystem? FindOrNull(string? code)
    {
        try
        {
            return code is null ? null : byCode(code);
        }
        catch (RefusalException)
        {
            return null;
        }
    }
}
