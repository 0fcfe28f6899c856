using System.Security.Cryptography;
using System.Text;
using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Definitions;
using GrpcFrames.Geodesy.Helmert;
using GrpcFrames.Geodesy.Methods;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Space;
using GrpcFrames.Geodesy.Units;

namespace GrpcFrames.Geodesy.Systems;

/// <summary>Finds the frame of a definition's datum. An ellipsoid can rule a frame out, and never chooses one.</summary>
internal sealed class DatumMatcher(FrameCatalogue catalogue, DatumDefinition datum)
{
    public const string OwnIdPrefix = "defined-";
    public const string Matched = "DATUM_MATCHED";

    // Writers round ellipsoids, meridians and shifts. Each of these allows about a centimetre on the ground.
    private const double AxisRoundingMetres = 0.01, MeridianRoundingDegrees = 1e-7;
    private const double TranslationRoundingMm = 10, RotationRoundingMas = 0.6, ScaleRoundingPpb = 2;

    private readonly List<Note> _notes = [];

    private string Title =>
        DatumNames.KeyOf(datum.Name).Length > 0 ? $"The datum {UserText.Quote(datum.Name)}" : "The unnamed datum";

    /// <summary>A bare system on the catalogue's frame, or else on one that the definition brings with it.</summary>
    /// <param name="frameOfCode">The frame of the code that the whole system carries.</param>
    public CoordinateSystem Match(Frame? frameOfCode)
    {
        var frame = Identify(frameOfCode);
        if (datum.Grids.Count > 0)
        {
            return On(FrameOfGrids(frame));
        }

        if (datum.Shift is { } shift)
        {
            return WithShift(frame, shift);
        }

        if (frame is not null)
        {
            return On(frame);
        }

        _notes.Add(new("UNKNOWN_DATUM", $"{Title} is not known. Both systems are taken to be on that one datum."));
        return On(OwnFrame(linkKey: "")) with { HasOwnFrame = true };
    }

    private static double SemiMinorAxis(Ellipsoid ellipsoid) =>
        ellipsoid.SemiMajorAxisMetres * (1 - ellipsoid.Flattening);

    private static bool IsSameShift(HelmertParameters published, HelmertTerms stated)
    {
        var sign = published.Convention == RotationConvention.CoordinateFrame ? -1 : 1;
        return !published.HasRates
            && published.PivotMetres == default
            && Math.Abs(published.Terms.ScalePpb - stated.ScalePpb) <= ScaleRoundingPpb
            && Enumerable.Range(0, 3).All(axis =>
                Math.Abs(published.Terms.TranslationMm[axis] - stated.TranslationMm[axis]) <= TranslationRoundingMm
                && Math.Abs((sign * published.Terms.RotationMas[axis]) - stated.RotationMas[axis]) <= RotationRoundingMas);
    }

    private CoordinateSystem On(Frame frame) => new(frame.Id, frame, CoordinateForm.Geodetic) { Notes = _notes };

    private bool Fits(Frame frame) =>
        Math.Abs(frame.Ellipsoid.SemiMajorAxisMetres - datum.Ellipsoid.SemiMajorAxisMetres) <= AxisRoundingMetres
        && Math.Abs(SemiMinorAxis(frame.Ellipsoid) - SemiMinorAxis(datum.Ellipsoid)) <= AxisRoundingMetres
        && Math.Abs(frame.PrimeMeridian.Degrees - datum.PrimeMeridianDegrees) <= MeridianRoundingDegrees;

