using System.Runtime.CompilerServices;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Systems;

namespace GrpcFrames.Formats.Tables;

/// <summary>What reading positions needs to know of the system that they are in.</summary>
/// <param name="UnitMetres">The length of one unit of easting and northing.</param>
/// <param name="HasLevelledHeights">Its heights count from a geoid or a chart datum, and not from the ellipsoid.</param>
public sealed record PositionSystem(double UnitMetres = 1, bool HasLevelledHeights = false)
{
    // All the feet in EPSG's dataset are within 1 part in 10,000 of each other, and so are its metres.
    private const double MaxSpreadOfUnitFamily = 1e-4;

    /// <summary>The caller puts a note on heights whose title only names a vertical datum, so they are not refused.</summary>
    public bool NotesVerticalDatums { get; init; }

    /// <summary>The length of one unit of its heights or depths.</summary>
    public double VerticalUnitMetres { get; init; } = 1;

    /// <summary>Whether its unit is this one or a variant, as the US survey foot is of the foot.</summary>
    public bool HasUnitLike(double metres) => AreAlike(metres, UnitMetres);

    internal bool HasVerticalUnitLike(double metres) => AreAlike(metres, VerticalUnitMetres);

    private static bool AreAlike(double metres, double otherMetres) => Math.Abs((metres / otherMetres) - 1) < MaxSpreadOfUnitFamily;
}

/// <summary>
/// Reads each row's position, in a table of points or of stations. A number is converted once, from the unit in its
/// cell, or else the one in the header, or else the system's.
/// </summary>
/// <param name="systemWhenNeeded">Not asked for by a plain <c>lat,lon,h</c>, which reads alike in every system.</param>
public sealed class PositionReader(TableReader table, PositionColumns columns, Lazy<PositionSystem> systemWhenNeeded)
{
    private readonly string? _heightConflict = HeightTitle(table, columns) is { } title
        ? HeightConflict(table, title, systemWhenNeeded.Value)
        : null;

    private PackedAngleWatch? _packedAngles;

    public PositionReader(TableReader table, PositionColumns columns, PositionSystem system)
        : this(table, columns, new Lazy<PositionSystem>(system))
    {
    }

    /// <summary>What the rows so far, and the first rows ahead, show of bare angles.</summary>
    public UnitAssumptions OfAngles => _packedAngles is { SeemsPacked: true } ? UnitAssumptions.DecimalDegrees : UnitAssumptions.None;

    private PositionSystem InUse => systemWhenNeeded.Value;

    /// <summary>Reads the table's current row.</summary>
    /// <returns>Null if the position could be read.</returns>
    /// <exception cref="RefusalException">The row has a height, which its title says is not of the system's kind.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PositionProblem? Read(out TablePosition position)
    {
        position = default;
        if (!table.TryNumber(columns.First, out var first, out var firstUnit, out var problem)
            || !table.TryNumber(columns.Second, out var second, out var secondUnit, out problem))
        {
            return new(problem, IsOfHeight: false);
        }

        // A spreadsheet makes 30.5 of 00030.5, which is half a degree and not thirty.
        if (ReferenceEquals(firstUnit, ColumnUnit.SeenAsNmea) != ReferenceEquals(secondUnit, ColumnUnit.SeenAsNmea))
        {
            return new(
                "One angle is written as DDMM.mm and the other is not. "
                + "If both are, give --angles ddmm.mm (the reading option angle_form).",
                IsOfHeight: false);
        }

        if (!table.TryNumber(columns.Third, out var third, out var thirdUnit, out problem))
        {
            return new(problem, columns.HasHeight);
        }

        if (third is not null && _heightConflict is not null)
        {
            throw Reason.InvalidFile.Because(_heightConflict);
        }

        var thirdInSystem = thirdUnit is null ? third : third * VerticalUnitsIn(thirdUnit);
        if (columns.Form != CoordinateForm.Projected)
        {
            if (_packedAngles is not { IsRuledOut: true } && columns.Form == CoordinateForm.Geodetic)
            {
                _packedAngles ??= WatchFirstRows();
                _packedAngles.See(IfBare(first, firstUnit), IfBare(second, secondUnit));
            }

            position = new(first * (firstUnit?.Scale ?? 1), second * (secondUnit?.Scale ?? 1), thirdInSystem, OfAngles);
            return null;
        }

        var hasBareHeight = third is not null && thirdUnit is null;
        var assumptions = Assumptions(firstUnit, hasBareHeight) | Assumptions(secondUnit, hasBareHeight);
        position = new(first * SystemUnitsIn(firstUnit), second * SystemUnitsIn(secondUnit), thirdInSystem, assumptions);
        return null;
    }

