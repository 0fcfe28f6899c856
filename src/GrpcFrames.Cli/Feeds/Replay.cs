using System.Runtime.CompilerServices;
using System.Threading.Channels;
using Grpc.Core;
using GrpcFrames.Client;
using GrpcFrames.Formats.Nmea;
using GrpcFrames.Server.Feeds;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Feeds;

/// <summary>
/// Takes a file's fixes through the service as columns, which costs a small part of a message for each. The resuming
/// fix stream serves a batch that columns cannot carry, because of a DTM or a lever arm, or whose call was lost.
/// </summary>
internal sealed class Replay(GrpcFramesClient client, TransformSettings settings, FixStreamOptions options)
{
    private const int BatchSize = 1024, BatchesInFlight = 5;

    public async IAsyncEnumerable<(NmeaFix Fix, TransformedFix Result)> TransformAsync(IAsyncEnumerable<NmeaFix> fixes, [EnumeratorCancellation] CancellationToken cancellation)
    {
        // Reading, transforming and the caller's writing overlap.
        var inFlight = Channel.CreateBounded<(NmeaFix[] Batch, Task<TransformedFix[]?> Results)>(BatchesInFlight);
        var reading = Task.Run(ReadAsync, CancellationToken.None);
        await foreach (var (batch, transforming) in inFlight.Reader.ReadAllAsync(cancellation))
        {
            if (await transforming is { } results)
            {
                for (var i = 0; i < batch.Length; i++)
                {
                    yield return (batch[i], results[i]);
                }

                continue;
            }

            await foreach (var answer in client.Transforms.TransformRecordsAsync(settings, batch.ToAsyncEnumerable(), NmeaMapping.ToFix, options, cancellation))
            {
                yield return answer;
            }
        }

        await reading;

        async Task ReadAsync()
        {
            try
            {
                await foreach (var batch in fixes.Chunk(BatchSize))
                {
                    await inFlight.Writer.WriteAsync((batch, Task.Run(() => TryColumnsAsync(batch, cancellation), cancellation)), cancellation);
                }
            }
            finally
            {
                inFlight.Writer.Complete();
            }
        }
    }

    private static V1.Points ToColumns(IEnumerable<NmeaFix> fixes)
    {
        var points = new V1.Points { Geodetic = new(), Covariance = new() };
        var (place, errors) = (points.Geodetic, points.Covariance);
        foreach (var fix in fixes)
        {
            place.LatitudeDeg.Add(fix.LatitudeDegrees);
            place.LongitudeDeg.Add(fix.LongitudeDegrees);
            points.EpochYear.Add(fix.EpochYear ?? double.NaN);
            if (fix.HeightMetres is { } height)
            {
                place.HeightM.Add(height);
            }

            if (fix.Covariance is { } covariance)
            {
                errors.EastEastM2.Add(covariance.XX);
                errors.EastNorthM2.Add(covariance.XY);
                errors.NorthNorthM2.Add(covariance.YY);
                errors.UpUpM2.Add(covariance.ZZ);
            }
        }

        return points;
    }

    private static TransformedFix RowOf(TransformedPoints batch, int i)
    {
        var row = new TransformedFix { Outcome = batch.Outcomes[batch.OutcomeIndexes.Count > 0 ? (int)batch.OutcomeIndexes[i] : 0] };
        if (row.Outcome.Status != PointStatus.Ok)
        {
            return row;
        }

        row.Position = PositionOf(batch.Points, i);
        if (batch is { Points.Covariance: { EastEastM2.Count: > 0 } c, ErrorEllipse: var ellipse })
        {
            row.Covariance = new() { EastEastM2 = c.EastEastM2[i], EastNorthM2 = c.EastNorthM2[i], EastUpM2 = c.EastUpM2[i], NorthNorthM2 = c.NorthNorthM2[i], NorthUpM2 = c.NorthUpM2[i], UpUpM2 = c.UpUpM2[i] };
            row.ErrorEllipse = new() { SemiMajorM = ellipse.SemiMajorM[i], SemiMinorM = ellipse.SemiMinorM[i], AzimuthDeg = ellipse.AzimuthDeg[i] };
        }

        return row;
    }

    private static Position PositionOf(V1.Points points, int i) => points switch
    {
        { Geodetic: { HeightM.Count: > 0 } p } => new() { Geodetic = new() { LatitudeDeg = p.LatitudeDeg[i], LongitudeDeg = p.LongitudeDeg[i], HeightM = p.HeightM[i] } },
        { Geodetic: { } p } => new() { Geodetic = new() { LatitudeDeg = p.LatitudeDeg[i], LongitudeDeg = p.LongitudeDeg[i] } },
        { Projected: { HeightM.Count: > 0 } p } => new() { Projected = new() { EastingCrsUnits = p.EastingCrsUnits[i], NorthingCrsUnits = p.NorthingCrsUnits[i], HeightM = p.HeightM[i] } },
        { Projected: { } p } => new() { Projected = new() { EastingCrsUnits = p.EastingCrsUnits[i], NorthingCrsUnits = p.NorthingCrsUnits[i] } },
        { Geocentric: var p } => new() { Geocentric = new() { XM = p.XM[i], YM = p.YM[i], ZM = p.ZM[i] } },
    };

    /// <returns>Null if the fix stream must serve. It also reports any refusal.</returns>
    private async Task<TransformedFix[]?> TryColumnsAsync(NmeaFix[] batch, CancellationToken cancellation)
    {
        if (options.LeverArm is not null || batch.Any(fix => fix.Datum is not null))
        {
            return null;
        }

        try
        {
            // A column is whole or absent, so fixes go with those that have the same parts.
            var results = new TransformedFix[batch.Length];
            foreach (var alike in Enumerable.Range(0, batch.Length).GroupBy(i => (batch[i].HeightMetres is null ? 0 : 1) + (batch[i].Covariance is null ? 0 : 2)))
            {
                var request = new TransformPointsRequest { Settings = settings, Points = ToColumns(alike.Select(i => batch[i])) };
                var answer = (await client.Transforms.TransformPointsAsync(request, cancellationToken: cancellation)).Result;
                var (row, lastRoute) = (0, "");
                foreach (var i in alike)
                {
                    var result = results[i] = RowOf(answer, row++);
                    result.Route = result.Outcome.RouteId == lastRoute ? null : Find(answer, lastRoute = result.Outcome.RouteId);
                }
            }

            return results;
        }
        catch (RpcException)
        {
            return null;
        }

        static Route? Find(TransformedPoints answer, string id) => answer.Routes.FirstOrDefault(route => route.Id == id);
    }
}
