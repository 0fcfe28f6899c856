using GrpcFrames.Geodesy.Projections;
using GrpcFrames.V1;

namespace GrpcFrames.Bridge.Records;

/// <summary>What the positions in the records are, which a format must know before its first record.</summary>
/// <param name="Name">The target system, as the user wrote it.</param>
/// <param name="System">The same, as the service describes it.</param>
/// <param name="Form">The form of the answers.</param>
/// <param name="EpochCanChange">Whether an answer may hold at another epoch than its fix.</param>
internal sealed record RecordTarget(string Name, CoordinateSystem System, CoordinateForm Form, bool EpochCanChange)
{
    /// <summary>Whether a note's code stands in the place of its sentence.</summary>
    public bool WritesNoteCodes { get; init; }

    public GridAxes Axes => new(System.UsesWesting, System.UsesSouthing);
}