    /// <summary>For a table in which one bad row refuses the file. "NaN" counts as an empty cell.</summary>
    /// <exception cref="RefusalException">The row or its position cannot be read, or a coordinate is infinite.</exception>
    public TablePosition ReadOrRefuse()
    {
        if (table.RowProblem is { } mismatch)
        {
            throw table.Refuse(mismatch);
        }

        if (Read(out var position) is { } problem)
        {
            throw table.Refuse(problem.Text);
        }

        return position with
        {
            First = table.Finite(position.First, columns.First),
            Second = table.Finite(position.Second, columns.Second),
            Third = table.Finite(position.Third, columns.Third),
        };
    }

    /// <summary>Null if there is no height, or it is a plain h, which serves for either kind.</summary>
    private static string? HeightTitle(TableReader table, PositionColumns columns) =>
        columns.HasHeight && table.Columns[columns.Third].Title is var title and not "h" ? title : null;

    /// <summary>The geoid is up to 100 m from the ellipsoid, so one kind of height must not pass for the other.</summary>
    private static string? HeightConflict(TableReader table, string title, PositionSystem system)
    {
        var isLevelled = HeightTitles.SaysLevelled(title) || (HeightTitles.NamesVerticalDatum(title) && !system.NotesVerticalDatums);
        if (isLevelled && !system.HasLevelledHeights)
        {
            return $"{table.Name} has heights above sea level in {UserText.Quote(title)}, where ellipsoidal ones are needed. "
                + "Convert them by naming their geoid in the source of a transformation, as in WGS84+EGM96, or remove the column.";
        }

        if (system.HasLevelledHeights && HeightTitles.SaysEllipsoidal(title))
        {
            return $"{table.Name} has ellipsoidal heights in {UserText.Quote(title)}, but its system has heights above a geoid. "
                + "Name the system without its heights, or rename the column.";
        }

        return null;
    }

    private static double? IfBare(double? angle, ColumnUnit? unit) => unit is null or { IsDirectionOnly: true } ? angle : null;

    private PackedAngleWatch WatchFirstRows()
    {
        var watch = new PackedAngleWatch();
        var ahead = table.FirstRowsSoFar();
        while (!watch.IsRuledOut && ahead.Read())
        {
            if (ahead.RowProblem is null
                && ahead.TryNumber(columns.First, out var latitude, out var latitudeUnit, out _)
                && ahead.TryNumber(columns.Second, out var longitude, out var longitudeUnit, out _))
            {
                watch.See(IfBare(latitude, latitudeUnit), IfBare(longitude, longitudeUnit));
            }
        }

        return watch;
    }

    /// <summary>A bare number is in the system's unit. So is one in "ft", if the system has any kind of foot.</summary>
    private bool IsSystemsOwn(ColumnUnit? unit) => unit is null || (unit.IsGeneric && InUse.HasUnitLike(unit.Scale));

    private double SystemUnitsIn(ColumnUnit? unit) => IsSystemsOwn(unit) ? 1 : unit!.Scale / InUse.UnitMetres;

    private double VerticalUnitsIn(ColumnUnit unit)
    {
        if (!columns.HasHeight)
        {
            return unit.Scale;
        }

        return unit.IsGeneric && InUse.HasVerticalUnitLike(unit.Scale) ? 1 : unit.Scale / InUse.VerticalUnitMetres;
    }

    /// <param name="unit">Of the easting or the northing.</param>
    private UnitAssumptions Assumptions(ColumnUnit? unit, bool hasBareHeight)
    {
        var assumptions = UnitAssumptions.None;
        var isInMetres = unit is null ? InUse.HasUnitLike(1) : unit.Scale == 1;
        if (hasBareHeight && !isInMetres && InUse.VerticalUnitMetres == 1)
        {
            assumptions |= UnitAssumptions.HeightInMetres;
        }

        if (unit is { IsGeneric: true, Scale: ColumnUnits.InternationalFootMetres } && !IsSystemsOwn(unit))
        {
            assumptions |= UnitAssumptions.InternationalFoot;
        }

        return assumptions;
    }
}
