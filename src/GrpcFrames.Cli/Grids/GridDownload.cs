using System.Net;
using System.Security.Cryptography;
using GrpcFrames.Cli.Shell;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Cli.Grids;

/// <summary>
/// Brings files from a mirror into a grids folder. A file grows in a folder within it, which no server lists, and is
/// moved into place only once it is on the disk and its SHA-256 is the index's. The caller holds the <see cref="FetchLock"/>.
/// </summary>
internal sealed class GridDownload(GridMirror mirror, string folder, Invocation run)
{
    public const string PartsFolder = ".partial";

    // Tries in a row that bring the file no further.
    private const int MaxFruitlessTries = 3;

    /// <returns>False if the mirror has no such file.</returns>
    /// <exception cref="RefusalException">The file did not come whole, or could not be written.</exception>
    public async Task<bool> FetchAsync(IndexEntry entry)
    {
        // The hash in the name keeps a part of one version from being continued with another.
        var path = Path.Combine(folder, PartsFolder, $"{entry.Name}.{entry.Sha256[..16]}.part");
        try
        {
            var result = await CompleteAsync(entry, path);
            if (result == Result.Verified)
            {
                File.Move(path, Path.Combine(folder, entry.Name), overwrite: true);
                return true;
            }

            File.Delete(path);
            return result == Result.Absent
                ? false
                : throw GridMirror.FetchFailed.Because(
                    $"{entry.Name} does not have the size and SHA-256 that the index gives, and was thrown away. "
                    + "Try another --source.");
        }
        catch (HttpRequestException failure)
        {
            throw GridMirror.FetchFailed.Because(
                $"{entry.Name} did not come whole: {failure.GetBaseException().Message.TrimEnd('.')}. Run the command again to resume.");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw GridMirror.FetchFailed.Because(
                $"{entry.Name} cannot be written: {failure.Message.TrimEnd('.')}. No part of it is in use. "
                + "Make room, and run the command again to resume.");
        }
    }

    private async Task<Result> CompleteAsync(IndexEntry entry, string path)
    {
        await using var part = new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
        var isResumed = part.Length > 0;
        var result = await FillAsync(entry, part);
        if (result == Result.Wrong && isResumed)
        {
            // The fault may be in what an earlier run left.
            part.SetLength(0);
            result = await FillAsync(entry, part);
        }

        part.Flush(flushToDisk: true);
        return result;
    }

    private async Task<Result> FillAsync(IndexEntry entry, FileStream part)
    {
        var furthest = part.Length;
        var fruitlessTries = 0;
        while (part.Length < entry.Bytes)
        {
            try
            {
                if (!await AppendAsync(entry, part))
                {
                    return Result.Absent;
                }

                break;
            }
            catch (HttpRequestException)
            {
                fruitlessTries = part.Length > furthest ? 0 : fruitlessTries + 1;
                furthest = Math.Max(furthest, part.Length);
                if (fruitlessTries == MaxFruitlessTries)
                {
                    throw;
                }
            }
        }

        part.Position = 0;
        var hash = Convert.ToHexString(await SHA256.HashDataAsync(part, run.Cancellation));
        var isRight = part.Length == entry.Bytes && hash.Equals(entry.Sha256, StringComparison.OrdinalIgnoreCase);
        return isRight ? Result.Verified : Result.Wrong;
    }

    /// <returns>False if the mirror has no such file.</returns>
    private async Task<bool> AppendAsync(IndexEntry entry, FileStream part)
    {
        using var response = await mirror.GetAsync(entry.Name, part.Length, run.Cancellation);
        if (response is null)
        {
            return false;
        }

        if (response.StatusCode != HttpStatusCode.PartialContent && part.Length > 0)
        {
            part.SetLength(0);
        }

        part.Position = part.Length;
        using var progress = new Progress(run.Terminal, $"bytes of {entry.Name}");
        await using var body = await response.Content.ReadAsStreamAsync(run.Cancellation);
        var buffer = new byte[1 << 16];

        // A mirror that sends too much is not allowed to fill the disk.
        while (part.Position <= entry.Bytes && await GridMirror.ReadAsync(body, buffer, run.Cancellation) is > 0 and var count)
        {
            await part.WriteAsync(buffer.AsMemory(0, count), run.Cancellation);
            progress.Report(part.Position, entry.Bytes > 0 ? (double)part.Position / entry.Bytes : null);
        }

        // With no length stated, a cut looks like the end.
        var isCut = part.Position < entry.Bytes && response.Content.Headers.ContentLength is null;
        return isCut ? throw new HttpRequestException("the connection was cut") : true;
    }

    private enum Result
    {
        Verified,
        Wrong,
        Absent,
    }
}
