using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Grids;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Systems;

namespace GrpcFrames.Geodesy.Plans;

/// <summary>
/// Resolves requests into plans, over one catalogue and one set of grids, and remembers them. Shared between threads.
/// </summary>
public sealed class Transformer
{
    private const long UsualCacheBytes = 128 << 20;

    // What a plan takes without its routes. One with a definition's own frame also keeps a graph of the whole catalogue.
    private const int PlanBytes = 16 << 10, GraphBytes = 1 << 20;

    private readonly RoutePlanner _planner;
    private readonly CoordinateSystemReader _systems;
    private readonly BoundedCache<TransformSettings, Plan> _plans;

    /// <param name="cacheBytes">How much memory the plans and routes that it remembers may take.</param>
    public Transformer(FrameCatalogue catalogue, IGridSource grids, long cacheBytes = UsualCacheBytes)
    {
        _planner = new(catalogue, grids, cacheBytes / 2);
        _systems = new(catalogue);
        _plans = new(cacheBytes / 2, MakePlan, (_, plan) => plan.MemoryBytes);
    }

    public static Reason NoRoute { get; } = new("NO_ROUTE", RefusalKind.FailedPrecondition);

    public static Reason GridUnavailable { get; } = new("GRID_UNAVAILABLE", RefusalKind.FailedPrecondition);

    public FrameCatalogue Catalogue => _planner.Catalogue;

    public IGridSource Grids => _planner.Grids;

    /// <exception cref="RefusalException">A name is unknown, the settings are at odds, or no route could serve any point.</exception>
    public Plan Resolve(TransformSettings settings) => _plans.Get(settings);

    /// <summary>Whether <see cref="Resolve"/> would answer at once, with no search for routes.</summary>
    public bool HasPlan(TransformSettings settings) => _plans.Contains(settings);

    /// <summary>
    /// The routes in the order in which a point tries them, whether or not their grids are at hand. With no epoch,
    /// those bound to a period come last, newest first.
    /// </summary>
    /// <exception cref="RefusalException">A name is unknown, or the frames have no link at all.</exception>
    public IReadOnlyList<PlannedRoute> FindRoutes(string source, string target, (double Latitude, double Longitude)? at, double? year)
    {
        var from = _systems.Read(source);
        var to = _systems.Read(target);
        IEnumerable<PlannedRoute> routes = RoutesBetween(PlannerFor(from, to), from.Frame, to.Frame);
        if (at is var (latitude, longitude))
        {
            longitude = Math.IEEERemainder(longitude, 360);
            routes = routes
                .Where(planned => planned.Route.Area.Holds(latitude, longitude))
                .OrderByDescending(planned => planned.Route.Homeland.Holds(latitude, longitude));
        }

        if (year is { } epoch)
        {
            return [.. routes.Where(planned => planned.Route.Period.Covers(new(epoch, epoch)) && !planned.Route.IsForUndatedPoints)];
        }

        return [.. routes
            .OrderBy(planned => planned.Route.Period.IsBounded)
            .ThenByDescending(planned => planned.Route.Period.UntilYear)];
    }

    /// <summary>The route that a point takes, with the grids that are at hand. Null if none would serve it.</summary>
    /// <exception cref="RefusalException">A name is unknown, or the frames have no link at all.</exception>
    public PlannedRoute? ChooseRoute(string source, string target, (double Latitude, double Longitude) at, double? year)
    {
        var from = _systems.Read(source);
        var to = _systems.Read(target);
        var chooser = new RouteChooser(RoutesBetween(PlannerFor(from, to), from.Frame, to.Frame), rules: default);
        return new RouteStage(from.Frame, chooser).RouteAt(at.Latitude, Math.IEEERemainder(at.Longitude, 360), year);
    }

    /// <exception cref="RefusalException">A name is unknown, or the frames have no link at all.</exception>
    public GridNeeds FindGrids(string source, string target, GridQuery query)
    {
        var from = _systems.Read(source);
        var to = _systems.Read(target);
        var planner = PlannerFor(from, to);
        var place = query.At is var (latitude, longitude) ? (latitude, Math.IEEERemainder(longitude, 360)) : query.At;
        return new(planner, from, to, RoutesBetween(planner, from.Frame, to.Frame), query with { At = place });
    }

    /// <summary>The models of the ground's motion that serve a frame.</summary>
    public GroundMotion MotionIn(Frame frame) => new(frame, [.. new MotionPlanner(_planner, frame).Models(target: frame)]);

    /// <summary>Whether the ground moves in a frame of the catalogue, as it does in an ITRF and in WGS 84.</summary>
    public bool IsGlobal(Frame frame) => frame.IsDynamic || _planner.Graph[frame].IsGlobal;

    private static long BytesOf(TransformSettings settings, CoordinateSystem source, CoordinateSystem target, PlannedRoute[] routes)
    {
        var characters = settings.Source.Length + settings.Target.Length + settings.RouteId.Length;
        var hasGraph = source.HasOwnFrame || target.HasOwnFrame;
        return PlanBytes + (hasGraph ? GraphBytes : 0) + (characters * sizeof(char)) + RoutePlanner.BytesOf(routes);
    }

