using Grpc.Core;
using GrpcFrames.ServiceTests.Harness;
using GrpcFrames.V1;

namespace GrpcFrames.ServiceTests.Points;

public class TransformTableTests(RunningServer server) : IClassFixture<RunningServer>
{
    [Theory]
    [InlineData("-33.5,-70.25")]
    [InlineData("\r\n -33.5   -70.25\r\n\r\n")]
    [InlineData("-33,5\t-70,25\t")]
    [InlineData("-33.5,\t-70.25")]
    [InlineData("-33,5;-70,25")]
    [InlineData("33°30'S, 70°15'W")]
    [InlineData("33°30'00.0\"S 70°15'00.0\"W")]
    [InlineData("S 33° 30.000' W 070° 15.000'")]
    [InlineData("-33,500000, -70,250000")]
    [InlineData("Lon;Lat\n-70,25;-33,5")]
    [InlineData("Survey of 2024\nlon lat\n-70.25 -33.5")]
    public void APointIsReadAsPeopleWriteIt(string text)
    {
        var row = Assert.Single(Transform("WGS84", "WGS84", text).Rows);

        Assert.Equal(["-33.5000000000", "-70.2500000000"], row.Cells.Take(2));
        Assert.Equal(new GeodeticColumns { LatitudeDeg = { -33.5 }, LongitudeDeg = { -70.25 } }, row.SourcePoint.Geodetic);
    }

    [Theory]
    [InlineData("WGS84", "52,5 13,4", "decimal mark")]
    [InlineData("WGS84", "52,5,13,4", "semicolons")]
    [InlineData("WGS84", "7,35.45,139.66", "point's number")]
    [InlineData("WGS84", "N7\t35.45\t139.66", "point's number")]
    [InlineData("WGS84", "1.2\t35.45121\t139.66342", "point's number")]
    [InlineData("WGS84", "-73.98,40.75\n-122.42,37.77", "add the header lon,lat")]
    [InlineData("WGS84", "Pier\t35.45\t139.66", "'Pier 35.45 139.66'")]
    [InlineData("EPSG:27700", "10001,530034,180381", "need a header")]
    [InlineData("EPSG:2180", "486000.5,637000.5", "need a header")]
    [InlineData("EPSG:2053", "50000,2900000", "westing,southing")]
    [InlineData("EPSG:4807", "49.5,0.5", "must give the unit")]
    [InlineData("EPSG:4807", "lat (grad),lon (grad)\n49.5,0.5", "must give the unit")]
    [InlineData("WGS84", "\t139.66\t38.5", "does not give")]
    [InlineData("WGS84", "35 27.5", "does not give")]
    [InlineData("WGS84", "Pier,35.45,139.66", "no header")]
    [InlineData("WGS84", " \n", "no points")]
    [InlineData("EPSG:6677", "35.45,139.66", "make the source JGD2011")]
    public void ALineInDoubtIsRefused(string source, string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<RpcException>(() => Transform(source, "WGS84", text)).Status.Detail);

    [Fact]
    public void ARowThatFailsKeepsItsPlaceAndHasNoPosition()
    {
        var answer = Transform(
            "WGS84",
            "Tokyo",
            "id,lat,lon,crs\nA,35.4,139.6,\nB,,139.6,\nC,north,139.6,\nD,35,4,139,6\nE,35.4,139.6,NAD27\nF,0,0,\nG,95,0,\n");

        PointStatus[] statuses =
        [
            PointStatus.Ok, PointStatus.InvalidCoordinate, PointStatus.InvalidCoordinate, PointStatus.InvalidCoordinate,
            PointStatus.DatumConflict, PointStatus.OutsideArea, PointStatus.InvalidLatitude,
        ];
        Assert.Equal(statuses, answer.Rows.Select(row => row.Outcome.Status));
        Assert.All(answer.Rows.Skip(1), row => Assert.Equal(("", "", false), (row.Cells[1], row.Cells[2], row.HasShiftM)));
        Assert.All(answer.Rows, row => Assert.Equal(answer.Columns.Count, row.Cells.Count));
        Assert.Null(answer.Rows[^1].Place);
    }

