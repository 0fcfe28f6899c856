using System.Buffers;
using System.Collections;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Server.Admission;
using GrpcFrames.Server.Settings;

namespace GrpcFrames.Fuzz.Targets;

/// <summary>The server's inspector of request messages, beside protobuf's own parser. The variant chooses the RPC.</summary>
internal sealed class MessagesTarget : Target
{
    // For kept failures, since an RPC's place in the list moves when the contract grows.
    private const byte ToEveryRpc = 255;

    // Low enough for a short input to pass.
    private const int MaxPoints = 8, MaxStations = 4, MaxItems = 200;

    private static readonly Lazy<Limits> Limits = new(() => new Limits()
        .With("points-per-message", MaxPoints).With("stations-per-set", MaxStations).With("items-per-message", MaxItems));

    private static readonly Lazy<(MessageDescriptor Type, MessageShape Shape)[]> Requests = new(() =>
    [
        .. ContractMethods.All
            .OrderBy(method => method.FullName, StringComparer.Ordinal)
            .Select(method => (method.InputType, new MessageShape(method.InputType, Limits.Value))),
    ]);

    public override string Name => "messages";

    public override string[] Sources => [];

    public override IEnumerable<byte[]> Seeds() =>
        Requests.Value.Select((request, variant) => Input(variant, Filled(request.Type).ToByteArray()));

    public override void Read(byte variant, byte[] content)
    {
        if (variant != ToEveryRpc)
        {
            Check(Requests.Value[variant % Requests.Value.Length], content);
            return;
        }

        foreach (var request in Requests.Value.Where(request => !IsRefused(new(content), content.Length, request.Shape)))
        {
            Check(request, content);
        }
    }

    private static void Check((MessageDescriptor Type, MessageShape Shape) request, byte[] content)
    {
        var (type, shape) = request;
        var isHalfRefused = IsRefused(new(content, 0, content.Length / 2), content.Length, shape);
        MessageInspector.Inspect(new(content), content.Length, shape, Limits.Value);
        Promise(!isHalfRefused, "a sound message is not refused while it arrives");

        // The parser's own exception would reach the caller as a fault of the server's.
        CheckLimits(type.Parser.ParseFrom(content));
    }

    private static bool IsRefused(ReadOnlySequence<byte> arrived, long length, MessageShape shape)
    {
        try
        {
            MessageInspector.Inspect(arrived, length, shape, Limits.Value);
            return false;
        }
        catch (RefusalException)
        {
            return true;
        }
    }

    private static void CheckLimits(IMessage message)
    {
        foreach (var field in message.Descriptor.Fields.InFieldNumberOrder())
        {
            var value = field.Accessor.GetValue(message);
            var items = value is IList list ? list.Cast<object>().ToList() : [value];
            Promise(field.FieldType != FieldType.Message || items.Count <= MaxItems);
            foreach (var inner in items.OfType<IMessage>())
            {
                CheckLimits(inner);
            }
        }
    }

    /// <summary>A message with one value in each field. Of the fields of a oneof, the last stands.</summary>
    internal static IMessage Filled(MessageDescriptor type)
    {
        var message = type.Parser.ParseFrom(ByteString.Empty);
        foreach (var field in type.Fields.InFieldNumberOrder().Where(field => !field.IsMap))
        {
            if (SampleOf(field) is not { } sample)
            {
                continue;
            }

            if (field.IsRepeated)
            {
                ((IList)field.Accessor.GetValue(message)).Add(sample);
            }
            else
            {
                field.Accessor.SetValue(message, sample);
            }
        }

        return message;
    }

    private static object? SampleOf(FieldDescriptor field) => field.FieldType switch
    {
        FieldType.Message => Filled(field.MessageType),
        FieldType.String => "é",
        FieldType.Bytes => ByteString.CopyFrom(1, 2),
        FieldType.Double => 1.5,
        FieldType.Bool => true,
        FieldType.Int32 or FieldType.SInt32 => 300,
        FieldType.UInt32 => 300U,
        FieldType.Int64 or FieldType.SInt64 => -1L,
        FieldType.Enum => Enum.ToObject(field.EnumType.ClrType, 1),
        _ => null,
    };
}
