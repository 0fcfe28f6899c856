using GrpcFrames.Estimation.Motion;
using GrpcFrames.Estimation.Stations;
using GrpcFrames.Formats.Tables;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Space;
using GrpcFrames.Geodesy.Systems;
using GrpcFrames.Geodesy.Tectonics;
using GrpcFrames.Geodesy.Units;

namespace GrpcFrames.Formats.Stations;

/// <summary>Reads a table with a row for each station. One bad row refuses the file.</summary>
internal sealed class StationTableReader
{
    // With so many rows of one length before it, a shorter last number is more likely cut than rounded.
    private const int RowsThatShowDecimals = 5;
    private const int MaxSolution = 1_000_000_000;

    /// <summary>Columns that speak of the whole set, so that all their cells must agree.</summary>
    private static readonly ColumnKind[] SetKinds = [StationColumns.Frame, StationColumns.TideSystem, StationColumns.PlateModel];

    private readonly TableReader _table;
    private readonly SetDefaults _defaults;
    private readonly PositionColumns _position;
    private readonly PositionReader _positions;
    private readonly Dictionary<string, int> _columnsByKey;
    private readonly Dictionary<string, string> _ofSet = [];
    private readonly Dictionary<ColumnKind[], int[]> _triples = [];
    private Ellipsoid? _ellipsoid;
    private int _outsideZone;

    private StationTableReader(TableReader table, SetDefaults defaults)
    {
        _table = table;
        _defaults = defaults;
        table.ChooseHeights(areLevelled: () => defaults.Grid?.System.Vertical is not null);
        _columnsByKey = table.Columns.Index()
            .Where(column => column.Item.Kind is not null)
            .ToDictionary(column => column.Item.Kind!.Key, column => column.Index);

        var geocentric = PositionColumns.Of(table, CoordinateForm.Geocentric);
        var unprojected = geocentric.IsComplete ? geocentric : PositionColumns.Of(table, CoordinateForm.Geodetic);
        _position = GridColumns.Choose(table, unprojected, defaults);
        _positions = new(table, _position, GridColumns.SystemOf(defaults.Grid));
    }

    /// <summary>Gives the third of three values from the other two, where it may be left out.</summary>
    private delegate double DefaultThird(double first, double second);

    private static DefaultThird Zero { get; } = (_, _) => 0;

    private bool IsGeodetic => _position.Form == CoordinateForm.Geodetic;

    private bool IsPlane => _position.Form == CoordinateForm.Projected && _defaults.Grid is null;

    public static StationSet Read(
        TableReader table, bool stopsInNumber, SetDefaults defaults, StationLimits limits, CancellationToken cancellation)
    {
        var reader = new StationTableReader(table, defaults);
        var notes = new StationTableNotes(table, reader._position);
        List<Station> stations = [];
        List<int> decimalsOfLastCells = [];
        while (table.Read())
        {
            cancellation.ThrowIfCancellationRequested();
            if (reader.IsLeftOut())
            {
                continue;
            }

            limits.CheckStations(stations.Count + 1);
            stations.Add(reader.ReadRow());
            notes.Watch();
            if (stopsInNumber)
            {
                decimalsOfLastCells.Add(NumberText.Decimals(table.Text(table.Columns.Count - 1)));
            }
        }

        if (stopsInNumber && table.Columns[^1].IsNumeric && LastAloneIsShorter(decimalsOfLastCells))
        {
            throw table.Refuse(
                "The file seems truncated: it stops in a number with fewer decimals than all those above. "
                + "If it is whole, end the line.");
        }

        Note[] ofZone = reader._outsideZone > 0 ? [defaults.Grid!.NoteOutsideZone(reader._outsideZone)] : [];
        return reader.ToSet(stations) with
        {
            Notes = [.. notes.ToNotes(), .. reader._positions.OfAngles.ToNotes(), .. ofZone, .. reader.Doubts().Take(1)],
        };
    }

    /// <summary>What the table says in passing against the frame, the heights or the unit in which it was read.</summary>
    private IEnumerable<Note> Doubts()
    {
        string[] names = [OfSet(StationColumns.Frame), _defaults.Frame, _defaults.FallbackFrame];
        var frame = _defaults.Catalogue.FindFrame(Array.Find(names, name => name.Length > 0) ?? "");
        if (frame is null)
        {
            return [];
        }

        var system = GridColumns.SystemOf(_defaults.Grid);
        return TableStatements.Of(_table, _position).Where(Disagrees).Select(statement => statement.ToDoubt(frame.Id));

        bool Disagrees(TableStatement statement) => statement.Topic switch
        {
            StatementTopic.Heights => TableStatements.DoubtsHeights(statement.Value, _table, _position, system),
            StatementTopic.Unit => TableStatements.DoubtsUnit(statement.Value, _table, _position, system),
            _ => TableStatements.NamesIn(statement.Value).Select(_defaults.Catalogue.FindFrame).FirstOrDefault(own => own is not null)
                is { } own && IsOther(own.Id),
        };

        bool IsOther(string id) =>
            !CompatibleFrames.Of(frame, _defaults.Catalogue).Contains(id) && !TableStatements.AreOfOneFamily(id, frame.Id);
    }

