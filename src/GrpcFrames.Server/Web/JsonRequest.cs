using System.Buffers;
using System.IO.Pipelines;
using System.Text;
using System.Text.Json;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Server.Web;

/// <summary>A request in protobuf's JSON form, read strictly.</summary>
internal static class JsonRequest
{
    // A parser's message may quote a whole value.
    private const int MaxCauseLength = 500;

    private static readonly UTF8Encoding StrictUtf8 =
        new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

    /// <exception cref="RefusalException">It is not JSON of that message.</exception>
    public static IMessage Parse(ReadOnlySequence<byte> json, MessageDescriptor type, CancellationToken cancellation)
    {
        try
        {
            json = WithoutByteOrderMark(json);
            Allowance.Draw(JsonInspector.Inspect(json, type));
            using var text = new CancellableReader(PipeReader.Create(json).AsStream(), cancellation);
            return JsonParser.Default.Parse(text, type);
        }
        catch (Exception failure) when (IsBadContent(failure))
        {
            var cause = CauseOf(failure);
            throw Reason.InvalidRequest.Because(
                $"The body is not a {type.Name} in JSON: {cause[..Math.Min(cause.Length, MaxCauseLength)]}.");
        }
    }

    // Windows PowerShell and Notepad write one.
    private static ReadOnlySequence<byte> WithoutByteOrderMark(ReadOnlySequence<byte> json)
    {
        var start = new SequenceReader<byte>(json);
        start.IsNext(Encoding.UTF8.Preamble, advancePast: true);
        return start.UnreadSequence;
    }

    private static bool IsBadContent(Exception failure) => failure
        is JsonException or InvalidJsonException or InvalidProtocolBufferException
        or ArgumentException or InvalidOperationException;

    private static string CauseOf(Exception failure) => failure switch
    {
        DecoderFallbackException or { InnerException: DecoderFallbackException } => "it is not in UTF-8",
        JsonException { LineNumber: { } line, BytePositionInLine: { } column } =>
            $"its syntax breaks at line {line + 1}, column {column + 1}{HintFor(failure)}",
        _ => failure.Message.TrimEnd('.'),
    };

    // Python's json module writes NaN bare.
    private static string HintFor(Exception syntaxError) =>
        syntaxError.Message.StartsWith("'N' ", StringComparison.Ordinal) ? ". Write \"NaN\" in quotes" : "";

    /// <summary>Protobuf's parser takes one character at a time, and no token by which to stop it.</summary>
    private sealed class CancellableReader(Stream bytes, CancellationToken cancellation)
        : StreamReader(bytes, StrictUtf8, detectEncodingFromByteOrderMarks: false)
    {
        public override int Read()
        {
            cancellation.ThrowIfCancellationRequested();
            return base.Read();
        }
    }
}
