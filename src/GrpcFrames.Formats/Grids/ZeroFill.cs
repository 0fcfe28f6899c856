using System.Collections;
using GrpcFrames.Geodesy.Grids;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Formats.Grids;

/// <summary>
/// Tells zeros that stand for "no data" from a shift that really is zero. NTv2 has no mark for a missing node, so
/// conversions of grids that cover only land fill the sea with zeros, and copies in other formats keep them.
/// </summary>
/// <remarks>
/// A real shift comes down to zero gradually: beside a zero it is no larger than its change from node to node. Beside
/// fill it jumps. Each connected patch of zero nodes is judged as a whole, by the shifts along its border.
/// </remarks>
internal sealed class ZeroFill
{
    // A shift that falls evenly to zero has a ratio of 1. The rest is room for curvature.
    private const double MaxRatioToLocalChange = 2;

    // 3 mm on the ground. Rounding makes small jumps of its own.
    private const double MinJumpArcseconds = 1e-4;

    // 0.15 mm on the ground. Zeros among such values were computed, as in the margin of the Swiss CHENyx06.
    private const double MaxNoiseArcseconds = 5e-6;

    // One of a single node's four neighbours.
    private const double MinShareOfNoise = 0.25;

    private const int OffGrid = -1;

    private readonly float[] _values;
    private readonly int _channels, _columns, _nodeCount;

    private ZeroFill(float[] values, int channels, int columns)
    {
        _values = values;
        _channels = channels;
        _columns = columns;
        _nodeCount = _values.Length / channels;
    }

    /// <summary>The same parts, reading NaN for fill. A file of nothing but zeros is a deliberate null shift, and stays.</summary>
    public static GridPart[] WithHoles(IReadOnlyList<GridPart> parts, int channels)
    {
        var fileHasShift = new Once<bool>(() => parts.Any(part => HasAnyShift(part.Read(NodeWindow.Whole(part.Lattice)))));
        return [.. parts.Select(part => part with { Read = ReaderOf(part, channels, fileHasShift) })];
    }

    /// <summary>A patch that may run off its page is judged on the whole part, which is read once for that and not kept.</summary>
    private static Func<NodeWindow, float[]> ReaderOf(GridPart part, int channels, Once<bool> fileHasShift)
    {
        var whole = NodeWindow.Whole(part.Lattice);
        var holesOfWhole = new Once<BitArray>(() => Nodes(whole).MarkFill(fileHasShift).Holes());
        return window =>
        {
            var nodes = Nodes(window);
            return window == whole || !nodes.HasZeroNearEdge()
                ? nodes.MarkFill(fileHasShift)._values
                : nodes.MarkHoles(holesOfWhole.Value, window, whole.Columns)._values;
        };

        ZeroFill Nodes(NodeWindow window) => new(part.Read(window), channels, window.Columns);
    }

    private static bool HasAnyShift(float[] values) => Array.Exists(values, value => Math.Abs(value) > 0);

    private ZeroFill MarkFill(Once<bool> fileHasShift)
    {
        if (HasAnyShift(_values))
        {
            MarkPatches();
        }
        else if (_values.Contains(0) && fileHasShift.Value)
        {
            Array.Fill(_values, float.NaN);
        }

        return this;
    }

    private bool HasZeroNearEdge()
    {
        // A patch is judged by its border and that border's neighbours.
        const int Reach = 2;
        var rows = _nodeCount / _columns;
        for (var node = 0; node < _nodeCount; node++)
        {
            var (row, column) = Math.DivRem(node, _columns);
            if (IsZero(node) && (Math.Min(row, column) < Reach || row >= rows - Reach || column >= _columns - Reach))
            {
                return true;
            }
        }

        return false;
    }

    private BitArray Holes()
    {
        var holes = new BitArray(_nodeCount);
        for (var node = 0; node < _nodeCount; node++)
        {
            holes[node] = float.IsNaN(North(node));
        }

        return holes;
    }