    private static bool LastAloneIsShorter(List<int> decimals) =>
        decimals.Count > RowsThatShowDecimals && decimals[^1] < decimals[0] && decimals[..^1].Distinct().Count() == 1;

    private StationSet ToSet(List<Station> stations) => new()
    {
        Frame = OfSet(StationColumns.Frame),
        IsGeodetic = IsGeodetic || _defaults.Grid is not null,
        IsPlane = IsPlane,
        TideSystem = StationWords.Read<TideSystem>(OfSet(StationColumns.TideSystem)),
        PlateModel = OfSet(StationColumns.PlateModel) is { Length: > 0 } model ? PlateModel.Named(model) : null,
        Stations = stations,
    };

    /// <summary>A row that <see cref="StationTableWriter"/> wrote to say why a station has no position.</summary>
    private bool IsLeftOut() => StationTableWriter.IsFailure(Text(StationColumns.Status))
        && StationColumns.Geocentric.Concat(StationColumns.Geodetic).All(kind => Text(kind).Length == 0);

    private Station ReadRow()
    {
        try
        {
            Array.ForEach(SetKinds, ReadOfSet);
            CheckFrameIsNoDate();
            var (position, hasHeight) = Position();
            var toGeocentric = IsPlane
                ? Matrix3.Identity
                : (_ellipsoid ?? Ellipsoid.Grs80).ToGeodetic(position).ToEastNorthUp().Transposed;
            var hasUpVelocity = Value(StationColumns.LocalVelocity[2]) is not null;
            return new()
            {
                Id = Text(StationColumns.Id),
                Domes = Text(StationColumns.Domes).Trim('-'),
                Cdp = Text(StationColumns.Cdp).Trim('-'),
                Name = Text(StationColumns.Name),
                PointCode = Text(StationColumns.PointCode),
                Solution = Solution(),
                Technique = StationWords.Read<Technique>(Text(StationColumns.Technique)),
                Monument = StationWords.Read<Monument>(Text(StationColumns.Monument)),
                Position = position,
                HasHeight = hasHeight,
                Epoch = EpochIn(ColumnKind.Epoch) ?? EpochIn(ColumnKind.Time),
                Covariance = Covariance(StationColumns.OfPosition, toGeocentric, hasHeight && !IsPlane),
                Velocity = Velocity(toGeocentric),
                VelocityCovariance = Covariance(StationColumns.OfVelocity, toGeocentric, hasUpVelocity),
                Plate = Text(StationColumns.Plate),
                Validity = new(EpochIn(StationColumns.ValidFrom), EpochIn(StationColumns.ValidUntil)),
                Weight = Value(StationColumns.Weight),
                Line = (int)_table.Line,
            };
        }
        catch (RefusalException fault) when (fault.Reason == Reason.InvalidRequest)
        {
            throw _table.Refuse(fault.Message);
        }
    }

    private int Solution()
    {
        var number = Value(StationColumns.Solution) ?? 0;
        if (!double.IsInteger(number) || number is < 0 or > MaxSolution)
        {
            throw _table.Refuse("The solution is not a whole number.");
        }

        return (int)number;
    }

    private (Vector3d Position, bool HasHeight) Position()
    {
        var cells = _positions.ReadOrRefuse();
        if (_position.Form == CoordinateForm.Projected)
        {
            var year = (EpochIn(ColumnKind.Epoch) ?? _defaults.Epoch)?.Year;
            var (position, isOutsideZone) = GridColumns.Place(cells, _position.Axes, _defaults.Grid, year);
            _outsideZone += isOutsideZone ? 1 : 0;
            return (position, IsPlane || cells.Third is not null);
        }

        var kinds = IsGeodetic ? StationColumns.Geodetic : StationColumns.Geocentric;
        if (Together(kinds, [cells.First, cells.Second, cells.Third], IsGeodetic ? Zero : null) is not { } coordinates)
        {
            throw _table.Refuse("The station has no coordinates. Give them, or remove the row.");
        }

        if (!IsGeodetic)
        {
            return (coordinates, HasHeight: true);
        }

        _ellipsoid ??= _defaults.EllipsoidFor(OfSet(StationColumns.Frame));
        var (latitude, longitude, height) = coordinates;
        if (Math.Abs(latitude) > 90 || Math.Abs(longitude) > 360)
        {
            throw _table.Refuse($"The latitude {latitude} and longitude {longitude} are not both in range. Are they swapped?");
        }

        return (_ellipsoid.ToGeocentric(new(latitude, longitude, height)), HasHeight: cells.Third is not null);
    }

