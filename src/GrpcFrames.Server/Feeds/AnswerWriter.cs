using Grpc.Core;

namespace GrpcFrames.Server.Feeds;

/// <summary>Writes small answers. A lone one goes out at once; those of a burst share packets.</summary>
internal sealed class AnswerWriter<T>(IServerStreamWriter<T> stream)
{
    /// <summary>Only a flush feels a slow reader, so one comes at least this often.</summary>
    private const int MostHeld = 64;

    private readonly WriteOptions _held = new(WriteFlags.BufferHint);
    private int _heldCount;

    /// <param name="isMoreReady">Another answer follows without a wait.</param>
    public Task WriteAsync(T answer, bool isMoreReady)
    {
        _heldCount = isMoreReady && _heldCount < MostHeld ? _heldCount + 1 : 0;
        stream.WriteOptions = _heldCount > 0 ? _held : null;
        return stream.WriteAsync(answer);
    }
}
