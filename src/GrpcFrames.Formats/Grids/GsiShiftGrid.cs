using System.Text;
using GrpcFrames.Geodesy.Grids;

namespace GrpcFrames.Formats.Grids;

/// <summary>
/// Reads the parameter files of TKY2JGD, PatchJGD and SemiDynaEXE, from the Geospatial Information Authority of Japan.
/// After a header, each line is a mesh code, arcseconds north and east, and in SemiDynaEXE metres up. Nodes at sea are absent.
/// </summary>
internal static class GsiShiftGrid
{
    // The standard grid squares of JIS X 0410: a primary square of 40′ by 1° has 80 by 80 cells.
    private const int CellsPerSquare = 80, RowsPerDegree = 120, ColumnsPerDegree = 80, SemiDynamicSpacing = 5;

    public static Grid Read(Stream file)
    {
        // Headers are in Shift-JIS, and are only skipped.
        using var text = new StreamReader(file, Encoding.Latin1, leaveOpen: true);
        var lineNumber = 1;
        while (!(text.ReadLine() ?? throw GridFormats.Bad("it has no header line that starts with MeshCode")).TrimStart().StartsWith("MeshCode", StringComparison.OrdinalIgnoreCase))
        {
            lineNumber++;
        }

        Squares? squares = null;
        while (text.ReadLine() is { } line)
        {
            lineNumber++;
            if (GsiGeoidGrid.Words(line) is not [var code, .. var shifts])
            {
                continue;
            }

            // Every value has five decimals, so one with fewer is where the file was cut.
            if (shifts is not [_, .., [.., '.', _, _, _, _, _]] && text.EndOfStream)
            {
                throw GridFormats.Truncated();
            }

            squares ??= new(shifts.Length == 3 ? GridKind.ShiftsWithHeight : GridKind.Shifts);
            if (shifts.Length != (int)squares.Kind || NodeOf(code) is not var (row, column) || !squares.Add(row, column, Array.ConvertAll(shifts, word => GsiGeoidGrid.Number(word, lineNumber))))
            {
                throw GridFormats.Bad($"its line {lineNumber} is not a mesh code of this grid and {(int)squares.Kind} shifts");
            }
        }

        return squares?.ToGrid() ?? throw GridFormats.Truncated();
    }

    /// <summary>The south-west corner of a mesh, in cells north of the equator and east of 100° E.</summary>
    private static (int Row, int Column)? NodeOf(string code)
    {
        int Digit(int place) => code[place] - '0';
        return code.Length == 8 && code.All(char.IsAsciiDigit) && Digit(4) < 8 && Digit(5) < 8
            ? ((((Digit(0) * 10) + Digit(1)) * CellsPerSquare) + (Digit(4) * 10) + Digit(6), (((Digit(2) * 10) + Digit(3)) * CellsPerSquare) + (Digit(5) * 10) + Digit(7))
            : null;
    }

    /// <summary>One sub-grid for each primary square that has nodes: a single rectangle round Japan would be mostly sea.</summary>
    private sealed class Squares(GridKind kind)
    {
        private const int MostSquares = 1000;

        private readonly SortedDictionary<(int Row, int Column), float[]> _values = [];
        private readonly int _spacing = kind == GridKind.ShiftsWithHeight ? SemiDynamicSpacing : 1;

        public GridKind Kind => kind;

        private int Side => (CellsPerSquare / _spacing) + 1;

        /// <summary>False if the node is not on this kind of grid.</summary>
        public bool Add(int row, int column, double[] shifts)
        {
            // A node on a square's south or west edge also closes the square beyond that edge.
            for (var r = (row - 1) / CellsPerSquare; r <= row / CellsPerSquare; r++)
            {
                for (var c = (column - 1) / CellsPerSquare; c <= column / CellsPerSquare; c++)
                {
                    var at = (((row - (r * CellsPerSquare)) / _spacing * Side) + ((column - (c * CellsPerSquare)) / _spacing)) * shifts.Length;
                    Array.ConvertAll(shifts, GridFormats.ShiftOrHole).CopyTo(ValuesOf((r, c)), at);
                }
            }

            return row % _spacing == 0 && column % _spacing == 0;
        }

        public Grid ToGrid() => new(kind, _values.Select(square => new Subgrid(
            new(square.Key.Row / 1.5, 100 + square.Key.Column, (double)_spacing / RowsPerDegree, (double)_spacing / ColumnsPerDegree, Side, Side), (int)kind, square.Value)));

        private float[] ValuesOf((int, int) square)
        {
            if (!_values.TryGetValue(square, out var values))
            {
                _values[square] = values = _values.Count < MostSquares ? new float[Side * Side * (int)kind] : throw GridFormats.Bad("its nodes are scattered far beyond Japan");
                Array.Fill(values, float.NaN);
            }

            return values;
        }
    }
}
