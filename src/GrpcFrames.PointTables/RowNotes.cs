using GrpcFrames.Formats.Tables;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.V1;
using Note = GrpcFrames.Geodesy.Refusals.Note;

namespace GrpcFrames.PointTables;

/// <summary>Gathers a row's notes: those of the service, and then what was assumed in reading the table.</summary>
/// <param name="writesCodes">Codes stand in the place of sentences, but for the cause of a failure.</param>
internal sealed class RowNotes(
    TableReader table, PositionColumns position, CoordinateSystem source, CoordinateSystem target, bool writesCodes, InputNames names)
{
    private static readonly Note HeightStaysMetres =
        new("HEIGHT_GIVEN_IN_METRES", "The height is given in metres, though easting and northing are not.");

    private readonly Note _unknownSystem =
        new("ROW_SYSTEM_UNKNOWN", $"The row names a system that is not known. It is taken to be that of {names.Source}.");

    private readonly string? _heightUnitNote = TableHeights.UnitNote(table, position, source);
    private readonly Note? _metresNote = TableHeights.MetresNote(table, position, source, target);
    private readonly Note? _heightKindNote = TableHeights.KindNote(table, position, source, names);
    private readonly bool _hasMixedUnits = !new PositionSystem(target.UnitM).HasUnitLike(1) && target.Heights.UnitMetres() == 1;
    private readonly OrderedDictionary<string, string> _firstTextByCode = [];

    /// <summary>Whether the answers are x, y and z, into all of which a height enters.</summary>
    public bool IsGeocentric { get; set; }

    /// <summary>For each code that was written, the sentence of the first row that had it.</summary>
    public IEnumerable<string> Legend => _firstTextByCode.Select(note => $"note: {note.Value} ({note.Key})");

    public RowOutcome Of(Outcome outcome, PointGroup group)
    {
        var status = outcome.Status.ToWord(ifUndefined: "failed");
        if (outcome.Message.Length > 0)
        {
            return new(outcome, status, [outcome.Message]);
        }

        var ofService = outcome.Notes.Select(note => new Note(note.Code, note.Text));
        var notes = outcome.Status == PointStatus.Ok ? ofService.Concat(OfReading(group, outcome)) : ofService;
        return new(outcome, status, [.. notes.Select(Spelled)]);
    }

    /// <summary>What was assumed in reading the group's rows.</summary>
    public IEnumerable<Note> OfReading(PointGroup group, Outcome outcome)
    {
        foreach (var note in group.Assumptions.ToNotes())
        {
            yield return note;
        }

        if (_heightUnitNote is not null && group.Has(RowParts.ThirdCoordinate))
        {
            yield return new("HEIGHT_IN_SYSTEM_UNIT", _heightUnitNote);
        }

        if (_metresNote is not null && group.Has(RowParts.ThirdCoordinate))
        {
            yield return _metresNote;
        }

        if (_heightKindNote is not null && group.Has(RowParts.ThirdCoordinate) && ChangesHeight(outcome))
        {
            yield return _heightKindNote;
        }

        if (_hasMixedUnits && group.Has(RowParts.ThirdCoordinate))
        {
            yield return HeightStaysMetres;
        }

        if (group.Has(RowParts.UnknownSystem))
        {
            yield return _unknownSystem;
        }

        if (group.Doubt is { } doubt)
        {
            yield return doubt;
        }
    }

    /// <summary>A height that comes out as it went in is right, whichever kind it is.</summary>
    private bool ChangesHeight(Outcome outcome)
    {
        var isCopied = source.Frame.Id == target.Frame.Id || outcome.Notes.Any(note => note.Code == "HEIGHT_UNCHANGED");
        return !isCopied || target.Heights is not null || IsGeocentric;
    }

    private string Spelled(Note note)
    {
        if (!writesCodes)
        {
            return note.Text;
        }

        _firstTextByCode.TryAdd(note.Code, note.Text);
        return note.Code;
    }
}
