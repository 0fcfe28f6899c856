using GrpcFrames.Geodesy.Catalogue;

namespace GrpcFrames.Geodesy.Routing;

/// <summary>One transformation, as a route takes it.</summary>
/// <param name="IsInverse">It runs against the direction in which it was published.</param>
public sealed record Leg(Transformation Transformation, bool IsInverse, Frame From, Frame To);
