using System.Collections.Concurrent;
using GrpcFrames.Geodesy.Grids;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Formats.Grids;

/// <summary>
/// The grid files of some folders, found by name in any case; the first folder wins.
/// Names are only ever looked up in the folders' listing, so no caller can reach another path.
/// </summary>
public sealed class GridFolders : IGridSource
{
    // Listing the whole of PROJ's collection takes a few milliseconds.
    private const int ListingIntervalMilliseconds = 1000;

    private readonly string[] _folders;
    private readonly GridMemory _memory;
    private readonly Lock _listing = new();
    private readonly ConcurrentDictionary<ListedFile, Once<Grid>> _loaded = new();
    private readonly ConcurrentDictionary<ListedFile, Once<DeformationModel>> _models = new();
    private volatile Dictionary<string, ListedFile> _files = [];
    private long _listedAt, _revision;

    /// <param name="dataFolder">Its folder of fetched grids comes last, and need not exist yet.</param>
    /// <exception cref="RefusalException">A folder does not exist.</exception>
    public GridFolders(IEnumerable<string> folders, string? dataFolder = null, GridMemory? memory = null)
    {
        _memory = memory ?? new(GridMemory.UsualLimitBytes);
        _folders = [.. folders];
        if (Array.Find(_folders, folder => !Directory.Exists(folder)) is { } missing)
        {
            throw Reason.InvalidRequest.Because($"The grids folder {UserText.Quote(missing)} does not exist.");
        }

        // A folder that was named and cannot be listed stops the start.
        Array.ForEach(_folders, folder => Directory.EnumerateFiles(folder).GetEnumerator().Dispose());
        _folders = dataFolder is null ? _folders : [.. _folders, FetchedIn(dataFolder)];
        Refresh();
    }

    /// <summary>Changes when a file comes, goes or is replaced. Asking lists the folders, at most once a second.</summary>
    public long Revision
    {
        get
        {
            var listedAt = Volatile.Read(ref _listedAt);
            var now = Environment.TickCount64;
            if (now - listedAt >= ListingIntervalMilliseconds && Interlocked.CompareExchange(ref _listedAt, now, listedAt) == listedAt)
            {
                Refresh();
            }

            return Volatile.Read(ref _revision);
        }
    }

    public IEnumerable<(string Name, long Bytes)> Files => _files.Select(file => (file.Key, file.Value.Bytes));

    /// <summary>Where <c>grids fetch</c> puts its files.</summary>
    public static string FetchedIn(string dataFolder) => Path.Combine(dataFolder, "grids");

    /// <summary>Lists the folders again.</summary>
    public void Refresh()
    {
        lock (_listing)
        {
            var files = new Dictionary<string, ListedFile>(StringComparer.OrdinalIgnoreCase);
            foreach (var file in _folders.SelectMany(List))
            {
                files.TryAdd(Path.GetFileName(file.Path), file);
            }

            var gone = _files.Values.Except(files.Values).ToList();
            var hasChanged = gone.Count > 0 || files.Count != _files.Count;
            _files = files;
            foreach (var file in gone)
            {
                _loaded.TryRemove(file, out _);
                _models.TryRemove(file, out _);
            }

            Volatile.Write(ref _listedAt, Environment.TickCount64);
            Interlocked.Add(ref _revision, hasChanged ? 1 : 0);
        }
    }

    public bool Has(string name) => _files.ContainsKey(name);

    public Grid Load(string name) => _loaded.GetOrAdd(Find(name), file => new(() => Read(file.Path, ReadGrid))).Value;

    public DeformationModel LoadModel(string name) =>
        _models.GetOrAdd(Find(name), file => new(() => Read(file.Path, ReadModel))).Value;

    private static ListedFile[] List(string folder)
    {
        try
        {
            return Directory.Exists(folder) ? [.. Directory.EnumerateFiles(folder).Order(StringComparer.Ordinal).Select(ListedFile.At)] : [];
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }

    private static T Read<T>(string path, Func<Stream, string, T> read)
    {
        try
        {
            var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            return read(file, Path.GetFileName(path));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // The system's own message names the server's path, which is not for callers.
            throw GridFormats.Bad("the server cannot open it");
        }
    }

    private static DeformationModel ReadModel(Stream file, string name)
    {
        using (file)
        {
            return DeformationModelFile.Read(file);
        }
    }

    /// <summary>The grid keeps the file open for its pages, until the last plan that uses it has gone.</summary>
    private Grid ReadGrid(Stream file, string name)
    {
        try
        {
            return GridFormats.Read(file, name, _memory);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    private ListedFile Find(string name) => _files.GetValueOrDefault(name) ?? throw GridFormats.Bad("it has been removed");
}
