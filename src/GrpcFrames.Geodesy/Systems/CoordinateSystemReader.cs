using GrpcFrames.Geodesy.BuiltInData;
using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Definitions;
using GrpcFrames.Geodesy.Projections;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Geodesy.Systems;

/// <summary>
/// Reads <c>FRAME[/ZONE][+HEIGHTS]</c>, <c>EPSG:CODE[+HEIGHTS]</c>, URNs and definitions. Some frames' own names hold a
/// slash or a plus.
/// </summary>
public sealed class CoordinateSystemReader(FrameCatalogue catalogue)
{
    private const int MaxNameLength = 200;
    private const string Epsg = "EPSG:";
    private const char ByteOrderMark = '\uFEFF';

    // The geographic systems of EPSG v12.029 whose axes are in grads (its unit 9105).
    private static readonly string[] CodesInGrads = ["4807", "4810", "4811", "4816", "4819", "4821", "4901", "4902"];

    private static readonly Once<Dictionary<string, DataRow>> Compounds = new(() => CatalogueRows.ReadAll("compounds"));

    /// <exception cref="RefusalException">The text names no system that we can serve.</exception>
    public CoordinateSystem Read(string text)
    {
        if (text.Length > DefinitionText.MaxLength)
        {
            throw DefinitionText.Invalid(
                $"A definition may have {DefinitionText.MaxLength:N0} characters, and this has {text.Length:N0}.");
        }

        text = SystemIdentifiers.ToEpsg(text.TrimStart(ByteOrderMark).Trim());
        if (DefinitionText.IsDefinition(text) && catalogue.FindFrame(text) is null)
        {
            return Define(DefinitionText.Parse(text));
        }

        if (text.Length is 0 or > MaxNameLength)
        {
            throw Reason.InvalidRequest.Because(
                $"A coordinate system's name needs 1 to {MaxNameLength} characters, such as WGS84 or EPSG:4301.");
        }

        var plus = text.LastIndexOf('+');
        if (!BeginsHeights(text, plus))
        {
            return ReadHorizontal(text);
        }

        var horizontal = ReadHorizontal(SystemIdentifiers.ToEpsg(text[..plus]));
        return WithHeights(horizontal, text[(plus + 1)..]);
    }

    private static string WithoutAuthority(string key) =>
        key.StartsWith(Epsg, StringComparison.Ordinal) ? key[Epsg.Length..] : key;

    private static CoordinateSystem WithZone(Frame frame, string zone)
    {
        var key = NameKey.Of(zone).Replace("UTMZONE", "UTM", StringComparison.Ordinal);
        var system = new CoordinateSystem($"{frame.Id}/{key}", frame, CoordinateForm.Projected);
        if (key == "UTM")
        {
            return system with { HasAutomaticZone = true, Projection = UtmZone.AboutMeridian(frame.Ellipsoid), Zone = UtmZone.Belt };
        }

        if (key is ['U', 'T', 'M', .. var digits, 'N' or 'S'] && int.TryParse(digits, out var number) && number is >= 1 and <= 60)
        {
            var utm = new UtmZone((sbyte)(key[^1] == 'S' ? -number : number));

            // A zone's area counts from Greenwich, so it does not hold for a frame with another prime meridian.
            var area = frame.PrimeMeridian == default ? utm.Area : UtmZone.Belt;
            return system.ProjectedBy(utm.Definition) with { Zone = area };
        }

        return ProjectedSystems.ByZone(frame, zone);
    }

    private static CoordinateForm FormOf(string code, Frame frame) =>
        frame.GeocentricCodes.Contains(code) ? CoordinateForm.Geocentric : CoordinateForm.Geodetic;

    /// <summary>A plus may belong to a frame's own name instead, as in "CH1903+" and "CH1903+/LV95".</summary>
    private bool BeginsHeights(string text, int plus)
    {
        if (plus <= 0 || plus == text.Length - 1)
        {
            return false;
        }

        var isBeforeZone = text.AsSpan(plus + 1).TrimStart().StartsWith('/');
        return !isBeforeZone && catalogue.FindFrame(text) is null;
    }

