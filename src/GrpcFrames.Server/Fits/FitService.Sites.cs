using Grpc.Core;
using GrpcFrames.Estimation.Calibration;
using GrpcFrames.Estimation.Stations;
using GrpcFrames.Formats.Reports;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Server.Calls;
using GrpcFrames.Server.Stations;

namespace GrpcFrames.Server.Fits;

/// <summary>The calibration of sites.</summary>
internal sealed partial class FitService
{
    public override async Task<V1.CalibrateSiteResponse> CalibrateSite(
        V1.CalibrateSiteRequest request, ServerCallContext context)
    {
        var cancellation = context.CancellationToken;
        var gnss = await resolver.ResolveAsync(request.Gnss, "GNSS positions", cancellation);
        var transformer = live.Transformer;
        var settings = request.ToSettings(transformer.Catalogue);
        var control = resolver.ReadControl(request.Control, request.ToControlUnit(settings), cancellation);
        var fit = SiteCalibrator.Calibrate(gnss, control.Without(request.ExcludedIds), settings, transformer, cancellation);
        return fit.ToResponse(request.WantReport ? PrepareReport(gnss, request.Gnss, request.Control) : null);
    }

    /// <summary>Draws the memory for a report on the set's stations, and records the files that it will name.</summary>
    private static Provenance PrepareReport(StationSet reported, params V1.StationSource[] sources)
    {
        StationMemory.DrawForReport(reported);
        var files = sources.SelectMany(source => source.Supplements.Prepend(source.File)).OfType<V1.StationFile>();
        return new(DateOnly.FromDateTime(DateTime.UtcNow),
            [.. files.Select(file => InputFile.Of(file.Name, file.Content.Span))]);
    }

    private async Task<V1.SaveFitResponse> SaveSiteAsync(V1.SaveFitRequest request, ServerCallContext context)
    {
        if (request.Site.Calibration is null || request.Area is not null)
        {
            throw Reason.InvalidRequest.Because(
                "A site is saved with its calibration and no area: that has its own radius.");
        }

        var system = new V1.SavedSystem
        {
            Id = request.Id,
            Calibration = request.Site.Calibration,
            Citation = request.Site.Citation
        };
        var notes = await editor.CreateAsync(system, context);
        return new() { System = system, Notes = { notes.Select(note => note.ToMessage()) } };
    }
}
