namespace GrpcFrames.Fuzz.Targets;

internal static class AllTargets
{
    private static readonly Target[] All =
    [
        new FeedsTarget(), new SolutionsTarget(), new StationsTarget(), new PointsTarget(),
        new SystemsTarget(), new GridsTarget(), new MessagesTarget(), new SettingsTarget(), new JsonTarget(),
    ];

    public static string[] Names => Array.ConvertAll(All, target => target.Name);

    public static Target Named(string name) => Array.Find(All, target => target.Name == name)
        ?? throw new ArgumentException($"There is no target {name}. Give one of {string.Join(", ", Names)}.");
}