    private CoordinateSystem ReadHorizontal(string text)
    {
        if (catalogue.FindSavedSystem(text) is { } saved && catalogue.FindFrame(text) is not { IsBuiltIn: false })
        {
            return SavedSystems.Read(saved, catalogue);
        }

        var key = NameKey.Of(text);
        var code = WithoutAuthority(key);
        var isEpsgCode = code != key;
        if (catalogue.FindFrame(text) is { } frame)
        {
            var bare = new CoordinateSystem(frame.Id, frame, isEpsgCode ? FormOf(code, frame) : null);
            return CodesInGrads.Contains(code) ? bare.NotingDegrees() : bare;
        }

        var slash = text.LastIndexOf('/');
        for (var at = slash; at > 0; at = text.LastIndexOf('/', at - 1))
        {
            if (catalogue.FindFrame(text[..at]) is { } projected)
            {
                return WithZone(projected, text[(at + 1)..]);
            }
        }

        if (isEpsgCode)
        {
            return ByCode(code) ?? throw FrameCatalogue.UnknownFrame.Because(VerticalSystems.RowOfCode(code) is { } vertical
                ? $"{UserText.Quote(text)} is {vertical["name"]}, a vertical system. Write it after a horizontal one: WGS84+{code}."
                : $"{UserText.Quote(text)} is not a geodetic, projected or compound system in the catalogue.");
        }

        if (!catalogue.KnowsFrameName(text) && DatumNames.FrameCalled(text) is { } id)
        {
            return new(id, catalogue.GetBuiltInFrame(id), null);
        }

        if (!catalogue.KnowsFrameName(text) && SystemSearch.SuggestCodes(catalogue, text) is { } suggestion)
        {
            throw FrameCatalogue.UnknownFrame.Because($"There is no frame {UserText.Quote(text)}. {suggestion}");
        }

        // Nothing is left but to refuse, with the names nearest to the frame's part.
        var named = catalogue.GetFrame(slash > 0 ? text[..slash] : text);
        return new(named.Id, named, null);
    }

    private CoordinateSystem? ByCode(string code) => catalogue.FindFrame(Epsg + code) is { } frame
        ? new(frame.Id, frame, FormOf(code, frame))
        : ProjectedSystems.ByCode(code, catalogue) ?? CompoundByCode(code) ?? DeprecatedCodes.Find(code, Define, Read);

    private CoordinateSystem Define(SystemDefinition definition)
    {
        var systems = new DefinedSystems(catalogue, ByCode);
        var system = systems.Define(definition);
        if (definition.Heights is { } heights)
        {
            List<Note> notes = [.. system.Notes];
            system = WithHeights(system, HeightNames.Match(heights, catalogue, notes)) with { Notes = notes };
        }

        return systems.ComparedWithCompound(system, definition.CompoundCode);
    }

    private CoordinateSystem? CompoundByCode(string code) => Compounds.Value.TryGetValue(code, out var row)
        ? WithHeights(ReadHorizontal(Epsg + row["horizontal_code"]), row["heights_code"])
        : null;

    private CoordinateSystem WithHeights(CoordinateSystem horizontal, string heights)
    {
        if (horizontal.Form == CoordinateForm.Geocentric || horizontal.Vertical is not null)
        {
            throw Reason.InvalidRequest.Because(
                $"{horizontal.Name} has its own third coordinate, so it cannot take the heights {UserText.Quote(heights)}.");
        }

        return horizontal with
        {
            Name = $"{horizontal.Name}+{heights.Trim()}",
            Form = horizontal.Form ?? CoordinateForm.Geodetic,
            Vertical = VerticalSystems.Get(heights, catalogue),
        };
    }
}
