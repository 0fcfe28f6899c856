using System.Text.Json;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Points;

/// <summary>An outcome as the <c>status</c> and <c>notes</c> of a row.</summary>
internal static class OutcomeWords
{
    /// <summary>The name in the contract, in lower case and without its prefix: <c>ok</c>, <c>outside_area</c>.</summary>
    public static string ToWord(this PointStatus status) => Enum.IsDefined(status) ? JsonNamingPolicy.SnakeCaseLower.ConvertName(status.ToString()) : "failed";

    /// <summary>Why the point failed, or else what was assumed.</summary>
    public static string ToWords(this Outcome outcome) => outcome.Message.Length > 0 ? outcome.Message : string.Join(' ', outcome.Notes.Select(note => note.Text));
}
