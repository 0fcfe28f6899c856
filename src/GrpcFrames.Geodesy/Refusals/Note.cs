namespace GrpcFrames.Geodesy.Refusals;

/// <summary>Something assumed, or worth knowing, about an answer that was not refused.</summary>
/// <param name="Code">Stable and in capitals. Codes are part of the contract.</param>
public sealed record Note(string Code, string Text);