    private Vector3d? Velocity(Matrix3 toGeocentric)
    {
        var local = Three(StationColumns.LocalVelocity, Zero);
        if (Three(StationColumns.Velocity) is { } geocentric)
        {
            return geocentric;
        }

        return local is { } eastNorthUp ? toGeocentric * eastNorthUp : null;
    }

    /// <param name="hasUp">
    /// If not, the sigma up may be left out. It is then the larger of the others, which keeps the matrix regular.
    /// </param>
    private Covariance3? Covariance(UncertaintyColumns columns, Matrix3 toGeocentric, bool hasUp)
    {
        var geocentric = Three(columns.Sigmas);
        var local = Three(columns.LocalSigmas, hasUp ? null : Math.Max);
        if ((geocentric ?? local) is not { } sigmas)
        {
            return null;
        }

        if (sigmas.X < 0 || sigmas.Y < 0 || sigmas.Z < 0)
        {
            throw _table.Refuse("A sigma is negative.");
        }

        var correlations = Three(columns.Correlations) ?? default;
        return geocentric is null
            ? Covariance3.FromSigmas(sigmas).Through(toGeocentric)
            : Covariance3.FromSigmas(sigmas, correlations);
    }

    private Vector3d? Three(ColumnKind[] kinds, DefaultThird? defaultThird = null)
    {
        if (!_triples.TryGetValue(kinds, out var columns))
        {
            columns = Array.ConvertAll(kinds, ColumnOf);
            _triples.Add(kinds, columns);
        }

        return columns is [< 0, < 0, < 0]
            ? null
            : Together(kinds, [_table.Value(columns[0]), _table.Value(columns[1]), _table.Value(columns[2])], defaultThird);
    }

    /// <summary>Three cells that must be filled together. Null if all are empty.</summary>
    private Vector3d? Together(ColumnKind[] kinds, ReadOnlySpan<double?> values, DefaultThird? defaultThird)
    {
        switch (values)
        {
            case [null, null, null]:
                return null;
            case [{ } first, { } second, { } third]:
                return new(first, second, third);
            case [{ } first, { } second, null] when defaultThird is not null:
                return new(first, second, defaultThird(first, second));
            default:
                var cells = values.ToArray();
                var filled = kinds[Array.FindIndex(cells, value => value is not null)];
                var empty = kinds[Array.IndexOf(cells, null)];
                throw _table.Refuse($"The station has {filled.Key} and no {empty.Key}. Fill the cell in.");
        }
    }

    private void ReadOfSet(ColumnKind kind)
    {
        var text = Text(kind);
        if (text.Length == 0 || _ofSet.TryAdd(kind.Key, text))
        {
            return;
        }

        if (!text.Equals(OfSet(kind), StringComparison.OrdinalIgnoreCase))
        {
            throw _table.Refuse(
                $"The {kind.Key} is {UserText.Quote(text)} here and {UserText.Quote(OfSet(kind))} above. "
                + "A set has only one, so split the file.");
        }
    }

    /// <summary>In German, Dutch and Swedish, "datum" heads a column of dates.</summary>
    private void CheckFrameIsNoDate()
    {
        var text = Text(StationColumns.Frame);
        var isFigures = text is [>= '0' and <= '9', ..] && !text.Any(char.IsLetter);
        if (isFigures && text.Count(c => c is '.' or '-' or '/') == 2)
        {
            throw _table.Refuse(
                $"The frame {UserText.Quote(text)} is a date. If the column says when the positions hold, call it epoch.");
        }
    }

    private string OfSet(ColumnKind kind) => _ofSet.GetValueOrDefault(kind.Key, "");

    private Epoch? EpochIn(ColumnKind kind) => Value(kind) is { } year ? Epoch.FromYear(year) : null;

    private double? Value(ColumnKind kind) => ColumnOf(kind) is var column and >= 0 ? _table.Value(column) : null;

    private string Text(ColumnKind kind) => ColumnOf(kind) is var column and >= 0 ? _table.Label(column) : "";

    private int ColumnOf(ColumnKind kind) => _columnsByKey.TryGetValue(kind.Key, out var column) ? column : -1;
}
