using GrpcFrames.Cli.Shell;
using GrpcFrames.Client;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Grids;

/// <summary>
/// One run of <c>grids fetch</c>. It asks the service what is needed, fetches that and asks again, since a
/// deformation model names grids of its own, and a file that the mirror lacks makes another route the best.
/// </summary>
internal sealed class GridFetch(Invocation run, GrpcFramesClient client, GridMirror mirror, string folder)
{
    private const int MaxFilesNamed = 4;

    private readonly HashSet<string> _fetched = [];
    private Dictionary<string, IndexEntry> _index = [];
    private Dictionary<string, string> _licences = [];

    /// <returns>Exit code 1 if a better route needs a file that the source lacks.</returns>
    public async Task<ExitCode> RunAsync(FindGridsRequest request)
    {
        var needs = await AskAsync(request);
        if (needs.Grids.Any(IsLacking))
        {
            await ReadIndexAsync();
            using var turn = await FetchLock.TakeAsync(folder, run);
            do
            {
                // An empty list would mean any file, and the index's own name is that of no grid.
                request.ObtainableFiles.Clear();
                request.ObtainableFiles.AddRange([GridIndex.FileName, .. _index.Keys]);
                needs = await AskAsync(request);
                await FetchAsync([.. needs.Grids.Where(IsLacking)]);
            }
            while (needs.Grids.Any(IsLacking));
        }

        Report(needs);
        return needs.UnobtainableGrids.Count > 0 ? ExitCode.SomeRowsFailed : ExitCode.Success;
    }

    private static bool IsLacking(NeededGrid grid) => grid.InstalledName.Length == 0;

    private async Task<FindGridsResponse> AskAsync(FindGridsRequest request) =>
        await client.Transforms.FindGridsAsync(request, cancellationToken: run.Cancellation);

    private async Task ReadIndexAsync()
    {
        try
        {
            var index = await mirror.ReadAllAsync(GridIndex.FileName, run.Cancellation)
                ?? throw GridMirror.FetchFailed.Because($"The source does not give {GridIndex.FileName}. Check --source.");
            _index = GridIndex.Read(index, name => run.Say(
                $"warning: the index's entry {UserText.Quote(name)} is left out: it needs a bare file name, a size and a SHA-256."));
            _licences = GridIndex.ReadLicences(await mirror.ReadAllAsync(GridIndex.LicencesFileName, run.Cancellation) ?? []);
        }
        catch (HttpRequestException failure)
        {
            throw GridMirror.FetchFailed.Because(
                $"The source's index cannot be read: {failure.GetBaseException().Message.TrimEnd('.')}. Check the network and --source.");
        }
    }

    private async Task FetchAsync(List<NeededGrid> grids)
    {
        var entries = grids.Select(grid => _index[grid.Names.First(_index.ContainsKey)]).Distinct().ToList();
        if (entries.Find(entry => _fetched.Contains(entry.Name)) is { } unused)
        {
            throw GridMirror.FetchFailed.Because(
                $"{unused.Name} is in {folder}, but the service cannot use it. 'grpcframes routes' names an unreadable file. "
                + "With --server, fetch on the server's machine, into its data folder.");
        }

        if (entries.Count == 0)
        {
            return;
        }

        await ShowAsync(entries);
        var download = new GridDownload(mirror, folder, run);
        foreach (var entry in entries)
        {
            if (await download.FetchAsync(entry))
            {
                _fetched.Add(entry.Name);
                run.Say($"Fetched {entry.Name}, and verified its SHA-256.");
            }
            else
            {
                // The rest may be for a route that cannot be completed.
                _index.Remove(entry.Name);
                return;
            }
        }
    }

    private async Task ShowAsync(List<IndexEntry> entries)
    {
        var table = new TextTable("file", ">size", "licence", "~publisher");
        foreach (var entry in entries)
        {
            var licence = _licences.GetValueOrDefault(entry.Name, "not given: ask the publisher");
            table.Add(entry.Name, GridsCommand.SizeText(entry.Bytes), licence, entry.Publisher);
        }

        table.WriteTo(run.Out);
        await run.Out.FlushAsync();
        run.Say($"Fetching {GridsCommand.SizeText(entries.Sum(entry => entry.Bytes))} into {folder}.");
    }

    private void Report(FindGridsResponse needs)
    {
        foreach (var group in needs.UnobtainableGrids.GroupBy(grid => grid.Advice))
        {
            var names = group.Select(grid => grid.Advice.Length > 0 ? grid.Names[0] : grid.Names[^1]).ToList();
            var more = names.Count > MaxFilesNamed ? $" and {names.Count - MaxFilesNamed} more" : "";
            var advice = group.Key.Length > 0 ? group.Key : "Try another --source.";
            run.Say($"The source lacks {string.Join(", ", names.Take(MaxFilesNamed))}{more}, which the best route needs. {advice}");
        }

        if (_fetched.Count == 0 && needs.UnobtainableGrids.Count == 0)
        {
            run.Say(needs.Grids.Count == 0
                ? "Nothing to fetch: the best route needs no grid."
                : $"Nothing to fetch: the best route has {string.Join(", ", needs.Grids.Select(grid => grid.InstalledName))}.");
        }
    }
}
