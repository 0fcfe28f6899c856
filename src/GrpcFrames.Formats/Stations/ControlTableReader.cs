using System.Numerics;
using GrpcFrames.Estimation.Calibration;
using GrpcFrames.Estimation.Stations;
using GrpcFrames.Formats.Tables;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Units;

namespace GrpcFrames.Formats.Stations;

/// <summary>What a request says of the unit of a control table's bare numbers.</summary>
/// <param name="StatedMetres">The caller's own word.</param>
/// <param name="OfProjectionMetres">Serves if neither the caller nor the header names one.</param>
public sealed record ControlUnit(double? StatedMetres = null, double? OfProjectionMetres = null);

/// <summary>
/// Reads a site's control: an id, grid coordinates, a height and any sigmas. An empty cell controls nothing.
/// </summary>
internal sealed class ControlTableReader
{
    private static readonly ColumnKind[] Sigmas = StationColumns.OfPosition.LocalSigmas;

    private static readonly ColumnKind Level =
        new("level", Quantity.Length, "rl", "reduced level", "orthometric height", "ortho height");

    private readonly TableReader _table;
    private readonly PositionColumns _columns;
    private readonly PositionSystem _system;
    private readonly PositionReader _positions;

    private ControlTableReader(TableReader table, ControlUnit unit)
    {
        _table = table;
        table.ChooseHeights(areLevelled: () => true);
        _columns = GridColumns.Of(table);
        if (!_columns.HasHeight)
        {
            _columns = _columns with { Third = table.IndexOf(ColumnKind.Z) is >= 0 and var z ? z : table.Recognise(Level) };
        }

        var gridMetres = unit.StatedMetres ?? UnitOf(_columns.First, unit.OfProjectionMetres ?? 1);
        var isEllipsoidal = _columns.HasHeight && HeightTitles.SaysEllipsoidal(table.Columns[_columns.Third].Title);
        _system = new(gridMetres, HasLevelledHeights: !isEllipsoidal)
        {
            VerticalUnitMetres =
            UnitOf(_columns.Third, gridMetres)
        };
        _positions = new(table, _columns, _system);
    }

    public static Vocabulary Vocabulary { get; } = new(
        [StationColumns.Id, StationColumns.Name, .. GridColumns.Kinds, ColumnKind.Height, ColumnKind.Z, .. Sigmas],
        "an id, easting and northing, and any height",
        keys => keys.Overlaps([StationColumns.Id.Key, StationColumns.Name.Key]) && GridColumns.AreNamed(keys));

    /// <exception cref="RefusalException">The message names the file and the line.</exception>
    public static SiteControl Read(TableReader table, string name, ControlUnit unit, StationLimits limits)
    {
        var reader = new ControlTableReader(table, unit);
        List<ControlPoint> points = [];
        HashSet<string> ids = new(StringComparer.OrdinalIgnoreCase);
        while (table.Read())
        {
            limits.CheckStations(points.Count + 1);
            points.Add(reader.ReadRow());
            if (!ids.Add(points[^1].Id))
            {
                throw table.Refuse($"The point {UserText.Quote(points[^1].Id)} is listed twice. Keep one row.");
            }
        }

        var system = reader._system;
        return new(name, points, system.UnitMetres, system.VerticalUnitMetres, reader._columns.Axes)
        {
            IsHeightUnitAssumed = reader.HasBareHeights(points),
            Notes = [.. reader.Notes(points, unit)],
        };
    }

    /// <summary>A column in "ft" is in the foot that is otherwise expected, if one is.</summary>
    private double UnitOf(int column, double expectedMetres) => (column < 0 ? null : _table.Columns[column].Unit) switch
    {
        null => expectedMetres,
        { IsGeneric: true } unit when new PositionSystem(expectedMetres).HasUnitLike(unit.Scale) => expectedMetres,
        var unit => unit.Scale,
    };

    private ControlPoint ReadRow()
    {
        var cells = _positions.ReadOrRefuse();
        var id = _table.Label(_table.IndexOf(StationColumns.Id));
        id = id.Length > 0 ? id : _table.Label(_table.IndexOf(StationColumns.Name));
        if (id.Length == 0)
        {
            throw _table.Refuse("The point has no id.");
        }

        if (cells.First.HasValue != cells.Second.HasValue)
        {
            throw _table.Refuse(
                $"The point has only one of {_columns.Axes}. Give both, or neither if it controls only height.");
        }

        Complex? position = null;
        if (cells.First is not null)
        {
            var (inPlane, _) = GridColumns.Place(
                cells with { Assumptions = UnitAssumptions.None }, _columns.Axes, grid: null, year: null);
            position = _system.UnitMetres * new Complex(inPlane.X, inPlane.Y);
        }

        return new(id, position, cells.Third * _system.VerticalUnitMetres)
        {
            PositionVariance = Sigmas[..2].Average(kind => Variance(kind, _system.UnitMetres)),
            HeightVariance = Variance(Sigmas[2], _system.VerticalUnitMetres),
        };
    }

    private double? Variance(ColumnKind kind, double bareUnitMetres)
    {
        if (!_table.TryNumber(_table.IndexOf(kind), out var sigma, out var unit, out var problem))
        {
            throw _table.Refuse(problem);
        }

        if (sigma is not (null or (>= 0 and < double.PositiveInfinity)))
        {
            throw _table.Refuse("A sigma is negative or not finite.");
        }

        var metres = sigma * (unit?.Scale ?? bareUnitMetres);
        return metres * metres;
    }

    private bool HasBareHeights(List<ControlPoint> points) =>
        points.Exists(point => point.HeightMetres is not null) && !_table.Columns[_columns.Third].NamesUnit;

    private IEnumerable<Note> Notes(List<ControlPoint> points, ControlUnit unit)
    {
        if (HasBareHeights(points) && _system.UnitMetres != 1)
        {
            yield return new(
                "HEIGHT_UNIT_ASSUMED",
                $"The heights of {_table.Name} were read in the grid's unit, the {LengthUnits.NameOf(_system.UnitMetres)}. "
                + "If they are in metres, head them h (m).");
        }

        var saysAnyFoot = _table.Columns[_columns.First].Unit is { IsGeneric: true, Scale: LengthUnits.FootMetres };
        if (saysAnyFoot && unit.StatedMetres is null && _system.UnitMetres != unit.OfProjectionMetres)
        {
            yield return UnitAssumptions.InternationalFoot.ToNotes().Single();
        }

        var unknown = _table.Columns.Where(column => column is { Kind: null, Title.Length: > 0 }).ToList();
        if (unknown.Count > 0)
        {
            var titles = string.Join(", ", unknown.Take(10).Select(column => UserText.Quote(column.Title)));
            yield return new("COLUMNS_IGNORED", $"Columns of {_table.Name} that were passed over: {titles}.");
        }
    }
}