    /// <summary>
    /// By its name, or else by a code. Whoever edits a definition changes the names and leaves the codes.
    /// </summary>
    private Frame? Identify(Frame? frameOfCode)
    {
        var ofDatumCode = DatumNames.FrameOf(datum.Code) is { } id ? catalogue.GetBuiltInFrame(id) : null;
        var ofSystemCode = datum.SystemCode is { } code ? catalogue.FindFrame($"EPSG:{code}") : null;
        var coded = ofDatumCode ?? ofSystemCode ?? frameOfCode;
        var groups = NamedFrames().ToList();
        if (coded is not null && Fits(coded) && (groups.Exists(group => group.Contains(coded)) || IsPlusLost(coded)))
        {
            return coded;
        }

        if (groups.Select(group => group.FindAll(Fits)).FirstOrDefault(group => group.Count > 0) is { } fitting)
        {
            var named = ChooseAmong(fitting);
            if ((ofDatumCode ?? ofSystemCode) is { } other && other.Id != named.Id)
            {
                Contradict($"{Title} carries a code of {other.Id}, but is named as {named.Id}. The name is followed.");
            }

            return named;
        }

        // A name that is known, but does not fit, is not overruled by a code.
        if (groups.Count == 0 && coded is not null && Fits(coded))
        {
            _notes.Add(new(Matched, $"{Title} is taken as {coded.Id} by the definition's code alone."));
            return coded;
        }

        if ((groups.FirstOrDefault()?[0] ?? coded) is { } claimed)
        {
            Contradict($"{Title} has another ellipsoid or prime meridian than {claimed.Id}, and is not taken for it.");
        }

        return null;
    }

    /// <summary>Older GDAL writes the datum CH1903+ as CH1903, and keeps the plus only in its system's name.</summary>
    private bool IsPlusLost(Frame frame) =>
        DatumNames.KeyOf(frame.Id) == DatumNames.KeyOf(datum.Name) + "+"
            && DatumNames.KeyOf(datum.SystemName) == DatumNames.KeyOf(frame.Id);

    private IEnumerable<List<Frame>> NamedFrames()
    {
        if (DatumNames.KeyOf(datum.Name).Length == 0)
        {
            yield break;
        }

        if (!catalogue.KnowsFrameName(datum.Name) && !DatumNames.FramesCalled(datum.Name).Any())
        {
            catalogue.Gaps.CheckIsNoAlias(datum.Name);
        }

        if (catalogue.FindFrame(datum.Name) is { IsBuiltIn: false } saved)
        {
            yield return [saved];
        }

        if (catalogue.FindFrame(datum.SystemName) is { } ofSystem && IsPlusLost(ofSystem))
        {
            yield return [ofSystem];
        }

        foreach (var ids in DatumNames.FramesCalled(datum.Name))
        {
            yield return ids.ConvertAll(catalogue.GetBuiltInFrame);
        }
    }

    private Frame ChooseAmong(List<Frame> frames)
    {
        if (frames is [var only])
        {
            return only;
        }

        var ofSystem = DatumNames.FrameCalled(datum.SystemName);
        return frames.Find(frame => frame.Id == ofSystem) ?? throw FrameCatalogue.UnknownFrame.Because(
            $"{Title} may be any of {string.Join(", ", frames.Select(frame => frame.Id))}. Give it one of those names.");
    }

    private void Contradict(string text) => _notes.Add(new(DefinedSystems.Contradicted, text));