    // The Paris meridian lies 2.5969213 grads east of Greenwich (EPSG 8903), and NTF is otherwise the same datum.
    [Fact]
    public void ThePlaceCountsFromGreenwichAndAMeridianIsNoShift()
    {
        var row = Transform("EPSG:4807", "EPSG:4275", "lat (gon),lon (gon)\n50,0").Rows[0];

        Assert.Equal(45, row.Place.LatitudeDeg, 1e-12);
        Assert.Equal(2.5969213 * 0.9, row.Place.LongitudeDeg, 1e-8);
        Assert.True(row is { HasShiftM: true, ShiftM: < 1e-3 });
    }

    [Fact]
    public void WhatWasAssumedIsInTheAnswer()
    {
        var bare = Transform("WGS84", "WGS84", "9.19,45.46,120");
        var inFeet = Transform("EPSG:2263", "NAD83", "easting,northing,h\n987654.3,201234.5,30");
        var titled = Transform("WGS84", "WGS84/UTM", "lat,lon,elevation\n0,3,10");

        Assert.Equal(["lat", "lon", "h"], bare.AssumedColumns);
        Assert.Contains("Somalia", Assert.Single(bare.Notes, note => note.Code == "COLUMNS_ASSUMED").Text);
        Assert.Contains("HEIGHT_ASSUMED_METRES", inFeet.Rows[0].Outcome.Notes.Select(note => note.Code));
        Assert.Equal("COLUMN_READ_AS_HEIGHT", Assert.Single(titled.Notes).Code);
        Assert.StartsWith("easting,northing,h,zone,accuracy_m,route,status,notes\n500000.0000", titled.Csv);
    }

    [Fact]
    public void TheCallerMaySayHowTheTextIsWritten()
    {
        var reading = new ReadingOptions { Columns = { "id", "lon", "lat" }, AngleForm = AngleForm.Ddmm };
        var answer = Transform("WGS84", "WGS84", "7,13915.0,3530.0", reading);

        Assert.Equal(["7", "35.5000000000", "139.2500000000"], answer.Rows[0].Cells.Take(3));
        Assert.Empty(answer.AssumedColumns);
        Assert.Throws<RpcException>(() => Transform("WGS84", "WGS84", "35.5,139.25", new() { Encoding = "gbk" }));
    }

    [Fact]
    public void AFormulaIsGuardedInTheFileAndUnchangedInItsCell()
    {
        var answer = Transform("WGS84", "WGS84", "id,lat,lon\n=1+1,0,0\n's-Hertogenbosch,51.7,5.3");

        Assert.Equal(["=1+1", "'s-Hertogenbosch"], answer.Rows.Select(row => row.Cells[0]));
        Assert.Contains("\n'=1+1,", answer.Csv);
    }

    [Fact]
    public async Task TheLimitOnPointsHolds()
    {
        await using var limited = await RunningServer.StartAsync(
            settings => settings with { Limits = settings.Limits.With("points-per-message", 2) });
        var request = new TransformTableRequest { Settings = new() { SourceCrs = "WGS84", TargetCrs = "WGS84" }, Text = "1,1\n2,2\n3,3" };

        await Refused.WithAsync("LIMIT_EXCEEDED", () => limited.Client.Transforms.TransformTableAsync(request).ResponseAsync);
    }

    [Fact]
    public void ColumnsThatPassThroughAreNotTakenForTheAnswer() =>
        Assert.Equal(["lat", "lon"], Transform("WGS84", "Tokyo", "id,x,y,lon,lat\nA,1,2,139.6,35.4").CoordinateColumns);

    [Fact]
    public void ATableOfSeveralBatchesIsAnsweredInOrderUpToTheLimit()
    {
        static string Table(int rows) => "id,lat,lon\n" + string.Concat(Enumerable.Range(0, rows).Select(i => $"{i},0,{i % 90}\n"));

        var rows = Transform("WGS84", "WGS84", Table(4000)).Rows;
        var refusal = Assert.Throws<RpcException>(() => Transform("WGS84", "WGS84", Table(10_001)));

        Assert.Equal(Enumerable.Range(0, 4000).Select(i => i % 90.0), rows.Select(row => row.Place.LongitudeDeg));
        Assert.Contains("65,536", refusal.Status.Detail);
    }

    private TransformTableResponse Transform(string source, string target, string text, ReadingOptions? reading = null) =>
        server.Client.Transforms.TransformTable(
            new() { Settings = new() { SourceCrs = source, TargetCrs = target }, Text = text, Reading = reading });
}
