using GrpcFrames.Estimation.Fitting;
using GrpcFrames.Estimation.Reductions;
using GrpcFrames.Estimation.Results;
using GrpcFrames.Formats.Proj;
using GrpcFrames.Formats.Reports;
using GrpcFrames.Geodesy.Helmert;
using GrpcFrames.Geodesy.Plans;
using GrpcFrames.Geodesy.Space;
using GrpcFrames.Server.Calls;
using GrpcFrames.Server.Catalogue;
using GrpcFrames.Server.Stations;

namespace GrpcFrames.Server.Fits;

/// <summary>Maps Helmert fits.</summary>
internal static class FitMapping
{
    /// <summary>Seven parameters, unless it says otherwise.</summary>
    public static HelmertModel ToDomain(this V1.HelmertModel? model)
    {
        var count = model?.ParameterCount ?? 0;
        return new(count == 0 ? HelmertTerms.Count : count, model?.Held);
    }

    public static SetFitSettings ToSettings(this V1.FitHelmertRequest request) => new()
    {
        Pairing = request.Pairing.ToDomain(),
        Model = request.Model.ToDomain(),
        Weighting = request.Weighting.ToDomain(),
        Outliers = request.Outliers.ToDomain(),
        ToleranceMetres = request.HasToleranceM ? request.ToleranceM : SetFitSettings.DefaultToleranceMetres,
    };

    /// <param name="provenance">Null if no report is wanted.</param>
    public static V1.FitHelmertResponse ToResponse(this SetFit result, Transformer transformer, Provenance? provenance)
    {
        var transformation = result.ToTransformation();
        var sourceEllipsoid = transformation is null ? null : result.Source.Ellipsoid;
        var pairs = result.Paired.Pairs;
        var fit = result.Fit.ToMessage(sourceEllipsoid, index => (pairs[index].Source, pairs[index].Target));
        var mayLeadToWgs84 = result.MayLeadToWgs84(transformer);
        fit.Towgs84 = mayLeadToWgs84 ? fit.Towgs84 : "";
        return new V1.FitHelmertResponse
        {
            Fit = fit,
            SourceLeftOut = { result.Paired.SourceLeftOut.Select(station => station.ToLeftOut()) },
            TargetLeftOut = { result.Paired.TargetLeftOut.Select(station => station.ToLeftOut()) },
            Transformation = transformation?.ToMessage(),
            SourceEllipsoid = result.Source.Ellipsoid.ToMessage(),
            TargetEllipsoid = result.Target.Ellipsoid.ToMessage(),
            ReportHtml = provenance is null ? "" : Report.Of(result, provenance, mayLeadToWgs84),
        }.With(result.Paired.Epoch?.Year, (response, year) => response.EpochYear = year);
    }

    /// <param name="sourceEllipsoid">Null if the source is on a site's own axes.</param>
    /// <param name="endsOf">For the index of a station, what was applied to it in each set. Null for a running fit.</param>
    public static V1.HelmertFit ToMessage(
        this HelmertFit fit, Ellipsoid? sourceEllipsoid, Func<int, (ReducedStation Source, ReducedStation? Target)>? endsOf)
    {
        var estimate = fit.Estimate;
        var indexes = Enumerable.Range(0, estimate.Parameters.Count);
        var message = new V1.HelmertFit
        {
            PositionVector = estimate.PositionVector.ToMessage(),
            CoordinateFrame = estimate.CoordinateFrame.ToMessage(),
            Parameters = { estimate.Parameters.Select(parameter => parameter.ToMessage()) },
            Correlations = { indexes.SelectMany(_ => indexes, estimate.Correlation) },
            ProjPipeline = ProjStrings.Pipeline(estimate.PositionVector),
            StationsUsed = fit.StationsUsed,
            Weighting = fit.Settings.Weighting.ToMessage(),
            PositionStatistics = fit.Positions.ToMessage(),
            PositionScatter = fit.Positions.ToPositionScatter(hasResiduals: endsOf is not null),
            VelocityStatistics = fit.Velocities?.ToMessage(),
            VelocityScatter = fit.Velocities?.ToVelocityScatter(),
            SiteAxes = !fit.IsGeocentric,
            Notes = { fit.Notes.Select(note => note.ToMessage()) },
        };

        message.Stations.Capacity = fit.Stations.Count;
        message.Stations.AddRange(fit.Stations.Select((station, index) => ToMessage(station, endsOf?.Invoke(index))));

        // Latitude and longitude mean nothing on a site's own axes.
        if (fit.IsGeocentric && sourceEllipsoid is not null)
        {
            message.ProjGeodeticPipeline =
                ProjStrings.GeodeticPipeline(estimate.PositionVector, sourceEllipsoid, fit.Settings.TargetEllipsoid);
            message.Towgs84 = estimate.SmallAngleTerms is { } terms ? ProjStrings.ToWgs84(terms) : "";
        }

        return message;
    }

    private static V1.FittedStation ToMessage(StationResidual station, (ReducedStation Source, ReducedStation? Target)? ends)
    {
        var source = ends?.Source.ToReduction();
        var isSameAtBothEnds = ends is ({ } from, { } to) && AreUncorrectedNamesakes(from, to);
        return new()
        {
            Source = source,
            Target = isSameAtBothEnds ? source : ends?.Target?.ToReduction(),
            Position = station.Position.ToPositionResidual(),
            Velocity = station.Velocity?.ToVelocityResidual(),
            HorizontalOnly = station.HorizontalOnly,
            RejectionOrder = station.RejectionOrder ?? 0,
            Suspect = station.IsSuspect,
        };
    }

    /// <summary>True of most pairs of a large fit, for which one message then serves both ends.</summary>
    private static bool AreUncorrectedNamesakes(ReducedStation source, ReducedStation target) =>
        source is { Corrections: [], Notes: [] }
        && target is { Corrections: [], Notes: [] }
        && source.Station.Solution == target.Station.Solution
        && source.Station.Label == target.Station.Label;
}