    /// <summary>
    /// GDAL long gave every datum a TOWGS84 from EPSG. Only a shift that nobody published overrules the name.
    /// </summary>
    private CoordinateSystem WithShift(Frame? named, DatumShift shift)
    {
        // Whoever writes this nearly always means the latitudes to stay as they are, and the shift would change them.
        if (datum.Ellipsoid.InverseFlattening == 0)
        {
            throw DefinitionText.Ambiguous(
                "A sphere with TOWGS84 or a bound shift",
                "The shift would move latitudes by up to 21 km. For Web Mercator give EPSG:3857. Otherwise leave the "
                + "shift out, and unproject to +proj=longlat on the same sphere.");
        }

        var target = new DatumMatcher(catalogue, shift.Target).Match(frameOfCode: null);
        if (target.HasOwnFrame)
        {
            throw FrameCatalogue.UnknownFrame.Because(
                $"The system is bound to the unknown datum {UserText.Quote(shift.Target.Name)}.");
        }

        if (named is not null && PublishedAs(named, target.Frame, shift.Terms) is { } published)
        {
            _notes.Add(new(
                Matched,
                $"The definition's shift repeats {published.Id}, so the datum is taken as {named.Id}, "
                + "with the best route for each point."));
            return On(named);
        }

        // Zeros between two modern frames on one ellipsoid only say that they are close.
        var isPlaceholder = shift.Terms == default && named is { IsModern: true } && Fits(target.Frame);
        if (named is not null && isPlaceholder)
        {
            return On(named);
        }

        if (named is not null)
        {
            _notes.RemoveAll(note => note.Code == Matched);
            Contradict($"The definition's shift is none that is published for {named.Id}. It is used in place of those.");
        }

        var terms = Enumerable.Range(0, HelmertTerms.Count).Select(index => Math.Round(shift.Terms[index], 4) + 0.0);
        var frame = OwnFrame($"{target.Frame.Id} {string.Join(' ', terms)}");
        var method = new HelmertMethod(new() { Convention = RotationConvention.PositionVector, Terms = shift.Terms });
        var link = new Transformation(
            $"{frame.Id}:shift", $"The definition's shift to {target.Frame.Id}", frame.Id, target.Frame.Id, method)
        {
            AccuracyMetres = shift.AccuracyMetres,
            Caveat = "The datum shift is the definition's own, and nothing says where it holds.",
        };
        return On(frame) with { HasOwnFrame = true, OwnLink = link, OwnLinkTarget = target.Frame };
    }

    /// <summary>
    /// The shifts of NTF (Paris) are published for NTF, which is the same datum counted from Greenwich.
    /// </summary>
    private Transformation? PublishedAs(Frame frame, Frame target, HelmertTerms terms)
    {
        var links = catalogue.Transformations;
        var sources = links
            .Where(link => frame.PrimeMeridian != default && link.Source == frame.Id && link.Method is OffsetMethod)
            .Select(link => link.Target)
            .Append(frame.Id)
            .ToList();
        return links.FirstOrDefault(link => link is { IsBuiltIn: true, Method: HelmertMethod helmert }
            && link.Target == target.Id
            && sources.Contains(link.Source)
            && IsSameShift(helmert.Parameters, terms));
    }

    /// <summary>A grid's name stands for the frame that the catalogue shifts by it. No file is opened.</summary>
    private Frame FrameOfGrids(Frame? named)
    {
        var frames = catalogue.Transformations
            .Where(link => link is { IsBuiltIn: true, Method: GridMethod grid }
                && grid.Files.Any(file => datum.Grids.Contains(file.Name, StringComparer.OrdinalIgnoreCase)))
            .Select(link => catalogue.GetFrame(link.Source))
            .Where(frame => Fits(frame) && (named is null || named.Id == frame.Id))
            .Distinct()
            .ToList();
        var names = UserText.Quote(string.Join(',', datum.Grids));
        if (frames is not [var only] || datum.Shift is not null)
        {
            throw DefinitionText.UnsupportedDefinition.Because(
                $"The grids {names} are not the catalogue's for one such datum, or come with TOWGS84. A definition opens no file: "
                + "name the datum alone, or register the grid as a transformation.");
        }

        _notes.Add(new(
            Matched,
            $"The grids {names} are for {only.Id}, which is taken as the datum, with the best route for each point."));
        return only;
    }

    /// <summary>Definitions that agree in the datum's name, ellipsoid, meridian and shift get the same id.</summary>
    private Frame OwnFrame(string linkKey)
    {
        var ellipsoid = datum.Ellipsoid;
        var key = DatumNames.KeyOf(datum.Name);
        var axes = $"{ellipsoid.SemiMajorAxisMetres:F4} {SemiMinorAxis(ellipsoid):F4}";
        var identity = $"{key} {axes} {datum.PrimeMeridianDegrees:F8} {linkKey}";
        var digest = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(identity)), 0, 8);
        var name = key.Length > 0 ? DefinedSystems.Printable(datum.Name) : "unknown";
        return new(OwnIdPrefix + digest, name, ellipsoid with { Name = DefinedSystems.Printable(ellipsoid.Name) })
        {
            PrimeMeridian = Angle.FromDegrees(datum.PrimeMeridianDegrees),
        };
    }
}
