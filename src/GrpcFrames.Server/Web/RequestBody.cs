using System.Buffers;
using GrpcFrames.Server.Settings;
using GrpcFrames.Server.Sharing;
using Microsoft.AspNetCore.Http;

namespace GrpcFrames.Server.Web;

/// <summary>Takes in the whole body of a web call, within the limits and the memory budget.</summary>
internal sealed class RequestBody(
    HttpRequest request, CallShare share, ServerSettings settings, CancellationToken cancellation)
{
    /// <summary>Longer messages are translated as jobs.</summary>
    public const int MaxLightBytes = 8 << 10;

    // As it arrives, and in its frame.
    private const int Copies = 2;

    private long _drawnLength;

    /// <param name="toFrame">Gives the message as gRPC frames it.</param>
    public async Task<ReadOnlySequence<byte>> TranslateAsync(Func<ReadOnlySequence<byte>, ReadOnlySequence<byte>> toFrame)
    {
        var body = await ReadAsync();
        return await share.ComputeAsync(body.Length <= MaxLightBytes, () => toFrame(body), cancellation);
    }

    /// <summary>Draws for the length that the request states or, if it states none, for its bytes as they come.</summary>
    public async Task<ReadOnlySequence<byte>> ReadAsync()
    {
        var reader = request.BodyReader;
        var body = new WholeBody();
        long length = 0;
        await DrawUpToAsync(request.ContentLength ?? 0);

        // Kestrel's least rate is a mean over the whole body, by which a caller that has sent much may be silent for days.
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(cancellation);

        // After a read that a token has ended, Kestrel could not pass over the rest of the body.
        await using var waking = ended.Token.Register(reader.CancelPendingRead);
        while (true)
        {
            ended.CancelAfter(StalledCallers.TimeoutOf(settings));
            var result = await reader.ReadAsync();
            ended.CancelAfter(Timeout.InfiniteTimeSpan);
            try
            {
                ended.Token.ThrowIfCancellationRequested();
                length += result.Buffer.Length;
                await DrawUpToAsync(length);
                foreach (var piece in result.Buffer)
                {
                    body.Writer.Write(piece.Span);
                }
            }
            finally
            {
                // Were bytes left with Kestrel, it would log a fault of its own if the caller left before the end.
                reader.AdvanceTo(result.Buffer.End);
            }

            if (result.IsCompleted)
            {
                return body.End();
            }
        }
    }

    private async ValueTask DrawUpToAsync(long length)
    {
        var more = length - _drawnLength;
        if (more > 0)
        {
            settings.Limits.MessageBytes.Check(length, "Send less in one message.");
            await share.Memory.DrawAsync(Copies * more, MemoryNeed.Message, unread: more, cancellation);
            _drawnLength = length;
        }
    }
}
