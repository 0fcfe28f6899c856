using System.Runtime.CompilerServices;
using Google.Protobuf;
using Google.Protobuf.Collections;
using GrpcFrames.Formats.Tables;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.PointTables;

/// <summary>What a row has besides its first two coordinates.</summary>
[Flags]
internal enum RowParts
{
    None = 0,
    ThirdCoordinate = 1,
    Epoch = 2,
    Velocity = 4,
    Sigmas = 8,
    SigmaUp = 16,

    /// <summary>A cell that should name the row's system, and names none that is known.</summary>
    UnknownSystem = 1024,
}

/// <summary>Three cells that go together. An empty one is null.</summary>
internal readonly record struct CellTriple(double? First, double? Second, double? Third)
{
    public bool IsEmpty => First is null && Second is null && Third is null;
}

/// <summary>The rows of a batch that have the same parts. A message's columns are whole, so each group travels in its own.</summary>
internal sealed class PointGroup
{
    // In the order in which Add fills them. Each has room for a whole batch until Trim.
    private readonly RepeatedField<double>[] _columns;

    public PointGroup(PositionColumns position, RowParts parts, UnitAssumptions assumptions)
    {
        Parts = parts;
        Assumptions = assumptions;
        Points = CoordinateColumns.EmptyPoints(position.Form);

        var coordinates = CoordinateColumns.Of(Points, position.Axes);
        List<RepeatedField<double>> columns = [coordinates.First, coordinates.Second];
        if (Has(RowParts.ThirdCoordinate))
        {
            columns.Add(coordinates.Third);
        }

        if (Has(RowParts.Epoch))
        {
            columns.Add(Points.EpochYear);
        }

        if (Has(RowParts.Velocity))
        {
            Points.Velocity = new();
            columns.AddRange(Points.Velocity.XMPerYr, Points.Velocity.YMPerYr, Points.Velocity.ZMPerYr);
        }

        if (Has(RowParts.Sigmas))
        {
            Points.Covariance = new();
            columns.AddRange(Points.Covariance.EastEastM2, Points.Covariance.NorthNorthM2, Points.Covariance.UpUpM2);
        }

        _columns = [.. columns];
        Resize(RowBatch.MaxRows);
    }

    public RowParts Parts { get; }

    public UnitAssumptions Assumptions { get; }

    /// <summary>What the table says against the source system, for these rows.</summary>
    public Note? Doubt { get; init; }

    public V1.Points Points { get; }

    public int Count { get; private set; }

    public bool Has(RowParts part) => (Parts & part) != 0;

    /// <summary>An empty cell goes as NaN, and the service fails its point.</summary>
    /// <returns>The point's place in the group.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Add(in TablePosition position, double? year, in CellTriple velocity, in CellTriple sigmas)
    {
        var column = 0;
        Put(column++, position.First);
        Put(column++, position.Second);
        if (Has(RowParts.ThirdCoordinate))
        {
            Put(column++, position.Third);
        }

        if (Has(RowParts.Epoch))
        {
            Put(column++, year);
        }

        if (Has(RowParts.Velocity))
        {
            Put(column++, velocity.First);
            Put(column++, velocity.Second);
            Put(column++, velocity.Third);
        }

        if (Has(RowParts.Sigmas))
        {
            Put(column++, Variance(sigmas.First));
            Put(column++, Variance(sigmas.Second));
            Put(column, Variance(sigmas.Third ?? 0));
        }

        return Count++;
    }

    /// <summary>Makes the message ready to send.</summary>
    public void Trim() => Resize(Count);

    /// <summary>One of the points, as a batch of its own.</summary>
    public V1.Points PointAt(int index) => Picked(Points, index);

    /// <summary>A copy of a message of columns, with one entry in each.</summary>
    private static T Picked<T>(T columns, int index)
        where T : IMessage
    {
        var picked = (T)columns.Descriptor.Parser.ParseFrom(ByteString.Empty);
        foreach (var field in columns.Descriptor.Fields.InDeclarationOrder())
        {
            var value = field.Accessor.GetValue(columns);
            if (value is RepeatedField<double> { Count: > 0 } column)
            {
                ((RepeatedField<double>)field.Accessor.GetValue(picked)).Add(column[index]);
            }
            else if (value is IMessage inner)
            {
                field.Accessor.SetValue(picked, Picked(inner, index));
            }
        }

        return picked;
    }

    /// <summary>That of a negative sigma stays negative, and so fails its point.</summary>
    private static double? Variance(double? sigma) => sigma is { } value ? value * Math.Abs(value) : null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Put(int column, double? value) => UnsafeCollectionOperations.AsSpan(_columns[column])[Count] = value ?? double.NaN;

    private void Resize(int count) => Array.ForEach(_columns, column => UnsafeCollectionOperations.SetCount(column, count));
}
