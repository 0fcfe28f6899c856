using System.Collections.Concurrent;
using System.Xml.Linq;

namespace GrpcFrames.ServiceTests.Architecture;

/// <summary>Holds the source to the layout in docs/architecture.md.</summary>
public class ArchitectureTests
{
    private const string Prefix = "GrpcFrames.";

    private static readonly Dictionary<string, string[]> MayUse = new()
    {
        ["Geodesy"] = [],
        ["Estimation"] = ["Geodesy"],
        ["Formats"] = ["Geodesy", "Estimation"],
        ["Storage"] = ["Geodesy", "Estimation"],
        ["PointTables"] = ["Geodesy", "Formats", "Contract"],
        ["Server"] = ["Geodesy", "Estimation", "Formats", "Storage", "PointTables", "Contract"],
        ["Bridge"] = ["Geodesy", "Formats", "Contract", "Client"],
        ["Cli"] = ["Geodesy", "Estimation", "Formats", "PointTables", "Server", "Bridge", "Contract", "Client"],
    };

    private static readonly string[] NetworkAndDatabaseNamespaces =
        ["Grpc", "Google.Protobuf", "Microsoft.AspNetCore", "System.Net", "System.Data", "Microsoft.Data", "Npgsql"];

    // Streams and readers are not here, because the built-in tables are resources of the assembly.
    private static readonly string[] FileAndConsoleTypes =
    [
        "System.IO.File", "System.IO.FileInfo", "System.IO.FileStream", "System.IO.RandomAccess", "System.IO.StreamWriter",
        "System.IO.Directory", "System.IO.DirectoryInfo", "System.Console", "System.Diagnostics.Process",
    ];

    private static readonly string[] ServerNamespacesForCli = ["GrpcFrames.Server.Hosting", "GrpcFrames.Server.Settings"];

    private static readonly string[] CatalogueNamespaces =
        ["GrpcFrames.Geodesy.Catalogue", "GrpcFrames.Geodesy.Systems", "GrpcFrames.Geodesy.Routing", "GrpcFrames.Geodesy.Plans"];

    // An enum of three words, by which the table reader says what columns it found. It tells nothing of any system.
    private static readonly string FormOfTableColumns = typeof(Geodesy.Systems.CoordinateForm).FullName!;

    private static readonly ConcurrentDictionary<string, List<TypeUse>> UsesByProject = new();

    public static TheoryData<string> Projects => [.. ProjectsInSource()];

    public static TheoryData<string> Clients => [.. ProjectsInSource().Where(project => MayUse[project].Contains("Client")), "PointTables"];

    [Theory]
    [MemberData(nameof(Projects))]
    public void AProjectDependsOnlyOnThoseBelowIt(string project)
    {
        bool IsForbidden(string assembly) => assembly.StartsWith(Prefix, StringComparison.Ordinal)
            && assembly != Prefix + project
            && !MayUse[project].Contains(assembly[Prefix.Length..]);

        var references = XDocument.Load(Path.Combine(FolderOf(project), $"{Prefix}{project}.csproj"))
            .Descendants("ProjectReference")
            .Select(reference => Path.GetFileNameWithoutExtension(reference.Attribute("Include")!.Value));

        AssertNone(references.Where(IsForbidden));
        AssertNone(UsesIn(project).Where(use => IsForbidden(use.Assembly)));
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void AProjectsFoldersFormNoCycle(string project) => AssertNone(FolderCycles.In(UsesIn(project)));

    [Theory]
    [InlineData("Geodesy")]
    [InlineData("Estimation")]
    public void TheMathematicsKnowsNoNetworkAndNoFiles(string project) =>
        AssertNone(UsesIn(project).Where(use => IsIn(use, NetworkAndDatabaseNamespaces) || FileAndConsoleTypes.Contains(use.Type)));

    [Fact]
    public void TheCommandLineOnlyHostsTheServer() =>
        AssertNone(UsesIn("Cli").Where(use => use.Assembly == Prefix + "Server" && !IsIn(use, ServerNamespacesForCli)));

    [Theory]
    [MemberData(nameof(Clients))]
    public void AClientConsultsNoCatalogueOfItsOwn(string project) =>
        AssertNone(UsesIn(project).Where(use => IsIn(use, CatalogueNamespaces) && use.Type != FormOfTableColumns));

    [Fact]
    public void ACycleIsFoundThroughAConstantAnExtensionMethodAndASubfolder()
    {
        var sources = new Dictionary<string, string>
        {
            ["A/One.cs"] = "class One { int Size => Two.Size; }",
            ["A/B/Two.cs"] = "class Two { public const int Size = 2; int Half => Size.Halved(); }",
            ["C/Three.cs"] = "static class Three { public static int Halved(this int n) => n / 2; static One? Last; }",
            ["D/Four.cs"] = "class Four : One { }",
        };

        Assert.Equal(
            ["A -> A/B: A/One.cs:1 uses Two", "A/B -> C: A/B/Two.cs:1 uses Three", "C -> A: C/Three.cs:1 uses One"],
            FolderCycles.In(TypeUse.InSources(sources, "MadeUp")));
    }

    private static IEnumerable<string> ProjectsInSource() =>
        Directory.EnumerateFiles(Repository.PathOf("src"), "*.csproj", SearchOption.AllDirectories)
            .Select(path => Path.GetFileNameWithoutExtension(path)[Prefix.Length..]);

    private static string FolderOf(string project) => Repository.PathOf($"src/{Prefix}{project}");

    private static List<TypeUse> UsesIn(string project) => UsesByProject.GetOrAdd(
        project, name => TypeUse.InProject(FolderOf(name), assembly: name == "Cli" ? "grpcframes" : Prefix + name));

    private static bool IsIn(TypeUse use, string[] namespaces) =>
        namespaces.Any(name => $"{use.Namespace}.".StartsWith($"{name}.", StringComparison.Ordinal));

    private static void AssertNone(IEnumerable<object> offences)
    {
        var lines = string.Join('\n', offences);
        Assert.True(lines.Length == 0, $"These references break the layout:\n{lines}");
    }
}
