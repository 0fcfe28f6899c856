using GrpcFrames.Estimation.Combining;
using GrpcFrames.Estimation.Fitting;
using GrpcFrames.Estimation.Stations;
using GrpcFrames.Formats.Reports;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Server.Calls;
using GrpcFrames.Server.Catalogue;
using GrpcFrames.Server.Stations;

namespace GrpcFrames.Server.Fits;

/// <summary>Maps combinations.</summary>
internal static class CombinationMapping
{
    /// <summary>All but the reference, which has to be looked up.</summary>
    public static CombinationSettings ToSettings(this V1.CombineFramesRequest request) => new()
    {
        Id = request.Id.Length > 0 ? SavedId.Check(request.Id) : CombinationSettings.DefaultId,
        HeldSet = (int)Math.Min(request.HeldSetIndex, int.MaxValue),
        Epoch = StationMessages.EpochIf(request.HasEpochYear, request.EpochYear),
        Weighting = request.Weighting.ToDomain(),
        Outliers = request.Outliers.ToDomain(),
        LocalTies = [.. request.LocalTies.Select(ToDomain)],
        VelocitySpanYears = request.HasVelocitySpanYr ? request.VelocitySpanYr : CombinationSettings.DefaultVelocitySpanYears,
        SkippedCorrections = request.SkippedCorrections.ToDomain(),
    };

    public static V1.CombineFramesResponse ToResponse(
        this Combination result, IReadOnlyList<StationSet> sets, V1.CombineFramesRequest request) => new()
        {
            Set = result.Set.ToMessage(),
            Inputs = { result.Inputs.Zip(sets, ToMessage) },
            LocalTieResiduals = { result.LocalTies.Select(tie => tie.ToPositionResidual()) },
            Notes = { SetExports.Notes(result.Notes, result.Set, request.WantCsv) },
            Csv = request.WantCsv ? SetExports.Csv(result.Set) : "",
            Sinex = request.WantSinex ? SetExports.Sinex(result.Set) : "",
            ReportHtml = request.WantReport ? Report.Of(result) : "",
        };

    private static V1.CombinedInput ToMessage(CombinedInput input, StationSet set)
    {
        var isOnSiteAxes = !TiePoint.IsGeocentric(set.Stations[0].Position);
        return new()
        {
            Id = input.Id,
            Fit = input.Fit.ToMessage(isOnSiteAxes ? null : set.Ellipsoid, index => (input.Stations[index], null)),
            LeftOut = { input.LeftOut.Select(station => station.ToLeftOut()) },
        };
    }

    private static LocalTie ToDomain(V1.LocalTie tie, int index)
    {
        if (tie.Vector is null || tie.Covariance is null)
        {
            throw Reason.InvalidRequest.Because($"Local tie {index + 1} lacks its vector or its covariance. Give both.");
        }

        return new(tie.FromStation, tie.ToStation, tie.Vector.ToVector(), tie.Covariance.ToDomain());
    }
}
