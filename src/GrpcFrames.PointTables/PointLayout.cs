using GrpcFrames.Formats.Tables;
using GrpcFrames.Geodesy.Projections;
using GrpcFrames.Geodesy.Refusals;
using CoordinateForm = GrpcFrames.Geodesy.Systems.CoordinateForm;

namespace GrpcFrames.PointTables;

/// <summary>Which columns of a point table are sent to be transformed, and which pass through. An absent column is -1.</summary>
internal sealed class PointLayout
{
    private static readonly ColumnKind FrameKind = new("frame", Quantity.Text, "reference frame", "datum", "crs", "測地系");

    private static readonly ColumnKind[] EpochKinds = [ColumnKind.Epoch, ColumnKind.Time, new("date", Quantity.Year, "日付")];

    private static readonly ColumnKind[] VelocityKinds = [ColumnKind.VelocityX, ColumnKind.VelocityY, ColumnKind.VelocityZ];

    private static readonly ColumnKind[] SigmaKinds =
        [new("sigma_east", Quantity.Length), new("sigma_north", Quantity.Length), new("sigma_up", Quantity.Length)];

    private static readonly CoordinateForm[] Forms = [CoordinateForm.Geodetic, CoordinateForm.Geocentric, CoordinateForm.Projected];

    private static readonly GridAxes[] ReversedAxes = [GridAxes.WestSouth, GridAxes.WestNorth, new(IsWesting: false, IsSouthing: true)];

    /// <summary>The columns of each way of writing a position.</summary>
    private static readonly ColumnKind[][] PositionKinds =
        [.. Forms.Select(PositionColumns.KindsOf), .. ReversedAxes.Select(axes => PositionColumns.KindsOf(CoordinateForm.Projected, axes))];

    /// <param name="depth">The column of depths, if the source system has them. A height beside it passes through.</param>
    /// <param name="passesGrid">Eastings and northings give way to a position in another form.</param>
    /// <exception cref="RefusalException">The table has x and y alone.</exception>
    public PointLayout(TableReader table, int depth = -1, bool passesGrid = false)
    {
        var positions = Forms
            .Select(form => PositionColumns.Of(table, form))
            .Where(position => position.IsComplete)
            .OrderBy(position => passesGrid && position.Form == CoordinateForm.Projected)
            .ThenBy(position => position.First)
            .ToList();
        if (positions.Count == 0)
        {
            var reversed = ReversedAxes.Select(axes => PositionColumns.Of(table, CoordinateForm.Projected, axes));
            positions.AddRange(reversed.Where(position => position.IsComplete).Take(1));
        }

        if (positions.Count == 0)
        {
            throw Reason.InvalidFile.Because(
                $"{table.Name} has x and y but no z, and countries differ on which is east. "
                + "Call them lon and lat, or easting and northing, in the header or with --columns.");
        }

        // With no x and y beside it, z is a height.
        var zIsHeight = positions[0].Third < 0 && !positions.Exists(position => position.Form == CoordinateForm.Geocentric);
        Position = zIsHeight ? positions[0] with { Third = table.IndexOf(ColumnKind.Z) } : positions[0];
        if (depth >= 0 && Position.Form != CoordinateForm.Geocentric)
        {
            Position = Position with { Third = depth };
        }

        var velocities = Array.ConvertAll(VelocityKinds, table.IndexOf);
        Velocities = velocities is [>= 0, >= 0, >= 0] ? velocities : [];

        var sigmas = Array.ConvertAll(SigmaKinds, table.IndexOf);
        Sigmas = sigmas is [>= 0, >= 0, _] ? sigmas : [];

        Epochs = [.. EpochKinds.Select(table.IndexOf).Where(column => column >= 0)];
        Frame = table.IndexOf(FrameKind);
        EpsgCode = IndexOfTitle(table, "epsg", "srid", "crs");
        UtmZone = Position.Form == CoordinateForm.Projected ? IndexOfTitle(table, "zone", "utm zone", "utm_zone") : -1;
        Hemisphere = IndexOfTitle(table, "hemisphere", "hemi", "hem", "n/s");
        Statements = [.. StatementColumns(table).DistinctBy(column => column.Topic)];

        var passing = PassingColumns(table);
        var firstCoordinate = Position.Present.Min();
        Before = Array.FindAll(passing, column => column < firstCoordinate);
        After = Array.FindAll(passing, column => column > firstCoordinate);

        var otherCoordinates = positions.Skip(1).SelectMany(position => position.Present);
        OfSourceSystem = [.. otherCoordinates.Append(Frame).Intersect(passing)];
    }

