using System.Text;
using Google.Protobuf;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Cli.Catalogue;

/// <summary>Messages of the contract in protobuf's JSON form, with the protos' own field names.</summary>
internal static class EntryJson
{
    public static void Write(IMessage message, TextWriter writer)
    {
        new JsonFormatter(JsonFormatter.Settings.Default.WithPreserveProtoFieldNames(true).WithIndentation()).Format(message, writer);
        writer.WriteLine();
    }

    /// <summary>UTF-8, or what a byte-order mark says. A field that is not known is refused: it may be a misspelt parameter.</summary>
    /// <exception cref="RefusalException">The file is not such a message.</exception>
    public static T Read<T>(Stream file, string name)
        where T : IMessage, new()
    {
        try
        {
            using var text = new StreamReader(file, new UTF8Encoding(false, throwOnInvalidBytes: true));
            return JsonParser.Default.Parse<T>(text);
        }
        catch (Exception failure) when (failure is InvalidJsonException or InvalidProtocolBufferException or ArgumentException or InvalidOperationException)
        {
            var cause = failure is DecoderFallbackException ? "it is not in UTF-8" : failure.Message.TrimEnd('.');
            throw Reason.InvalidFile.Because($"{UserText.Quote(name)} is not JSON as 'grpcframes registry export' writes it: {cause[..Math.Min(cause.Length, 200)]}.");
        }
    }
}
