using GrpcFrames.Formats.Tables;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Points;

/// <summary>Which columns of a point table are sent to be transformed, and which pass through. An absent column is -1.</summary>
internal sealed class PointLayout
{
    private static readonly ColumnKind Date = new("date", Quantity.Year, "日付");

    private static readonly ColumnKind FrameKind = new("frame", Quantity.Text, "reference frame", "datum", "crs", "測地系");

    private static readonly ColumnKind[] VelocityKinds = [ColumnKind.VelocityX, ColumnKind.VelocityY, ColumnKind.VelocityZ];

    private static readonly ColumnKind[] SigmaKinds = [new("sigma_east", Quantity.Length), new("sigma_north", Quantity.Length), new("sigma_up", Quantity.Length)];

    private static readonly CoordinateForm[] Forms = [CoordinateForm.Geodetic, CoordinateForm.Geocentric, CoordinateForm.Projected];

    /// <exception cref="RefusalException">The table has x and y alone, or only some of the velocity or sigma columns.</exception>
    public PointLayout(TableReader table)
    {
        int[] Find(IEnumerable<ColumnKind> kinds) => [.. kinds.Select(table.IndexOf)];

        var forms = Forms.Where(form => IsComplete(form, kind => table.IndexOf(kind) >= 0)).OrderBy(form => table.IndexOf(KindsOf(form)[0])).ToList();
        Form = forms.Count > 0 ? forms[0] : throw Reason.InvalidFile.Because(
            $"{table.Name} has x and y but no z, and countries differ on which is east. Call them lon and lat, or easting and northing, in the header or with --columns.");
        (Coordinates, Velocities, Sigmas) = (Find(KindsOf(Form)), Find(VelocityKinds), Find(SigmaKinds));
        if (Coordinates[2] < 0 && Form != CoordinateForm.Geocentric && !forms.Contains(CoordinateForm.Geocentric))
        {
            Coordinates[2] = table.IndexOf(ColumnKind.Z);
        }

        (Velocities, Sigmas) = (Velocities.Contains(-1) ? [] : Velocities, Sigmas is [< 0, ..] or [_, < 0, _] ? [] : Sigmas);
        Epochs = [.. Find([ColumnKind.Epoch, ColumnKind.Time, Date]).Where(column => column >= 0)];

        var first = Coordinates.Where(column => column >= 0).Min();
        var passing = Enumerable.Range(0, table.Columns.Count).Where(column => !(table.Columns[column].IsPart && Form == CoordinateForm.Geodetic)).Except([.. Coordinates, .. Velocities, .. Sigmas]).ToArray();
        (Before, After) = (Array.FindAll(passing, column => column < first), Array.FindAll(passing, column => column > first));
        Frame = table.IndexOf(FrameKind);
        Stale = [.. forms.Skip(1).SelectMany(form => Find(KindsOf(form))).Append(Frame).Intersect(passing)];
    }

    public static Vocabulary Vocabulary { get; } = new(
        [.. Forms.SelectMany(KindsOf).Distinct(), .. VelocityKinds, .. SigmaKinds, ColumnKind.Epoch, ColumnKind.Time, Date, FrameKind],
        "lat,lon or x,y,z or easting,northing",
        keys => Forms.Any(form => KindsOf(form)[..2].All(kind => keys.Contains(kind.Key))));

    /// <summary>Of a table with several forms, the one that comes first.</summary>
    public CoordinateForm Form { get; }

    public int[] Coordinates { get; }

    /// <summary>The first of these to have a value gives a row's epoch. They pass through too.</summary>
    public int[] Epochs { get; }

    /// <summary>Three columns, or none.</summary>
    public int[] Velocities { get; }

    /// <summary>East, north and up, or none.</summary>
    public int[] Sigmas { get; }

    /// <summary>Columns that pass through, before the coordinates.</summary>
    public int[] Before { get; }

    public int[] After { get; }

    /// <summary>Names the frame of each row.</summary>
    public int Frame { get; }

    /// <summary>Columns that pass through and so still speak of the source system: the frame, and coordinates in other forms.</summary>
    public int[] Stale { get; }

    public static ColumnKind[] KindsOf(CoordinateForm form) => form switch
    {
        CoordinateForm.Geodetic => [ColumnKind.Latitude, ColumnKind.Longitude, ColumnKind.Height],
        CoordinateForm.Geocentric => [ColumnKind.X, ColumnKind.Y, ColumnKind.Z],
        _ => [ColumnKind.Easting, ColumnKind.Northing, ColumnKind.Height],
    };

    private static bool IsComplete(CoordinateForm form, Func<ColumnKind, bool> has) => KindsOf(form).All(kind => kind == ColumnKind.Height || has(kind));
}
