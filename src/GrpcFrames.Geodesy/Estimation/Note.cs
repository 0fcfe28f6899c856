namespace GrpcFrames.Geodesy.Estimation;

public sealed record Note(string Code, string Text);
