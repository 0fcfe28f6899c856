namespace GrpcFrames.Bridge.Records;

/// <summary>How each fix is written.</summary>
public enum RecordFormat
{
    Csv,
    Jsonl,
    GeoJson,
    Nmea,
    Gpx,
    Table,
}
