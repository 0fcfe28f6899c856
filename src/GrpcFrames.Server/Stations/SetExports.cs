using GrpcFrames.Estimation.Reductions;
using GrpcFrames.Estimation.Stations;
using GrpcFrames.Formats.Sinex;
using GrpcFrames.Formats.Stations;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Server.Calls;

namespace GrpcFrames.Server.Stations;

/// <summary>A set as the text of a file, for answers that offer one.</summary>
internal static class SetExports
{
    public static string Csv(StationSet set)
    {
        StationMemory.DrawForCsv(set);
        return StationTableWriter.Write(set);
    }

    public static string Csv(PropagatedSet result)
    {
        StationMemory.DrawForPropagatedCsv(result.Set);
        return StationTableWriter.Write(result);
    }

    public static string Sinex(StationSet set)
    {
        StationMemory.DrawForSinex(set);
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
