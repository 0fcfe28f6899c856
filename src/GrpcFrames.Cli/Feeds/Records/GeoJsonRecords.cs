using System.Buffers;
using System.Text;
using System.Text.Json;
using GrpcFrames.Formats.Nmea;
using GrpcFrames.Formats.Tables;
using GrpcFrames.Geodesy.Vessels;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Feeds.Records;

/// <summary>
/// A feature for each fix, one a line. RFC 7946 knows only WGS 84, so any other target is named in the <c>crs</c>
/// member of the format's 2008 edition, which GDAL and QGIS still honour.
/// </summary>
internal sealed class GeoJsonRecords : FixRecords
{
    private readonly bool _isCollection;
    private readonly string? _crs;
    private bool _hasFeature;

    /// <param name="isCollection">Whether the features are wrapped in a collection. A listener that joins late could not use one.</param>
    public GeoJsonRecords(FeedEnds ends, bool isCollection, Action<string> say)
    {
        ends.RequireGeodetic("GeoJSON");
        _isCollection = isCollection;
        if (FeedEnds.DatumCodeOf(ends.TargetFrame) != DatumCodes.Wgs84)
        {
            var name = ends.TargetFrame?.EpsgCodes is [var code, ..] ? code.Replace("EPSG:", "urn:ogc:def:crs:EPSG::", StringComparison.Ordinal) : ends.Target;
            _crs = $$$"""{"type":"name","properties":{"name":"{{{JsonEncodedText.Encode(name)}}}"}}""";
            say($"The GeoJSON names {ends.Target} in its crs member. A program that ignores it will take the positions as WGS 84.");
        }
    }

    public override byte[] Header =>
        _isCollection ? Encoding.UTF8.GetBytes($"{{\"type\":\"FeatureCollection\",{(_crs is null ? "" : $"\"crs\":{_crs},")}\"features\":[\n") : [];

    public override byte[] Footer => _isCollection ? [.. "]}\n"u8] : [];

    public override void Write(NmeaFix fix, TransformedFix result, IBufferWriter<byte> output)
    {
        output.Write(_isCollection && _hasFeature ? ","u8 : []);
        _hasFeature = true;
        using (var json = JsonCells.Open(output))
        {
            json.WriteStartObject();
            json.WriteString("type", "Feature");
            if (!_isCollection && _crs is not null)
            {
                json.WritePropertyName("crs");
                json.WriteRawValue(_crs);
            }

            json.WritePropertyName("geometry");
            WriteGeometry(json, result.Position?.Geodetic);
            json.WritePropertyName("properties");
            JsonCells.WriteObject(json, CoordinateForm.Unspecified, fix, result);
            json.WriteEndObject();
        }

        output.Write("\n"u8);
    }

    private static void WriteGeometry(Utf8JsonWriter json, GeodeticPosition? place)
    {
        if (place is null)
        {
            json.WriteNullValue();
            return;
        }

        json.WriteStartObject();
        json.WriteString("type", "Point");
        json.WriteStartArray("coordinates");
        json.WriteNumberValue(Math.Round(place.LongitudeDeg, CsvWriter.DegreeDecimals));
        json.WriteNumberValue(Math.Round(place.LatitudeDeg, CsvWriter.DegreeDecimals));
        if (place.HasHeightM)
        {
            json.WriteNumberValue(Math.Round(place.HeightM, CsvWriter.MetreDecimals));
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }
}
