namespace GrpcFrames.Formats.Tables;

/// <summary>One column of a file.</summary>
/// <param name="Title">As the file has it.</param>
/// <param name="Kind">Null for a column that the reader does not know.</param>
public sealed record TableColumn(string Title, ColumnKind? Kind = null)
{
    public bool IsNumeric => Kind is { Quantity: not Quantity.Text };

    /// <summary>It holds the minutes, seconds or hemisphere of an angle, and is read with that angle's column.</summary>
    public bool IsAnglePart { get; internal init; }

    public bool NamesUnit => Unit is not null;

    /// <summary>What stands under a column of no kind in a row of units, in case it is given a kind later.</summary>
    internal string? Remark { get; init; }

    /// <summary>Null if the file names none.</summary>
    internal ColumnUnit? Unit { get; init; }

    /// <summary>Of an angle that is spread over several columns: where the rest of it is.</summary>
    internal AngleParts? Parts { get; init; }

    /// <summary>A remark on a length or a speed that may be a unit, and is none that we know.</summary>
    internal string? UnknownUnit { get; init; }

    /// <summary>The column as a remark qualifies it: what stands in brackets in its title, or under it in a row of units.</summary>
    internal TableColumn WithRemark(string remark)
    {
        if (Kind is null)
        {
            return this with { Remark = remark };
        }

        if (ColumnUnits.FindInRemark(remark, Kind.Quantity) is { } unit)
        {
            return this with { Unit = unit };
        }

        if (Kind.Quantity == Quantity.Year && ColumnUnits.IsClockUnit(remark))
        {
            // 1999.5 under "time (s)" is no year.
            return new(Title);
        }

        var needsKnownUnit = Kind.Quantity is Quantity.Length or Quantity.Speed;
        return needsKnownUnit && ColumnUnits.MayBeUnit(remark) ? this with { UnknownUnit = remark } : this;
    }
}
