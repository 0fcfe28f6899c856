using System.Buffers;
using System.Buffers.Binary;
using System.IO.Pipelines;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace GrpcFrames.Server.Web;

/// <summary>
/// Stands in for a call's request and response bodies while gRPC answers it. The real response does not begin, so gRPC
/// leaves its status among the headers.
/// </summary>
internal sealed class GrpcExchange(ReadOnlySequence<byte> request)
    : IRequestBodyPipeFeature, IHttpResponseBodyFeature, IHttpResetFeature
{
    // A flag for compression, and the length.
    private const int PrefixLength = 5;

    private readonly WholeBody _response = new();

    public PipeReader Reader { get; } = PipeReader.Create(request);

    public PipeWriter Writer => _response.Writer;

    public Stream Stream => Writer.AsStream();

    public static ReadOnlySequence<byte> Frame(int length, Action<Span<byte>> writeContent)
    {
        var frame = new byte[PrefixLength + length];
        BinaryPrimitives.WriteInt32BigEndian(frame.AsSpan(1), length);
        writeContent(frame.AsSpan(PrefixLength));
        return new(frame);
    }

    /// <returns>The answer without its frame. Empty if the call failed.</returns>
    public static async Task<ReadOnlySequence<byte>> RunAsync(
        HttpContext call, ReadOnlySequence<byte> request, RequestDelegate next)
    {
        var features = call.Features;
        var protocol = call.Request.Protocol;
        var requestBody = features.Get<IRequestBodyPipeFeature>();
        var responseBody = features.Get<IHttpResponseBodyFeature>();
        var reset = features.Get<IHttpResetFeature>();
        var exchange = new GrpcExchange(request);
        features.Set<IRequestBodyPipeFeature>(exchange);
        features.Set<IHttpResponseBodyFeature>(exchange);
        features.Set<IHttpResetFeature>(exchange);
        call.Request.Protocol = HttpProtocol.Http2;
        call.Request.ContentType = "application/grpc";
        try
        {
            await next(call);
        }
        finally
        {
            call.Request.Protocol = protocol;
            features.Set(requestBody);
            features.Set(responseBody);
            features.Set(reset);
        }

        var frame = exchange._response.End();
        return frame.IsEmpty ? frame : frame.Slice(PrefixLength);
    }

    public Task StartAsync(CancellationToken cancellationToken = default) => Task.CompletedTask;

    /// <summary>At its deadline gRPC completes a call and resets it. The connection must stay, to carry the error.</summary>
    public Task CompleteAsync() => Task.CompletedTask;

    /// <inheritdoc cref="CompleteAsync"/>
    public void Reset(int errorCode)
    {
    }

    public void DisableBuffering()
    {
    }

    public Task SendFileAsync(string path, long offset, long? count, CancellationToken cancellationToken = default) =>
        throw new NotSupportedException("gRPC sends no files.");
}
