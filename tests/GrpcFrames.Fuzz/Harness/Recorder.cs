using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;

namespace GrpcFrames.Fuzz.Harness;

/// <summary>
/// Runs trials, and keeps the shortest input for each distinct fault, with its report beside it. Hangs are told by
/// processor time, so that a busy machine makes none.
/// </summary>
internal sealed class Recorder : IDisposable
{
    private static readonly TimeSpan HangTime = TimeSpan.FromSeconds(10), WatchInterval = TimeSpan.FromSeconds(1);

    private readonly Target _target;
    private readonly string? _folder;
    private readonly Timer _watch;
    private volatile Running? _running;

    /// <param name="folder">With none, findings are only printed.</param>
    public Recorder(Target target, string? folder)
    {
        _target = target;
        _folder = folder;
        _watch = new(_ => EndIfHung(), null, WatchInterval, WatchInterval);
    }

    /// <returns>False for a finding.</returns>
    public bool Passes(byte[] input)
    {
        _running = new(input, Environment.CpuUsage.TotalTime);
        try
        {
            Trial.Run(_target, input, isTimed: true);
            return true;
        }
        catch (Exception fault)
        {
            Keep($"crash-{Digest(Encoding.UTF8.GetBytes(PlaceOf(fault, input[0])))}", input, fault.ToString());
            return false;
        }
        finally
        {
            _running = null;
        }
    }

    public void Dispose() => _watch.Dispose();

    /// <summary>The same for inputs that fail in the same way.</summary>
    private static string PlaceOf(Exception fault, byte variant)
    {
        if (fault is FindingException)
        {
            // A cost has no place in the code, so only the variant can tell two causes apart.
            var isCost = fault.Message.Contains("out of proportion", StringComparison.Ordinal);
            return isCost ? $"{fault.Message.Split(':')[0]} {variant % 16}" : fault.Message;
        }

        var methods = new StackTrace(fault).GetFrames().Select(frame => frame.GetMethod());
        var ours = methods.Where(method => method?.DeclaringType?.FullName?.StartsWith("GrpcFrames", StringComparison.Ordinal) == true);
        return $"{fault.GetType()} {string.Join(' ', ours.Take(2))}";
    }

    private static string Digest(byte[] bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes))[..8];

    private void Keep(string name, byte[] input, string report)
    {
        if (_folder is null)
        {
            Console.WriteLine(report);
            return;
        }

        var file = new FileInfo(Path.Combine(Directory.CreateDirectory(_folder).FullName, name));
        if (!file.Exists || input.Length < file.Length)
        {
            File.WriteAllBytes(file.FullName, input);
            File.WriteAllText($"{file.FullName}.txt", report + "\n");
        }
    }

    /// <summary>A thread cannot be stopped, so the process ends. A guided run then starts another.</summary>
    private void EndIfHung()
    {
        if (_running is { } running && Environment.CpuUsage.TotalTime - running.Start > HangTime)
        {
            Keep($"hang-{Digest(running.Input)}", running.Input, $"No answer after {HangTime.TotalSeconds} s of processor time.");
            Environment.Exit(1);
        }
    }

    private sealed record Running(byte[] Input, TimeSpan Start);
}
