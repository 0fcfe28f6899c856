using System.CommandLine;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Cli.Shell;

/// <summary>Options that an environment variable can set instead: <c>--tls-key</c> is <c>GRPCFRAMES_TLS_KEY</c>.</summary>
internal static class Settings
{
    private const int SecondsPerDay = 86_400;

    public static Option<string> Option(string name, string valueName, string description) =>
        new(name) { Description = $"{description} [env: {VariableOf(name)}]", HelpName = valueName };

    public static Option<bool> Switch(string name, string description) =>
        new(name) { Description = $"{description} [env: {VariableOf(name)}=true]" };

    public static Option<string[]> List(string name, string valueName, string description) =>
        new(name) { Description = $"{description} May be repeated. [env: {VariableOf(name)}, with commas]", HelpName = valueName };

    public static string[] Setting(this Invocation run, Option<string[]> option) => run.Get(option) is [_, ..] typed
        ? typed
        : run.Terminal.Environment(VariableOf(option.Name))?.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries) ?? [];

    public static string? Setting(this Invocation run, Option<string> option) => run.Get(option, VariableOf(option.Name));

    public static bool Setting(this Invocation run, Option<bool> option) =>
        run.Has(option) ? run.Get(option) : run.Terminal.Environment(VariableOf(option.Name))?.ToLowerInvariant() is "true" or "1";

    /// <exception cref="RefusalException">It is not a number of seconds from the minimum up to a day.</exception>
    public static TimeSpan? Seconds(this Invocation run, Option<string> option, double min)
    {
        if (run.Setting(option) is not { } text)
        {
            return null;
        }

        var isNumber = double.TryParse(text, System.Globalization.NumberStyles.Float, null, out var seconds);
        if (isNumber && seconds >= min && seconds <= SecondsPerDay)
        {
            return TimeSpan.FromSeconds(seconds);
        }

        throw Reason.InvalidRequest.Because(
            $"{option.Name} {UserText.Quote(text)} is not a number of seconds from {min} to {SecondsPerDay}.");
    }

    private static string VariableOf(string name) => "GRPCFRAMES_" + name[2..].Replace('-', '_').ToUpperInvariant();
}
