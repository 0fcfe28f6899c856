using System.Buffers;
using System.Text;
using GrpcFrames.Bridge.Messages;
using GrpcFrames.Formats.Fixes;
using GrpcFrames.Formats.Screens;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Bridge.Records;

/// <summary>A table for a person: the time, the position, its shift and accuracy, and each note once.</summary>
/// <param name="width">Of the screen. Null for no limit.</param>
/// <param name="isLive">There may be no end, so a note comes under the first fix that has it.</param>
internal sealed class TableRecords(RecordTarget target, int? width, bool isLive) : FixRecords, ICells
{
    private readonly FixColumns _columns = new(target);
    private readonly AnswerTable _table = new(width);
    private readonly Dictionary<string, string> _routeNotes = [];
    private List<TitledCell> _position = [];

    public override byte[] Footer
    {
        get
        {
            _table.End();
            return Encoding.UTF8.GetBytes(_table.TakeText());
        }
    }

    public override void Write(VesselFix fix, FixAnswer answer, IBufferWriter<byte> output)
    {
        _position = [];
        _columns.WritePosition(this, answer);
        var outcome = answer.Outcome;
        var time = fix.TimeOfDay is null ? "" : ClockOf(fix);
        var status = outcome.Status.ToWord(ifUndefined: "failed");
        double? accuracy = outcome.HasAccuracyM ? outcome.AccuracyM : null;
        var row = new AnswerRow(new("time (UTC)", time), _position, accuracy, status, NotesOf(fix, answer))
        {
            Section = $"{(fix.Date is { } date ? $"{date:O}" : "No date")}, receiver {fix.Receiver}, in {target.System.Name}",
            ShiftMetres = target.Form == V1.CoordinateForm.Geodetic ? ShiftOf(fix, answer) : null,
            Results = target.EpochCanChange ? [new("new_epoch", outcome.HasEpochYear ? $"{outcome.EpochYear:F4}" : "")] : [],
        };
        _table.Add([row]);
        if (isLive)
        {
            _table.AddNotes();
        }

        Encoding.UTF8.GetBytes(_table.TakeText(), output);
    }

    public void Number(string name, double? value, int decimals) => _position.Add(new(name, value?.ToString($"F{decimals}") ?? ""));

    public void Text(string name, string value)
    {
        if (target.System.AutomaticZone)
        {
            _position.Add(new(name, value));
        }
    }

    /// <summary>Receivers give hundredths of a second, so a third decimal is left out where it is zero.</summary>
    private static string ClockOf(VesselFix fix)
    {
        var clock = FixColumns.TimeOf(fix).Split('T')[^1].TrimEnd('Z');
        return clock.EndsWith('0') ? clock[..^1] : clock;
    }

    /// <summary>From the position that the receiver gave, so any lever arm is in it.</summary>
    private double ShiftOf(VesselFix fix, FixAnswer answer) => answer.Coordinates is ({ } latitude, { } longitude, _)
        ? AnswerRow.ShiftBetween(
            (fix.LatitudeDegrees, fix.LongitudeDegrees),
            (latitude, longitude + target.System.Frame.PrimeMeridianDeg))
        : double.NaN;

    private List<string> NotesOf(VesselFix fix, FixAnswer answer)
    {
        foreach (var route in answer.NewRoutes)
        {
            _routeNotes[route.Id] = $"Route {RouteNames.Of(route)}.";
        }

        var outcome = answer.Outcome;
        var first = answer.IsOk ? _routeNotes.GetValueOrDefault(outcome.RouteId, $"Route {outcome.RouteId}.") : outcome.Message;
        return [first, .. outcome.Notes.Select(note => note.Text), .. fix.Notes.ToNotes().Select(note => note.Text)];
    }
}
