using GrpcFrames.Estimation.Plates;
using GrpcFrames.Estimation.Stations;
using GrpcFrames.Geodesy.Tectonics;
using GrpcFrames.Server.Calls;
using GrpcFrames.Server.Catalogue;
using GrpcFrames.Server.Stations;

namespace GrpcFrames.Server.Fits;

/// <summary>Maps the messages about plate rotations and net rotation.</summary>
internal static class PlateMapping
{
    public static PlateFitter ToFitter(this V1.FitPlateRotationRequest request) => new()
    {
        Selection = new()
        {
            Plate = request.Plate.Length > 0 ? PlateNamed(request.Plate) : null,
            Stations = [.. request.Stations.Select(key => key.ToDomain())],
            Area = request.Area.ToDomain(),
            IncludeDeforming = request.IncludeDeforming,
        },
        Epoch = StationMessages.EpochIf(request.HasEpochYear, request.EpochYear),
        Weighting = request.Weighting.ToDomain(),
        Outliers = request.Outliers.ToDomain(),
    };

    public static V1.FitPlateRotationResponse ToResponse(this PlateFit fit, StationSet set) => new()
    {
        Rotation = fit.Estimate.ToMessage(),
        StationsUsed = fit.Stations.Count(station => station.IsUsed),
        Weighting = fit.Weighting.ToMessage(),
        Statistics = fit.Statistics.ToMessage(),
        Scatter = fit.Statistics.ToVelocityScatter(),
        Stations = { fit.Stations.Select(ToMessage) },
        LeftOut = { fit.LeftOut.Select(station => station.ToLeftOut()) },
        PlateModel = set.PlateModel?.Id ?? "",
        Transformation = fit.Transformation?.ToMessage(),
        Ellipsoid = set.Ellipsoid.ToMessage(),
        Notes = { fit.Notes.Select(note => note.ToMessage()) },
    };

    public static V1.MeasureNetRotationResponse ToResponse(this NetRotation net, bool wantCsv) => new()
    {
        Rotation = net.Estimate.ToMessage(),
        Set = net.Field.ToMessage(),
        LeftOut = { net.LeftOut.Select(station => station.ToLeftOut()) },
        Notes = { SetExports.Notes(net.Notes, net.Field, wantCsv) },
        Csv = wantCsv ? SetExports.Csv(net.Field) : "",
    };

    private static Plate PlateNamed(string name) =>
        Plate.Find(name) ?? throw StationReasons.UnknownPlate.Because($"The request names {Plate.DescribeUnknown(name)}");

    private static V1.PlateRotation ToMessage(this RotationEstimate estimate) => new()
    {
        Parameters = { estimate.Parameters.Select(parameter => parameter.ToMessage()) },
        CovarianceMas2PerYr2 = { estimate.Covariance?.ToMatrix().ToRows() ?? [] },
        Pole = estimate.Pole is not { } pole ? null : new()
        {
            LatitudeDeg = pole.LatitudeDegrees,
            LongitudeDeg = pole.LongitudeDegrees,
            RateDegPerMyr = pole.DegreesPerMillionYears,
            Covariance = { pole.Covariance?.ToMatrix().ToRows() ?? [] },
        },
    };

    private static V1.PlateStation ToMessage(PlateStation station) => new()
    {
        Station = station.Point.ToKey(),
        Plate = station.Plate?.Code ?? "",
        Role = (V1.PlateStationRole)station.Role,
        Residual = station.Diagnostics?.Position.ToVelocityResidual()
            ?? new() { Value = station.Residual.ToLocalVelocity() },
        RejectionOrder = station.Diagnostics?.RejectionOrder ?? 0,
        Departure = station.Departure?.ToLocalVelocity(),
        Notes = { station.Point.Notes.Select(note => note.ToMessage()) },
    };
}
