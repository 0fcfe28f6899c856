using System.Collections.Concurrent;
using Grpc.Core;
using GrpcFrames.V1;

namespace GrpcFrames.Client;

/// <summary>Resumes StreamFixes by sending again the fixes that were not answered.</summary>
internal sealed class TypedFixStream<T>(TransformService.TransformServiceClient client, StreamFixesRequest opening, Backlog<T> backlog, Func<T, Fix> toFix)
    : ResumingStream<StreamFixesRequest, StreamFixesResponse, (T Record, TransformedFix Result)>
{
    private readonly ConcurrentQueue<T> _unanswered = new();
    private ulong _answered;

    protected override bool IsFinished => backlog.IsDrained && _unanswered.IsEmpty;

    protected override AsyncDuplexStreamingCall<StreamFixesRequest, StreamFixesResponse> Open(CancellationToken cancellationToken) =>
        client.StreamFixes(cancellationToken: cancellationToken);

    protected override async Task SendAsync(StreamCall<StreamFixesRequest, StreamFixesResponse> call, CancellationToken cancellationToken)
    {
        var (again, sequence) = (_unanswered.ToArray(), _answered);
        await call.WriteAsync(opening).ConfigureAwait(false);
        foreach (var record in again)
        {
            await call.WriteAsync(Request(record, ++sequence)).ConfigureAwait(false);
        }

        while (await backlog.WaitAsync(cancellationToken).ConfigureAwait(false))
        {
            while (backlog.TryTake(out var record))
            {
                _unanswered.Enqueue(record);
                await call.WriteAsync(Request(record, ++sequence), backlog.HasMore).ConfigureAwait(false);
            }
        }
    }

    protected override (T Record, TransformedFix Result) Take(StreamFixesResponse response)
    {
        if (response.Sequence != ++_answered || !_unanswered.TryDequeue(out var record))
        {
            throw new RpcException(new(StatusCode.DataLoss, $"The server answered fix {response.Sequence} when fix {_answered} was due."));
        }

        backlog.MakeRoom();
        return (record, response.Result);
    }

    private StreamFixesRequest Request(T record, ulong sequence) =>
        new() { Sequence = sequence, Fix = toFix(record) ?? throw new ArgumentException("A fix is null.", nameof(record)) };
}
