using System.Buffers;
using GrpcFrames.Formats.Nmea;
using GrpcFrames.Formats.Tables;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Feeds.Records;

/// <summary>A header, and a row for each fix.</summary>
internal sealed class CsvRecords(CoordinateForm form) : FixRecords, ICells
{
    private readonly CsvWriter _row = new();

    public override byte[] Header
    {
        get
        {
            var names = new Names();
            FixColumns.Write(names, form, new(), new() { Outcome = new() });
            return new CsvWriter().Row(names).Written.ToArray();
        }
    }

    public override void Write(NmeaFix fix, TransformedFix result, IBufferWriter<byte> output)
    {
        _row.Clear();
        FixColumns.Write(this, form, fix, result);
        output.Write(_row.EndRow().Written);
    }

    public void Number(string name, double? value, int decimals) => _row.Number(value, decimals);

    public void Text(string name, string value) => _row.Text(value);

    private sealed class Names : List<string>, ICells
    {
        public void Number(string name, double? value, int decimals) => Add(name);

        public void Text(string name, string value) => Add(name);
    }
}
