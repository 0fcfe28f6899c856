namespace GrpcFrames.Bridge.Messages;

/// <summary>Names routes for people.</summary>
public static class RouteNames
{
    /// <summary>The id, and the steps in brackets.</summary>
    public static string Of(V1.Route route)
    {
        var steps = string.Join("; ", route.Steps.Select(step => step.Inverse ? $"{step.Name}, inverse" : step.Name));
        return steps.Length > 0 ? $"{route.Id} ({steps})" : route.Id;
    }
}
