using System.Buffers.Binary;
using GrpcFrames.Geodesy.Grids;

namespace GrpcFrames.Formats.Grids;

/// <summary>Reads NOAA's GTX: the south-west corner, the spacings and the counts, then heights from the south, all big-endian.</summary>
internal static class GtxGrid
{
    private const float NoData = -88.8888f;

    public static Grid Read(Stream file)
    {
        var header = new byte[40];
        file.ReadExactly(header);
        double Real(int field) => BinaryPrimitives.ReadDoubleBigEndian(header.AsSpan(8 * field));
        int Count(int field) => BinaryPrimitives.ReadInt32BigEndian(header.AsSpan(32 + (4 * field)));
        var lattice = GridFormats.Checked(Real(0), Real(1), Real(2), Real(3), Count(0), Count(1), (file.Length - header.Length) / sizeof(float));

        var (values, bytes) = (new float[lattice.Rows * lattice.Columns], new byte[lattice.Columns * sizeof(float)]);
        for (var row = 0; row < lattice.Rows; row++)
        {
            file.ReadExactly(bytes);
            for (var column = 0; column < lattice.Columns; column++)
            {
                var height = BinaryPrimitives.ReadSingleBigEndian(bytes.AsSpan(column * sizeof(float)));
                values[(row * lattice.Columns) + column] = height == NoData ? float.NaN : GridFormats.HeightOrHole(height);
            }
        }

        return new(GridKind.Heights, [new(lattice, 1, values)], bridgesHoles: true);
    }
}
