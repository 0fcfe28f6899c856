using System.Text.RegularExpressions;

namespace GrpcFrames.Tests;

public partial class ManualTests
{
    [Fact]
    public void TheApiReferenceListsEveryReason()
    {
        var reasons = Directory.EnumerateFiles(Repository.PathOf("src"), "*.cs", SearchOption.AllDirectories)
            .SelectMany(path => Reason().Matches(File.ReadAllText(path))).Select(match => match.Groups[1].Value).Distinct().ToList();
        var page = File.ReadAllText(Repository.PathOf("docs/api.md"));

        Assert.Contains("NO_ROUTE", reasons);
        Assert.All(reasons, reason => Assert.Contains($"`{reason}`", page, StringComparison.Ordinal));
    }

    [Fact]
    public void EveryLinkLeadsToAFileAndHeading()
    {
        var pages = Directory.EnumerateFiles(Repository.PathOf("docs"), "*.md", SearchOption.AllDirectories)
            .Concat([Repository.PathOf("README.md"), Repository.PathOf("CONTRIBUTING.md")]);
        var links = pages.SelectMany(page => Link().Matches(File.ReadAllText(page)), (page, link) =>
            (Target: link.Groups[1].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value), Heading: link.Groups[2].Value)).ToList();

        Assert.NotEmpty(links);
        Assert.All(links, link => Assert.True(
            Path.Exists(link.Target) && (link.Heading.Length == 0 || File.ReadLines(link.Target).Any(line => line.StartsWith('#') && Anchor(line) == link.Heading)), $"{link}"));
    }

    private static string Anchor(string heading) => string.Concat(heading.Trim('#', ' ').ToLowerInvariant().Replace(' ', '-').Where(c => char.IsLetterOrDigit(c) || c is '-' or '_'));

    [GeneratedRegex("""\("([A-Z_]+)", RefusalKind\.""")]
    private static partial Regex Reason();

    [GeneratedRegex(@"\]\(([\w./-]*)#?([\w-]*)\)")]
    private static partial Regex Link();
}
