using System.Buffers;
using System.IO.Pipelines;
using Google.Protobuf;
using Grpc.Core;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Server.Calls;
using GrpcFrames.Server.Settings;
using GrpcFrames.Server.Sharing;

namespace GrpcFrames.Server.Stations;

/// <summary>Puts together the files of an import, which come in parts.</summary>
internal static class UploadedFiles
{
    private const int MaxFiles = 1 + StationSetResolver.MaxSupplements;

    // A pipe grows by blocks. A buffer that doubled would need half as much again just as it neared the limit.
    // Nothing reads it until it is whole, so its writer must never pause.
    private static readonly PipeOptions InBlocks =
        new(pauseWriterThreshold: 0, resumeWriterThreshold: 0, minimumSegmentSize: 128 * 1024);

    /// <summary>The set's file, and then those to join to it.</summary>
    /// <exception cref="RefusalException">There is no file, the messages are out of order, or a limit is passed.</exception>
    public static async Task<List<V1.StationFile>> ReceiveAsync(
        IAsyncStreamReader<V1.ImportStationSetRequest> messages, Limits limits, ICallShare share)
    {
        List<(string Name, V1.ReadingOptions? Reading, Pipe Bytes)> files = [];
        long receivedBytes = 0;
        while (await messages.MoveNext())
        {
            var message = messages.Current;
            var continuesFile = message.HasMoreContent && files.Count > 0;
            if (message.File is { } file && files.Count < MaxFiles)
            {
                files.Add((file.Name, file.Reading, new Pipe(InBlocks)));
            }
            else if (!continuesFile)
            {
                throw Reason.InvalidRequest.Because(
                    $"After its settings, an import takes a file and up to {StationSetResolver.MaxSupplements} more "
                    + "to join to it, each followed by the rest of its content.");
            }

            var content = message.File?.Content ?? message.MoreContent;
            receivedBytes += content.Length;
            limits.ImportBytes.Check(receivedBytes, "Split the files.");
            try
            {
                // It is held in blocks, and then once more in one piece.
                await share.KeepAsync(2L * content.Length);
            }
            catch (ShortageException shortage) when (shortage.RetryAfter is null)
            {
                await CheckRestAsync(messages, limits, receivedBytes);
                throw;
            }

            files[^1].Bytes.Writer.Write(content.Span);
        }

        if (files.Count == 0)
        {
            throw Reason.InvalidRequest.Because("The import ended before any file.");
        }

        return files.ConvertAll(
            file => new V1.StationFile { Name = file.Name, Reading = file.Reading, Content = ReadAll(file.Bytes) });
    }

    /// <summary>Counts and drops what can never be held. More memory would not cure files that are over the limit.</summary>
    private static async Task CheckRestAsync(IAsyncStreamReader<V1.ImportStationSetRequest> messages, Limits limits, long bytes)
    {
        while (await messages.MoveNext())
        {
            bytes += (messages.Current.File?.Content ?? messages.Current.MoreContent).Length;
            limits.ImportBytes.Check(bytes, "Split the files.");
        }
    }

    private static ByteString ReadAll(Pipe pipe)
    {
        pipe.Writer.Complete();
        return pipe.Reader.TryRead(out var all) ? UnsafeByteOperations.UnsafeWrap(all.Buffer.ToArray()) : ByteString.Empty;
    }
}
