using GrpcFrames.Fuzz.Targets;
using SharpFuzz;

namespace GrpcFrames.Fuzz;

/// <summary>The steps that tools/fuzz.py runs. docs/fuzzing.md describes them.</summary>
internal static class Program
{
    private const int StretchedBytes = 400_000;

    private static int Main(string[] arguments)
    {
        switch (arguments)
        {
            case ["list"]:
                Array.ForEach(AllTargets.Names, Console.WriteLine);
                return 0;
            case ["instrument", var folder]:
                Preparation.Instrument(folder);
                return 0;
            case ["seed", var name, var folder]:
                Preparation.WriteSeedsAndDictionary(AllTargets.Named(name), folder);
                return 0;
            case ["guided", var name, var findings]:
                Serve(name, findings);
                return 0;
            case ["stretch", var name, var findings, var count]:
                return Stretch(AllTargets.Named(name), findings, int.Parse(count));
            case ["replay", var name, .. var files]:
                return Replay(AllTargets.Named(name), files);
            default:
                Console.Error.WriteLine("Run this through tools/fuzz.py.");
                return 2;
        }
    }

    /// <summary>Takes inputs from afl-fuzz. Instrumented code may run only within the callback.</summary>
    private static void Serve(string name, string findings)
    {
        Recorder? recorder = null;
        Fuzzer.OutOfProcess.Run(stream =>
        {
            recorder ??= new(AllTargets.Named(name), findings);
            var input = new MemoryStream();
            stream.CopyTo(input);
            if (!recorder.Passes(input.ToArray()))
            {
                throw new FindingException("This tells afl-fuzz of the finding.");
            }
        });
    }

    private static int Stretch(Target target, string findings, int count)
    {
        using var recorder = new Recorder(target, findings);
        var mutator = new Mutator([.. target.Seeds()], Random.Shared.Next());
        var failures = Enumerable.Range(0, count).Count(_ => !recorder.Passes(mutator.NextStretched(StretchedBytes)));
        Console.WriteLine($"{target.Name}: {failures} of {count} stretched inputs failed");
        return failures == 0 ? 0 : 1;
    }

    private static int Replay(Target target, string[] files)
    {
        using var recorder = new Recorder(target, folder: null);
        var failures = 0;
        foreach (var file in files)
        {
            Console.WriteLine(file);
            failures += recorder.Passes(File.ReadAllBytes(file)) ? 0 : 1;
        }

        Console.WriteLine($"{target.Name}: {failures} of {files.Length} inputs failed");
        return failures == 0 ? 0 : 1;
    }
}
