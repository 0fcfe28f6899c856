using System.Buffers;
using System.Text;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using GrpcFrames.Server.Admission;
using GrpcFrames.Server.Web;

namespace GrpcFrames.Fuzz.Targets;

/// <summary>Requests in JSON, as the HTTP port reads them. The variant chooses the RPC.</summary>
internal sealed class JsonTarget : Target
{
    private static readonly Lazy<MessageDescriptor[]> Requests = new(() =>
    [
        .. ContractMethods.All
            .Where(method => !method.IsClientStreaming)
            .OrderBy(method => method.FullName, StringComparer.Ordinal)
            .Select(method => method.InputType),
    ]);

    public override string Name => "json";

    public override string[] Sources => ["Server/Web/JsonRequest.cs"];

    public override IEnumerable<byte[]> Seeds() => Requests.Value.Select(
        (type, variant) => Input(variant, Encoding.UTF8.GetBytes(JsonFormatter.Default.Format(MessagesTarget.Filled(type)))));

    public override void Read(byte variant, byte[] content)
    {
        var type = Requests.Value[variant % Requests.Value.Length];
        var message = JsonRequest.Parse(new(content), type, CancellationToken.None);
        var written = JsonAnswer.From(new ReadOnlySequence<byte>(message.ToByteArray()), type);
        Promise(JsonRequest.Parse(written, type, CancellationToken.None).Equals(message), "a message survives both translations");
    }
}