    private ZeroFill MarkHoles(BitArray holesOfWhole, NodeWindow window, int columnsOfWhole)
    {
        for (var node = 0; node < _nodeCount; node++)
        {
            var (row, column) = Math.DivRem(node, _columns);
            if (holesOfWhole[((window.FirstRow + row) * columnsOfWhole) + window.FirstColumn + column])
            {
                _values.AsSpan(node * _channels, _channels).Fill(float.NaN);
            }
        }

        return this;
    }

    private void MarkPatches()
    {
        var isVisited = new bool[_nodeCount];
        var patch = new List<int>();
        for (var node = 0; node < _nodeCount; node++)
        {
            if (isVisited[node] || !IsZero(node))
            {
                continue;
            }

            CollectPatch(node, isVisited, patch);
            if (IsFill(patch, isVisited))
            {
                patch.ForEach(hole => _values.AsSpan(hole * _channels, _channels).Fill(float.NaN));
            }
        }
    }

    /// <summary>A breadth-first flood fill, for which the patch is also the queue.</summary>
    private void CollectPatch(int start, bool[] isVisited, List<int> patch)
    {
        Span<int> neighbours = stackalloc int[4];
        patch.Clear();
        patch.Add(start);
        isVisited[start] = true;
        for (var next = 0; next < patch.Count; next++)
        {
            FindNeighbours(patch[next], neighbours);
            foreach (var neighbour in neighbours)
            {
                if (neighbour != OffGrid && !isVisited[neighbour] && IsZero(neighbour))
                {
                    isVisited[neighbour] = true;
                    patch.Add(neighbour);
                }
            }
        }
    }

    /// <summary>
    /// Each node of the border votes with the size of its shift. So where an earthquake's shift fades out inland and
    /// is cut off at the coast, the coast decides.
    /// </summary>
    private bool IsFill(List<int> patch, bool[] isKnownZero)
    {
        Span<int> neighbours = stackalloc int[4];
        double abrupt = 0, gradual = 0;
        int borderNodes = 0, noiseNodes = 0;
        foreach (var node in patch)
        {
            FindNeighbours(node, neighbours);
            foreach (var neighbour in neighbours)
            {
                if (neighbour == OffGrid || isKnownZero[neighbour] || !HasShift(neighbour))
                {
                    continue;
                }

                var shift = double.Hypot(North(neighbour), East(neighbour));
                borderNodes++;
                if (shift < MaxNoiseArcseconds)
                {
                    noiseNodes++;
                }

                if (shift > MinJumpArcseconds && shift > MaxRatioToLocalChange * LocalChange(neighbour))
                {
                    abrupt += shift;
                }
                else
                {
                    gradual += shift;
                }
            }
        }

        var isAmongNoise = noiseNodes >= MinShareOfNoise * borderNodes;
        return abrupt > gradual && !isAmongNoise;
    }

    /// <summary>The largest difference, in arcseconds, between a node and those beside it that have a shift.</summary>
    private double LocalChange(int node)
    {
        Span<int> neighbours = stackalloc int[4];
        FindNeighbours(node, neighbours);
        double largest = 0;
        foreach (var neighbour in neighbours)
        {
            if (neighbour != OffGrid && HasShift(neighbour))
            {
                var change = double.Hypot(North(neighbour) - North(node), East(neighbour) - East(node));
                largest = Math.Max(largest, change);
            }
        }

        return largest;
    }

    private void FindNeighbours(int node, Span<int> neighbours)
    {
        var column = node % _columns;
        neighbours[0] = column > 0 ? node - 1 : OffGrid;
        neighbours[1] = column + 1 < _columns ? node + 1 : OffGrid;
        neighbours[2] = node >= _columns ? node - _columns : OffGrid;
        neighbours[3] = node + _columns < _nodeCount ? node + _columns : OffGrid;
    }

    private float North(int node) => _values[node * _channels];

    private float East(int node) => _values[(node * _channels) + 1];

    private bool IsZero(int node) => North(node) == 0 && East(node) == 0;

    /// <summary>False for a zero and for a hole.</summary>
    private bool HasShift(int node) => Math.Abs(North(node)) + Math.Abs(East(node)) > 0;
}
