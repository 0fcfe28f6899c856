using Grpc.Core;
using GrpcFrames.Estimation.Plates;
using GrpcFrames.Estimation.Stations;
using GrpcFrames.Server.Stations;

namespace GrpcFrames.Server.Fits;

/// <summary>Finds rotations in fields of velocities.</summary>
internal sealed partial class FitService
{
    public override async Task<V1.FitPlateRotationResponse> FitPlateRotation(
        V1.FitPlateRotationRequest request, ServerCallContext context)
    {
        var cancellation = context.CancellationToken;
        var fitter = request.ToFitter();
        var set = await resolver.ResolveAsync(request.Set, "set", cancellation, OnAnyEllipsoid);
        return fitter.Fit(set, cancellation).ToResponse(set);
    }

    public override async Task<V1.MeasureNetRotationResponse> MeasureNetRotation(
        V1.MeasureNetRotationRequest request, ServerCallContext context)
    {
        var cancellation = context.CancellationToken;
        var epoch = StationMessages.EpochIf(request.HasEpochYear, request.EpochYear);
        var set = await resolver.ResolveAsync(request.Set, "set", cancellation, OnAnyEllipsoid);
        return NetRotation.Measure(set, epoch, request.EqualWeights, cancellation).ToResponse(request.WantCsv);
    }

    /// <summary>Another ellipsoid changes a rotation by about one part in 10,000.</summary>
    private static SetDefaults OnAnyEllipsoid(SetDefaults defaults) => defaults with { AssumesGrs80 = true };
}
