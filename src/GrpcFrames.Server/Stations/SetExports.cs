using GrpcFrames.Estimation.Stations;
using GrpcFrames.Formats.Sinex;
using GrpcFrames.Formats.Stations;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Server.Calls;

namespace GrpcFrames.Server.Stations;

/// <summary>A set as the text of a file, for answers that offer one.</summary>
internal static class SetExports
{
    public static string Sinex(StationSet set)
    {
        // A number of the matrix takes 26 characters: in the writer, in its string, and as bytes in the answer.
        const int BytesPerValue = 26 * 5;
        if (set.FullCovariance is { } matrix)
        {
            Allowance.Draw(FullCovariance.LengthFor(matrix.Stations, matrix.HasVelocities) * BytesPerValue);
        }

        using var text = new StringWriter();
        SinexWriter.Write(set, text);
        return text.ToString();
    }

    /// <summary>A result's own notes and, if a table is asked for, those on what a table cannot hold.</summary>
    public static IEnumerable<V1.Note> Notes(IEnumerable<Note> own, StationSet set, bool wantCsv)
    {
        var notes = wantCsv ? own.Concat(StationTableWriter.NotesOn(set)) : own;
        return notes.Select(note => note.ToMessage());
    }
}
