using System.Buffers;
using System.IO.Pipelines;
using System.Text;
using System.Text.Json;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Server.Web;

/// <summary>
/// A request in protobuf's JSON form, read strictly. Each of these would otherwise change the answer without a word: a
/// misspelt field, a field given twice, and a null, which JavaScript writes for NaN and protobuf reads as 0.
/// </summary>
internal static class JsonRequest
{
    // A parser's message may quote a whole value.
    private const int MaxCauseLength = 200;

    // An object with its empty lists; a value in a list that doubles as it grows; a text as it is gathered, and as a string.
    private const int MemoryPerObject = 256, MemoryPerValue = 24, MemoryPerTextByte = 5;

    // No message has nearly so many, and their names are held while an object is read.
    private const int MaxFields = 1000, MaxNameBytes = 200;

    private static readonly UTF8Encoding StrictUtf8 = new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

    /// <exception cref="RefusalException">It is not JSON of that message.</exception>
    public static IMessage Parse(ReadOnlySequence<byte> json, MessageDescriptor type, CancellationToken cancellation)
    {
        try
        {
            json = WithoutByteOrderMark(json);
            Allowance.Draw(Inspect(json));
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

    /// <returns>The memory that the parser's objects will take.</returns>
    private static long Inspect(ReadOnlySequence<byte> json)
    {
        if (json.IsEmpty)
        {
            throw new JsonException("it is empty. For an empty request send {}");
        }

        var reader = new Utf8JsonReader(json);
        var openObjects = new Stack<HashSet<string>>();
        var field = "";
        long memory = 0;
        while (reader.Read())
        {
            var length = reader.HasValueSequence ? reader.ValueSequence.Length : reader.ValueSpan.Length;
            switch (reader.TokenType)
            {
                case JsonTokenType.StartObject:
                    openObjects.Push(new(StringComparer.OrdinalIgnoreCase));
                    memory += MemoryPerObject;
                    break;
                case JsonTokenType.EndObject:
                    openObjects.Pop();
                    break;
                case JsonTokenType.PropertyName:
                    field = length <= MaxNameBytes ? reader.GetString()! : throw new JsonException("a field's name is too long");
                    AddField(openObjects.Peek(), field);
                    break;
                case JsonTokenType.Null:
                    throw new JsonException($"{UserText.Quote(field)} has a null. Leave the field out, or write \"NaN\" for a missing number");
                case JsonTokenType.String:
                    memory += MemoryPerValue + (MemoryPerTextByte * length);
                    break;
                default:
                    memory += MemoryPerValue;
                    break;
            }
        }

        return memory;
    }

    /// <summary>A field has two names, such as source_crs and sourceCrs.</summary>
    private static void AddField(HashSet<string> fields, string name)
    {
        if (!fields.Add(name.Replace("_", "", StringComparison.Ordinal)))
        {
            throw new JsonException($"{UserText.Quote(name)} is given twice");
        }

        if (fields.Count > MaxFields)
        {
            throw new JsonException("an object has too many fields");
        }
    }

    private static bool IsBadContent(Exception failure) => failure
        is JsonException or InvalidJsonException or InvalidProtocolBufferException
        or ArgumentException or InvalidOperationException;

    private static string CauseOf(Exception failure) => failure switch
    {
        DecoderFallbackException or { InnerException: DecoderFallbackException } => "it is not in UTF-8",
        JsonException { LineNumber: { } line, BytePositionInLine: { } column } =>
            $"its syntax breaks at line {line + 1}, column {column + 1}",
        _ => failure.Message.TrimEnd('.'),
    };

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
