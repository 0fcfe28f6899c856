using GrpcFrames.Formats.Tables;
using GrpcFrames.Fuzz.Targets;
using Xunit;

namespace GrpcFrames.Fuzz;

public sealed class SeededRunTests
{
    private const int Mutations = 150;

    // Only a hang takes this long.
    private static readonly TimeSpan Timeout = TimeSpan.FromMinutes(2);

    public static TheoryData<string> Targets => [.. AllTargets.Names];

    public static TheoryData<string> Failures =>
    [
        .. Directory.GetFiles(FailuresFolder, "*", SearchOption.AllDirectories).Select(file => Path.GetRelativePath(FailuresFolder, file)),
    ];

    private static string FailuresFolder => Repository.PathOf("tests/GrpcFrames.Fuzz/Failures");

    [Theory]
    [MemberData(nameof(Targets))]
    public Task MutatedSeedsAreAcceptedOrRefused(string name) => Task.Run(() =>
    {
        var target = AllTargets.Named(name);
        var seeds = target.Seeds().ToList();

        // Seeds that are refused would lead no mutation past the first check.
        Assert.InRange(seeds.Count(seed => Accepts(target, seed)), seeds.Count * 3 / 4, seeds.Count);

        var mutator = new Mutator(seeds, seedNumber: 1);
        Assert.InRange(Enumerable.Range(0, Mutations).Count(_ => Accepts(target, mutator.Next())), 1, Mutations);
    }).WaitAsync(Timeout);

    [Theory]
    [MemberData(nameof(Failures))]
    public Task AnInputThatOnceFailedPasses(string file) => Task.Run(() =>
        Trial.Run(AllTargets.Named(Path.GetDirectoryName(file)!), File.ReadAllBytes(Path.Combine(FailuresFolder, file)), isTimed: false))
        .WaitAsync(Timeout);

    /// <summary>These took quadratic time and no memory. So long a gap would take an hour that way, and is seen as a hang.</summary>
    [Theory]
    [InlineData("35")]
    [InlineData("35 40")]
    [InlineData("35 40 12")]
    [InlineData("2024-07-01")]
    [InlineData("2024-07-01 12:00")]
    public Task ALongGapInACellIsNoHang(string start) => Task.Run(() =>
    {
        var cell = $"{start}{new string(' ', 1_000_000)}x";
        Assert.False(AngleText.TryRead(cell, Axis.Latitude, out _));
        Assert.False(DateText.TryRead(cell, isDayFirst: null, out _, out _));
    }).WaitAsync(Timeout);

    [Fact]
    public void ATrialFailsOnAnotherExceptionOrOnGreed()
    {
        Assert.Throws<OverflowException>(() => Trial.Run(new FaultyTarget(), [0, 255], isTimed: false));
        Assert.Throws<FindingException>(() => Trial.Run(new FaultyTarget(), [0, 64], isTimed: false));
        Assert.True(Trial.Run(new FaultyTarget(), [0, 1], isTimed: false));
    }

    private static bool Accepts(Target target, byte[] input)
    {
        try
        {
            return Trial.Run(target, input, isTimed: false);
        }
        catch (Exception fault)
        {
            throw new FindingException($"The input, in base 64: {Convert.ToBase64String(input)}\n{fault}");
        }
    }

    /// <summary>It trusts its input for a count of megabytes.</summary>
    private sealed class FaultyTarget : Target
    {
        public override string Name => "faulty";

        public override string[] Sources => [];

        public override IEnumerable<byte[]> Seeds() => [];

        public override void Read(byte variant, byte[] content) => GC.KeepAlive(new byte[checked((sbyte)content[0]) << 20]);
    }
}