    private static void Check(TransformSettings settings, CoordinateSystem source, CoordinateSystem target)
    {
        if (source.HasAutomaticZone)
        {
            throw Reason.InvalidRequest.Because(
                $"An automatic zone can only be a target. Name the source's zone, such as {source.Frame.Id}/UTM54N.");
        }

        if (settings.OutputForm is { } form && !CanGive(target, form))
        {
            throw Reason.InvalidRequest.Because(
                $"The target {target.Name} cannot give {form.ToWord()} coordinates. "
                + "Leave the output form out, or name another target.");
        }

        if (settings.WantProjectionFactors && target.Form != CoordinateForm.Projected)
        {
            throw Reason.InvalidRequest.Because($"Scale factor and convergence need a projected target, which {target.Name} is not.");
        }
    }

    /// <summary>A bare frame gives geodetic and geocentric coordinates alike.</summary>
    private static bool CanGive(CoordinateSystem target, CoordinateForm form) =>
        target.Form is null ? form != CoordinateForm.Projected : target.Form == form;

    private Plan MakePlan(TransformSettings settings)
    {
        var source = _systems.Read(settings.Source);
        var target = _systems.Read(settings.Target);
        Check(settings, source, target);
        var planner = PlannerFor(source, target);
        var pinned = settings.RouteId.Length > 0 ? planner.Pinned(settings.RouteId, source.Frame, target.Frame) : null;
        var routes = pinned is null ? RoutesBetween(planner, source.Frame, target.Frame) : [pinned];
        if (Array.TrueForAll(routes, route => route.HasGrids) && Array.TrueForAll(routes, route => route.MissingGrids.Count > 0))
        {
            var files = string.Join(" and ", routes[0].MissingGrids);
            throw GridUnavailable.Because(
                $"The route from {source.Frame.Id} to {target.Frame.Id} needs {files}. "
                + GridAdvice.For(routes[0].Grids, source, target));
        }

        var chooser = new RouteChooser(routes, new(IsPinned: pinned is not null, settings.AllowOutsideArea));
        var heights = new HeightPlanner(planner, AsRouted(source), AsRouted(target), pinned, settings.AllowOutsideArea).Plan();
        var epochs = new MotionPlanner(planner, source.Frame).Plan(settings, target.Frame, routes);
        var plan = new Plan(
            settings, source, target, new(source.Frame, chooser), heights, epochs, new(SiteOf(source), SiteOf(target)))
        {
            MemoryBytes = BytesOf(settings, source, target, routes),
        };

        // A stream holds its plan even after the cache has let it go.
        Allowance.Keep(plan.MemoryBytes);
        return plan;

        static CoordinateSystem AsRouted(CoordinateSystem system) => system with { Vertical = system.RoutedVertical };

        SiteStage? SiteOf(CoordinateSystem system) =>
            system.Site is null ? null : new(system, IsGlobal(system.Frame), settings.AllowOutsideArea);
    }

    /// <summary>The frames and shifts that definitions bring join the catalogue for that request alone.</summary>
    private RoutePlanner PlannerFor(CoordinateSystem source, CoordinateSystem target)
    {
        var own = new[] { source, target }.Where(system => system.HasOwnFrame).DistinctBy(system => system.Frame.Id).ToList();
        if (own.Count == 0)
        {
            return _planner;
        }

        if (source.Frame.Id != target.Frame.Id && own.Find(system => system.OwnLink is null) is { } unknown)
        {
            var causes = unknown.Notes.Where(note => note.Code == DefinedSystems.Contradicted).Select(note => $" {note.Text}");
            throw NoRoute.Because(
                $"The datum '{unknown.Frame.Name}' of {unknown.Name} is not known, so no route leads to or from it.{string.Concat(causes)} "
                + "Name a known datum in the definition, or give it TOWGS84.");
        }

        var links = own.Select(system => system.OwnLink).OfType<Transformation>();
        Allowance.Draw(GraphBytes);
        return new(Catalogue.With(own.ConvertAll(system => system.Frame), [.. links], []), Grids, GraphBytes);
    }

    private static PlannedRoute[] RoutesBetween(RoutePlanner planner, Frame source, Frame target) =>
        planner.Between(source, target) is { Length: > 0 } routes ? routes : throw NoLink(planner, source, target);

    private static RefusalException NoLink(RoutePlanner planner, Frame source, Frame target)
    {
        var saved = planner.Graph[source].Edges.Find(edge => edge.To.Frame == target && !edge.Transformation.IsBuiltIn);
        var cure = saved is null
            ? "Fit or register one."
            : $"To use the saved link between them, pin {saved.Transformation.Id} as the route.";
        return NoRoute.Because($"No published chain of transformations links {source.Id} to {target.Id} anywhere. {cure}");
    }
}
