using Grpc.Core;
using GrpcFrames.Server.Sharing;

namespace GrpcFrames.Server.Feeds;

/// <summary>Writes small answers. A lone one goes out at once; those of a burst share packets.</summary>
internal sealed class AnswerWriter<T>(IServerStreamWriter<T> stream, ServerCallContext context)
{
    /// <summary>Only a flush feels a slow reader, so one comes at least this often.</summary>
    private const int MaxHeldAnswers = 64;

    private readonly WriteOptions _held = new(WriteFlags.BufferHint);
    private readonly ICallShare _share = context.Share();
    private int _heldCount;

    /// <summary>Tells the caller that its settings were taken, before there is any answer.</summary>
    public Task AcceptAsync() => context.WriteResponseHeadersAsync(new() { { "grpcframes-accepted", "true" } });

    /// <param name="isMoreReady">Another answer follows without a wait.</param>
    public Task WriteAsync(T answer, bool isMoreReady)
    {
        var isHeld = isMoreReady && _heldCount < MaxHeldAnswers;
        _heldCount = isHeld ? _heldCount + 1 : 0;
        stream.WriteOptions = isHeld ? _held : null;
        var write = stream.WriteAsync(answer);
        return write.IsCompleted ? write : _share.AwaitReaderAsync(write);
    }
}
