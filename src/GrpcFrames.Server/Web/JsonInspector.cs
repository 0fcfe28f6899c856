using System.Buffers;
using System.Collections.Concurrent;
using System.Text.Json;
using Google.Protobuf.Reflection;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Server.Web;

/// <summary>
/// Walks a request's JSON beside the contract before it is parsed. It names the field that is at fault, which protobuf's
/// parser does not, and refuses what that parser would take without a word: a field given twice, and a null, which
/// JavaScript writes for NaN and protobuf reads as 0.
/// </summary>
internal ref struct JsonInspector(ReadOnlySequence<byte> json)
{
    // An object with its empty lists; a value in a list that doubles as it grows; a text as gathered, and as a string.
    private const int MemoryPerObject = 256, MemoryPerValue = 24, MemoryPerTextByte = 5;

    // The exact decimal form of a double has at most 1,077 characters, and no name in the contract has 50.
    private const int MaxNumberBytes = 1100, MaxNameBytes = 200;

    private static readonly ConcurrentDictionary<MessageDescriptor, Dictionary<string, FieldDescriptor>> FieldsByName = new();

    private Utf8JsonReader _reader = new(json);
    private long _memory;

    private readonly long TokenBytes => _reader.HasValueSequence ? _reader.ValueSequence.Length : _reader.ValueSpan.Length;

    /// <returns>The memory that the parser's objects will take.</returns>
    /// <exception cref="JsonException">It is not JSON of that message.</exception>
    public static long Inspect(ReadOnlySequence<byte> json, MessageDescriptor type)
    {
        if (json.IsEmpty)
        {
            throw new JsonException("it is empty. For an empty request send {}");
        }

        var inspector = new JsonInspector(json);
        if (inspector.Next() != JsonTokenType.StartObject)
        {
            throw new JsonException("it must be an object, in { }");
        }

        inspector.ReadMessage(type);

        // The reader refuses whatever follows the object.
        inspector.Next();
        return inspector._memory;
    }

    /// <summary>A field has two names, such as source_crs and sourceCrs.</summary>
    private static Dictionary<string, FieldDescriptor> NameFields(MessageDescriptor type)
    {
        var byName = new Dictionary<string, FieldDescriptor>();
        foreach (var field in type.Fields.InDeclarationOrder())
        {
            byName[field.Name] = field;
            byName[field.JsonName] = field;
        }

        return byName;
    }

    private static JsonException UnknownField(MessageDescriptor type, string name)
    {
        var names = type.Fields.InDeclarationOrder().Select(field => field.Name).DefaultIfEmpty("none");
        return new($"{type.Name} has no field {UserText.Quote(name)}. It has {string.Join(", ", names)}");
    }

    /// <summary>Protobuf's JSON lets any number be written in quotes, and an enum as its name or its number.</summary>
    private static bool Suits(JsonTokenType token, FieldType type) => type switch
    {
        FieldType.Message => token is JsonTokenType.StartObject,
        FieldType.String or FieldType.Bytes => token is JsonTokenType.String,
        FieldType.Bool => token is JsonTokenType.True or JsonTokenType.False,
        _ => token is JsonTokenType.Number or JsonTokenType.String,
    };

    private static string WantedBy(FieldDescriptor field) => field.FieldType switch
    {
        FieldType.Message => "an object, in { }",
        FieldType.String => "text, in quotes",
        FieldType.Bytes => "text in base 64",
        FieldType.Bool => "true or false",
        FieldType.Enum => $"one of {string.Join(", ", field.EnumType.Values.Skip(1).Select(value => value.Name))}",
        _ => "a number",
    };

    private JsonTokenType Next() => _reader.Read() ? _reader.TokenType : JsonTokenType.None;

    private string Name() =>
        TokenBytes <= MaxNameBytes ? _reader.GetString()! : throw new JsonException("a name is too long");

    private void ReadMessage(MessageDescriptor type)
    {
        _memory += MemoryPerObject;
        var fields = FieldsByName.GetOrAdd(type, NameFields);
        var given = new HashSet<FieldDescriptor>();
        while (Next() == JsonTokenType.PropertyName)
        {
            var name = Name();
            var field = fields.GetValueOrDefault(name) ?? throw UnknownField(type, name);
            if (!given.Add(field))
            {
                throw new JsonException($"'{name}' is given twice");
            }

            Next();
            if (field.IsMap)
            {
                ReadMap(field, name);
            }
            else if (field.IsRepeated)
            {
                ReadList(field, name);
            }
            else
            {
                ReadValue(field, name);
            }
        }
    }

    private void ReadList(FieldDescriptor field, string name)
    {
        Require(_reader.TokenType == JsonTokenType.StartArray, name, "a list, in [ ]");
        while (Next() != JsonTokenType.EndArray)
        {
            ReadValue(field, name);
        }
    }

    private void ReadMap(FieldDescriptor field, string name)
    {
        // The contract's one map holds the parameters of a Helmert transformation, of which there are 14.
        const int MaxKeys = 1000;

        Require(_reader.TokenType == JsonTokenType.StartObject, name, WantedBy(field));
        var keys = new HashSet<string>();
        while (Next() == JsonTokenType.PropertyName)
        {
            var key = Name();
            if (!keys.Add(key))
            {
                throw new JsonException($"{UserText.Quote(key)} is given twice");
            }

            Require(keys.Count <= MaxKeys, name, "fewer entries");
            _memory += MemoryPerObject + (MemoryPerTextByte * TokenBytes);
            Next();
            ReadValue(field.MessageType.FindFieldByName("value"), name);
        }
    }

    private void ReadValue(FieldDescriptor field, string name)
    {
        var token = _reader.TokenType;
        if (!Suits(token, field.FieldType) || IsUnknownEnumName(field))
        {
            throw Unsuited(name, WantedBy(field));
        }

        if (token == JsonTokenType.StartObject)
        {
            ReadMessage(field.MessageType);
        }
        else if (token == JsonTokenType.String)
        {
            _memory += MemoryPerValue + (MemoryPerTextByte * TokenBytes);
        }
        else
        {
            Require(TokenBytes <= MaxNumberBytes, name, "a number of fewer digits");
            _memory += MemoryPerValue;
        }
    }

    private bool IsUnknownEnumName(FieldDescriptor field) => field.FieldType == FieldType.Enum
        && _reader.TokenType == JsonTokenType.String
        && field.EnumType.FindValueByName(Name()) is null;

    private void Require(bool isMet, string name, string wanted)
    {
        if (!isMet)
        {
            throw Unsuited(name, wanted);
        }
    }

    private JsonException Unsuited(string name, string wanted) => _reader.TokenType == JsonTokenType.Null
        ? new($"'{name}' has a null. Leave the field out, or write \"NaN\" for a missing number in a column")
        : new($"'{name}' takes {wanted}");
}
