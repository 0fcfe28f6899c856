using System.Text;
using GrpcFrames.Formats.Tables;
using GrpcFrames.PointTables;

namespace GrpcFrames.Fuzz.Targets;

/// <summary>The point tables of <c>transform</c>: encodings, headers, and cells of positions, angles and epochs.</summary>
internal sealed class PointsTarget : Target
{
    private const int IsInFeet = 1, HasDepths = 2, ReadsCells = 4;

    public override string Name => "points";

    public override string[] Sources => ["Formats/Tables", "PointTables"];

    public override IEnumerable<byte[]> Seeds() =>
    [
        .. OwnFiles("*").SelectMany(file => new[] { Input(0, file), Input(ReadsCells | IsInFeet | HasDepths, file) }),
        .. Files(Tables.Cases, "excel-date.csv", "kr.csv").Select(file => Input(Tables.AsGzip, file)),
        .. Files(Tables.Cases, "dd-mmss.csv").Select(file => Input(Tables.AsDegreesPointMinutes, file)),
        .. Files(Tables.Cases, "ddmm.csv").Select(file => Input(Tables.AsDegreesMinutes, file)),
        .. Files(Tables.Cases, "gbk.csv").Select(file => Input(Tables.AsGbk, file)),
        .. Files(Tables.Cases, "cp1250.csv").Select(file => Input(Tables.AsWindows1250, file)),
        Input(Tables.AsPackedSeconds, "lat,lon\n352704.32,1393000.5\n"),
        Input(Tables.AsBareColumns, "35.5 139.5 10\n36 140 12\n"),
        Input(0, [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes("lat\tlon\r\n35,5\t139,5\r\n")]),
    ];

    public override IEnumerable<byte[]> SeedsAmong(IEnumerable<string> literals)
    {
        foreach (var literal in literals)
        {
            if (Tables.LooksLikeOne(literal))
            {
                yield return Input(0, literal);
            }
            else if (literal.Length < 30 && literal.AsSpan().ContainsAny("°度年"))
            {
                yield return Input(0, $"lat\tlon\tdate\n{literal}\t{literal}\t{literal}\n");
            }
        }
    }

    public override void Read(byte variant, byte[] content)
    {
        var file = new MemoryStream(Tables.FileOf(variant, content));
        var table = TableReader.Open(file, "made-up", PointLayout.Vocabulary, Tables.OptionsOf(variant));
        var hasDepths = (variant & HasDepths) != 0 && table.PlacesOf(ColumnKind.Depth).Count > 0;
        var layout = new PointLayout(table, hasDepths ? table.Recognise(ColumnKind.Depth) : -1);
        var system = new V1.CoordinateSystem { Frame = new(), UnitM = (variant & IsInFeet) != 0 ? 0.3048 : 1 };
        var source = new SourceSystem(system, layout.Position.HasHeight, describe: _ => system, InputNames.OfCommand);

        // A row that names its own system is put to the service, whose reader of names is another target.
        var needsService = layout.Frame >= 0 || layout.EpsgCode >= 0 || layout.UtmZone >= 0;
        if (needsService || (variant & ReadsCells) != 0)
        {
            CheckCells(table, new(table, layout.Position, new Lazy<PositionSystem>(source.ForPositions)));
            return;
        }

        var reader = new PointReader(table, layout, new(source));
        while (reader.ReadBatch().IsFull)
        {
        }
    }

    private static void CheckCells(TableReader table, PositionReader positions)
    {
        while (table.Read())
        {
            if (table.RowProblem is null && positions.Read(out _) is { } problem)
            {
                Promise(!problem.Text.Any(char.IsControl), "a row's message has no control character");
            }
        }
    }
}