    public static Vocabulary Vocabulary { get; } = new(
        [.. PositionKinds.SelectMany(kinds => kinds).Distinct(), .. VelocityKinds, .. SigmaKinds, .. EpochKinds, FrameKind],
        "lat,lon or x,y,z or easting,northing",
        keys => PositionKinds.Any(kinds => kinds[..2].All(kind => keys.Contains(kind.Key))));

    /// <summary>Of a table with several forms, the one that comes first.</summary>
    public PositionColumns Position { get; }

    /// <summary>The first of these to have a value gives a row's epoch. They pass through too.</summary>
    public int[] Epochs { get; }

    /// <summary>Three columns, or none.</summary>
    public int[] Velocities { get; }

    /// <summary>East, north and up, or none.</summary>
    public int[] Sigmas { get; }

    /// <summary>Names the frame of each row.</summary>
    public int Frame { get; }

    /// <summary>May give each row's system as a bare number.</summary>
    public int EpsgCode { get; }

    /// <summary>May give each row's zone, as our own output does when the zone is automatic.</summary>
    public int UtmZone { get; }

    /// <summary>May give the hemisphere of each row's zone.</summary>
    public int Hemisphere { get; }

    /// <summary>Other columns that may speak of each row's system, heights or unit.</summary>
    public (int Place, StatementTopic Topic)[] Statements { get; }

    /// <summary>Columns that pass through, before the coordinates.</summary>
    public int[] Before { get; }

    /// <summary>Columns that pass through, after the coordinates.</summary>
    public int[] After { get; }

    /// <summary>Columns that pass through and still speak of the source system: the frame, and coordinates in other forms.</summary>
    public int[] OfSourceSystem { get; }

    /// <param name="source">Is waited for only if the table has depths, or a choice of heights or of positions.</param>
    public static PointLayout Of(TableReader table, Lazy<V1.CoordinateSystem> source)
    {
        table.ChooseHeights(areLevelled: () => source.Value.Heights is not null);
        var hasOtherForm = PositionColumns.Of(table, CoordinateForm.Geodetic).IsComplete;
        var passesGrid = hasOtherForm && table.IndexOf(ColumnKind.Easting) >= 0 && source.Value.Form != V1.CoordinateForm.Projected;
        var hasDepths = table.PlacesOf(ColumnKind.Depth).Count > 0 && source.Value.Heights is { Depth: true };
        return new(table, hasDepths ? table.Recognise(ColumnKind.Depth) : -1, passesGrid);
    }

    private static int IndexOfTitle(TableReader table, params string[] titles) =>
        table.Columns.ToList().FindIndex(column => titles.Contains(column.Title, StringComparer.OrdinalIgnoreCase));

    private IEnumerable<(int Place, StatementTopic Topic)> StatementColumns(TableReader table)
    {
        foreach (var (place, column) in table.Columns.Index())
        {
            if (place != Frame && place != EpsgCode && TableStatements.TopicOf(column.Title) is { } topic)
            {
                yield return (place, topic);
            }
        }
    }

    private int[] PassingColumns(TableReader table)
    {
        var columns = Enumerable.Range(0, table.Columns.Count).Except([.. Position.Present, .. Velocities, .. Sigmas]);
        return Position.Form == CoordinateForm.Geodetic
            ? [.. columns.Where(column => !table.Columns[column].IsAnglePart)]
            : [.. columns];
    }
}
