using System.Buffers.Binary;
using System.Text;
using GrpcFrames.Geodesy.Grids;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Formats.Grids;

/// <summary>
/// Reads binary NTv2, in either byte order (Natural Resources Canada, NTv2 Developer's Guide, 1995). Headers are
/// eleven records of a name and a value. Longitudes count west, and each row runs from the east.
/// </summary>
internal static class Ntv2Grid
{
    private const int RecordBytes = 16, HeaderRecords = 11;

    public static Grid Read(Stream file)
    {
        var overview = new Records(file, HeaderRecords, isBigEndian: false);
        overview = overview with { IsBigEndian = overview.Integer(0) != HeaderRecords };
        var count = overview.Integer(2);
        var secondsPerUnit = overview.Text(3) switch
        {
            "SECONDS" => 1,
            "MINUTES" => 60,
            "DEGREES" => 3600,
            var unit => throw GridFormats.Bad($"its unit {UserText.Quote(unit)} is not seconds, minutes or degrees"),
        };
        return count is > 0 and <= GridFormats.MostParts
            ? new(GridKind.Shifts, [.. Enumerable.Range(0, count).Select(_ => ReadPart(file, overview.IsBigEndian, secondsPerUnit))])
            : throw GridFormats.Bad($"its header claims {count} sub-grids");
    }

    private static Subgrid ReadPart(Stream file, bool isBigEndian, int secondsPerUnit)
    {
        var header = new Records(file, HeaderRecords, isBigEndian);
        double Degrees(int record) => header.Real(record) * secondsPerUnit / 3600;
        double south = Degrees(4), north = Degrees(5), east = -Degrees(6), west = -Degrees(7), latitudeStep = Degrees(8), longitudeStep = Degrees(9);
        var lattice = GridFormats.Checked(
            south, west, latitudeStep, longitudeStep, Math.Round((north - south) / latitudeStep) + 1, Math.Round((east - west) / longitudeStep) + 1, (file.Length - file.Position) / RecordBytes);
        if (header.Integer(10) != lattice.Rows * lattice.Columns)
        {
            throw GridFormats.Bad($"its header claims {header.Integer(10)} nodes for {lattice.Rows} rows of {lattice.Columns}");
        }

        var values = new float[lattice.Rows * lattice.Columns * 2];
        for (var row = 0; row < lattice.Rows; row++)
        {
            var nodes = new Records(file, lattice.Columns, isBigEndian);
            for (var fromEast = 0; fromEast < lattice.Columns; fromEast++)
            {
                var at = 2 * (((row + 1) * lattice.Columns) - 1 - fromEast);
                values[at] = GridFormats.ShiftOrHole(nodes.Single(fromEast, 0) * secondsPerUnit);
                values[at + 1] = GridFormats.ShiftOrHole(-nodes.Single(fromEast, 1) * secondsPerUnit);
            }
        }

        return new(lattice, 2, values);
    }

    private readonly record struct Records(byte[] Bytes, bool IsBigEndian)
    {
        public Records(Stream file, int count, bool isBigEndian)
            : this(new byte[count * RecordBytes], isBigEndian) => file.ReadExactly(Bytes);

        public string Text(int record) => Encoding.ASCII.GetString(Value(record)).Trim(' ', '\0');

        public int Integer(int record) => IsBigEndian ? BinaryPrimitives.ReadInt32BigEndian(Value(record)) : BinaryPrimitives.ReadInt32LittleEndian(Value(record));

        public double Real(int record) => IsBigEndian ? BinaryPrimitives.ReadDoubleBigEndian(Value(record)) : BinaryPrimitives.ReadDoubleLittleEndian(Value(record));

        public float Single(int record, int field)
        {
            var bytes = Bytes.AsSpan((record * RecordBytes) + (field * sizeof(float)));
            return IsBigEndian ? BinaryPrimitives.ReadSingleBigEndian(bytes) : BinaryPrimitives.ReadSingleLittleEndian(bytes);
        }

        private ReadOnlySpan<byte> Value(int record) => Bytes.AsSpan((record * RecordBytes) + 8, 8);
    }
}
