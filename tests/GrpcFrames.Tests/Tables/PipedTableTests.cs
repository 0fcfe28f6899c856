using System.Text;
using GrpcFrames.Formats.Tables;

namespace GrpcFrames.Tests.Tables;

/// <summary>Tables that come a little at a time.</summary>
public class PipedTableTests
{
    private static readonly Vocabulary Columns = new(
        [ColumnKind.Latitude, ColumnKind.Longitude, ColumnKind.Easting, ColumnKind.Northing, ColumnKind.Height, ColumnKind.Time],
        "lat,lon",
        keys => keys.Contains("lat") || keys.Contains("easting"));

    private static readonly ReadingOptions Piped = new() { WhileWaiting = _ => null };

    [Theory]
    [InlineData("lat,lon,h\n", "35.123,139.456,43.276\n")]
    [InlineData("lat;lon;h\r\n", "35,1;139,4;43,2\r\n")]
    [InlineData("easting northing time\n", "500000.1234 4000000.4567 2024-07-01\n\n# a comment\n")]
    [InlineData("lat,lon,time\n", "35,139,13/02/2024\n")]
    public void APlainRowIsReadBeforeTheNextComes(string header, string row)
    {
        var pipe = new Pieces(Encoding.UTF8.GetBytes(header + row + row), header.Length, row.Length, row.Length);
        var table = TableReader.Open(pipe, "pipe", Columns, Piped);

        Assert.True(table.Read());
        Assert.All([0, 1, 2], column => Assert.NotNull(table.Value(column)));
        Assert.False(table.Read(mayWait: false));
        Assert.False(table.HasEnded);
        Assert.Equal(header.Length + row.Length, pipe.Position);
    }

    [Theory]
    [InlineData("easting;northing;h\n500.123;400.456;1\n500.123,5;400.456,5;2\n")]
    [InlineData("easting;northing;h\n500,123;400,456;1\n500,123.5;400,456.5;2\n")]
    [InlineData("lat;lon;h\n35,5;139,5;1.234\n35.5;139.5;1.234\n")]
    [InlineData("lat;lon;h\n35.5;139.5;12.345\n35,6;139,6;12,5\n")]
    [InlineData("lat\tlon\th\n35.5\t139.5\t1.234\n35.6\t139.6\t1.234,5\n")]
    [InlineData("lat lon h\n35.5 139.5 12.345\n35,6 139,6 12,5\n")]
    [InlineData("# lat,lon,h\n35,139,1\nname,lat,lon\na,36,140\n")]
    [InlineData("lat,lon,time\n35,139,01/02/2024\n35,139,13/02/2024\n")]
    [InlineData("lat,lon,time\n35,139,01/02/2024\n35,139,02/03/2024\n")]
    [InlineData("A list of lat, lon\r\n# made up\r\nlat,lon,h\r\ndeg,deg,ft\r\n35,139,10\r\n36,140,\"1\r\n\"\r\n37,141,5")]
    [InlineData("# lat lon h\n35 139 1\n# lat lon h\n36 140 2\n")]
    [InlineData("lat,lon,h\r35,139,1\r36,140,2\r")]
    [InlineData("lat,lon,h,name\n35,139,1,Kraków\n36,140,2,Łódź\n")]
    public void APipeReadsAsAFileDoesWhereverItPauses(string text)
    {
        var bytes = CodePagesEncodingProvider.Instance.GetEncoding(1250)!.GetBytes(text);
        var ofFile = CellsOf(TableReader.Open(new MemoryStream(bytes), "table", Columns));

        for (var size = 1; size < 30; size++)
        {
            var pipe = new Pieces(bytes, [.. Enumerable.Repeat(size, bytes.Length)]);
            Assert.Equal(ofFile, CellsOf(TableReader.Open(pipe, "table", Columns, Piped)));
        }
    }

    [Fact]
    public void ADecimalCommaAfterRowsThatWereReadWithPointsFails()
    {
        var pipe = new Pieces("lat,lon,h\n35.5,139.5,1.234\n35.5,139.5,\"1.234,5\"\n"u8.ToArray(), 10, 17, 21);

        Assert.Contains("the rows before it were read with decimal points", CellsOf(TableReader.Open(pipe, "pipe", Columns, Piped))[^1]);
    }

    [Theory]
    [InlineData("lat,lon\n35,39\nlon,lat\n39,35\nlat,lon\n35,39\n", "1 0 0 1")]
    [InlineData("lat,lon,h\n35,39,1\nlat,lon,h (ft)\n35,39,1\n", "1 0 0")]
    [InlineData("lat,lon,h\n35,39,1\nname,lat,lon\n7,35,39\n", "1 0 0")]
    [InlineData("# lat lon\n35 39\n# lon lat\n39 35\n# lat lon\n35 39\n", "1 0 1")]
    [InlineData("# lat,lon\n35,39\n36,39\nname,lat,lon\n7,35,39\n", "1 1 0 0")]
    [InlineData("# lat,lon\n35,39\n# lon,lat\n39,35\n", "1 0")]
    [InlineData("# lat lon h\n35 39 1\n# lon lat\n39 35\n# lat lon h\n35 39 1\n", "1 0 1")]
    [InlineData("# lat,lon,h\n35,39,1\n# lon,lat\n39,35\n", "1 0")]
    [InlineData("# lat,lon\n35,39\n# h,lat,lon\n1,35,39\nlon,lat\n39,35\n", "1 0 0 0")]
    [InlineData("# the lat lon of a site\nSurveyed on 3 May 2024\nlat,lon\n35,39\n", "1")]
    [InlineData("lat,lon\n35,39\nLatitude,Longitude\n35,39\n", "1 1 1")]
    [InlineData("lat,lon\n35,39\n# converted from lon lat\n35,39\nNA,NA\n35,39\n", "1 1 1 1")]
    public void RowsUnderALaterHeaderWithOtherColumnsFail(string joinedFiles, string whichFit)
    {
        var table = TableReader.Open(new MemoryStream(Encoding.UTF8.GetBytes(joinedFiles)), "pipe", Columns, Piped);
        List<int> fits = [];
        while (table.Read())
        {
            fits.Add(table.RowProblem is null ? 1 : 0);
        }

        Assert.Equal(whichFit, string.Join(' ', fits));
    }

    [Theory]
    [InlineData("35,39\n36,39\nlat,lon\n37,39\n", true)]
    [InlineData("Survey 12,2024\nlat,lon\n37,39\n", false)]
    public void RowsWithNoHeaderOverThemAreNotLeftOutInSilence(string text, bool isNoted)
    {
        var table = TableReader.Open(new MemoryStream(Encoding.UTF8.GetBytes(text)), "table", Columns);

        Assert.Equal(isNoted, table.Notes.Any(note => note.Code == "ROWS_ABOVE_HEADER"));
    }

    private static List<string> CellsOf(TableReader table)
    {
        List<string> cells = [];
        while (table.Read())
        {
            cells.Add(table.Text(3));
            cells.AddRange(Enumerable.Range(0, 3).Select(column => table.TryValue(column, out var value, out var problem) ? $"{value}" : problem));
        }

        return cells;
    }

    /// <summary>Gives each read the next of these numbers of bytes.</summary>
    private sealed class Pieces(byte[] bytes, params int[] sizes) : MemoryStream(bytes)
    {
        private int _reads;

        public override int Read(byte[] buffer, int offset, int count) =>
            base.Read(buffer, offset, Math.Min(count, sizes.ElementAtOrDefault(_reads++)));
    }
}
