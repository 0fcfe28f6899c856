using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using GrpcFrames.Formats.Nmea;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Feeds.Records;

/// <summary>JSON Lines: an object for each fix, with the CSV's names. What is absent is null.</summary>
internal sealed class JsonRecords(CoordinateForm form) : FixRecords
{
    public override void Write(NmeaFix fix, TransformedFix result, IBufferWriter<byte> output)
    {
        using (var json = JsonCells.Open(output))
        {
            JsonCells.WriteObject(json, form, fix, result);
        }

        output.Write("\n"u8);
    }
}

/// <summary>A fix's columns as the members of an object.</summary>
internal sealed class JsonCells(Utf8JsonWriter json) : ICells
{
    /// <summary>The default escaping is for HTML, and would hide the plus signs of a route.</summary>
    public static Utf8JsonWriter Open(IBufferWriter<byte> output) => new(output, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });

    public static void WriteObject(Utf8JsonWriter json, CoordinateForm form, NmeaFix fix, TransformedFix result)
    {
        json.WriteStartObject();
        FixColumns.Write(new JsonCells(json), form, fix, result);
        json.WriteEndObject();
    }

    public void Number(string name, double? value, int decimals)
    {
        if (value is { } number && double.IsFinite(number))
        {
            json.WriteNumber(name, Math.Round(number, decimals) + 0);
        }
        else
        {
            json.WriteNull(name);
        }
    }

    public void Text(string name, string value) => json.WriteString(name, value.Length > 0 ? value : null);
}
