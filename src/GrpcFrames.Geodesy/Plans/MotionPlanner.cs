using GrpcFrames.Geodesy.BuiltInData;
using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Methods;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Routing;
using GrpcFrames.Geodesy.Tectonics;
using GrpcFrames.Geodesy.Units;

namespace GrpcFrames.Geodesy.Plans;

/// <summary>Finds what can move the points of a frame through time. The rules are in docs/moving-earth.md.</summary>
internal sealed class MotionPlanner(RoutePlanner planner, Frame frame)
{
    private const string GlobalFrame = "ITRF2020";

    // Frames that are linked this well, with no rates, move together.
    private const double SameMotionMetres = 0.1;

    // An outcome holds a mover's number in a byte.
    private const int MaxModels = 100;

    private static readonly Transformation[] PointMotions = [.. DataRow.Read<Plate>("point-motions.tsv").Select(ToPointMotion)];

    /// <summary>Null if the settings ask for no other epoch.</summary>
    /// <exception cref="RefusalException">A plate or its model is unknown, or is named to no purpose.</exception>
    public EpochStage? Plan(TransformSettings settings, Frame target, PlannedRoute[] routes)
    {
        var namesPlate = settings.Plate.Length > 0 || settings.PlateModel.Length > 0;
        if (settings.TargetEpoch is not { } epoch)
        {
            return namesPlate
                ? throw Reason.InvalidRequest.Because("A plate moves points only to a target epoch. Give one, or name no plate.")
                : null;
        }

        Mover[] plate = namesPlate ? PlateOf(settings) : [];
        var motion = new GroundMotion(frame, [.. Models(target), .. plate]);
        var routeMoves = Array.Exists(routes, route => route.AreGridsAtHand && EpochStage.LeavesFixedEpoch(route.Route));
        var realizations = planner.Graph[frame].IsPlainWgs84 && target != frame ? Realizations() : null;
        return new(epoch, frame, motion, routeMoves, realizations);
    }

    /// <summary>A saved model counts only between its own frames and others, so it changes no built-in answer.</summary>
    public IEnumerable<Mover> Models(Frame target)
    {
        planner.LostLinks.CheckMotion(frame);
        planner.LostLinks.CheckMotion(target);
        var links = planner.Catalogue.Transformations
            .Where(link => link is { Method: MotionMethod { HasRates: true }, Use: not TransformationUse.PinnedOnly })
            .Where(link => link.IsBuiltIn || IsOfUsersFrame(link, frame) || IsOfUsersFrame(link, target))
            .OrderBy(link => link.IsBuiltIn);
        return links.Select(ThroughLink).Concat(PointMotions.Select(WithinFrame)).OfType<Mover>().Take(MaxModels);
    }

    private static bool IsOfUsersFrame(Transformation link, Frame end) =>
        !end.IsBuiltIn && (link.Source == end.Id || link.Target == end.Id);

    private static Transformation ToPointMotion(DataRow row)
    {
        var method = new VelocityGridMethod([new(row["file"])]) { TargetEpoch = Epoch.FromYear(row.Number("epoch")) };
        return new(row.Id, row["name"], row["frame"], row["frame"], method)
        {
            AccuracyMetres = row.Number("accuracy_m"),
            Area = new(row["name"], Box.ParseAll(row["boxes"])),
            IsBuiltIn = true,
        };
    }

    private ModelMover? ThroughLink(Transformation link)
    {
        var method = (MotionMethod)link.Method;
        if ((method.SourceEpoch ?? method.TargetEpoch) is null)
        {
            return null;
        }

        var still = planner.Catalogue.GetFrame(method.TargetEpoch is null ? link.Source : link.Target);
        var route = planner.Between(frame, still).Select(planned => planned.Route).FirstOrDefault(route =>
            route.Legs is [.., var last] && ReferenceEquals(last.Transformation, link) && route.Legs.SkipLast(1).All(FollowsTime));
        return route is null ? null : new(link, Prepared(route), Prepared(route.Reversed()));
    }

    private ModelMover? WithinFrame(Transformation motion)
    {
        if (planner.Catalogue.FindFrame(motion.Source) is not { IsBuiltIn: true } home || RouteInTimeTo(home) is not { } approach)
        {
            return null;
        }

        var route = new Route([.. approach.Legs, new(motion, IsInverse: false, home, home)]);
        return route.Area.IsEmpty ? null : new(motion, Prepared(route), Prepared(route.Reversed()));
    }

    /// <summary>Empty if it is not known how the frame moves against the ITRF.</summary>
    private Mover[] PlateOf(TransformSettings settings)
    {
        if (settings.Plate.Length == 0 || settings.PlateModel.Length == 0)
        {
            throw Reason.InvalidRequest.Because("Name both a plate and a plate model, such as EURA and ITRF2020.");
        }

        var plate = Plate.Find(settings.Plate)
            ?? throw Reason.InvalidRequest.Because($"The settings name {Plate.DescribeUnknown(settings.Plate)}");
        var model = PlateModel.Named(settings.PlateModel);
        var rotation = model.RotationOf(plate)
            ?? throw Reason.InvalidRequest.Because($"{model.Id} lacks the plate {plate.Name}. Name another model.");
        if (planner.Graph[frame].IsGlobal)
        {
            return [new PlateMover(plate, model, rotation, trip: null)];
        }

        return RouteInTimeTo(planner.Catalogue.GetBuiltInFrame(GlobalFrame)) is { } route
            ? [new PlateMover(plate, model, rotation, (Prepared(route), Prepared(route.Reversed())))]
            : [];
    }

    /// <summary>From plain WGS 84 to a frame that means the same at every epoch, and back.</summary>
    private RealizationChange Realizations()
    {
        var global = planner.Catalogue.GetBuiltInFrame(GlobalFrame);
        return new(Stage(frame, global), Stage(global, frame));

        RouteStage Stage(Frame from, Frame to) =>
            new(from, new(Array.FindAll(planner.Between(from, to), route => route.Route.Legs.All(FollowsTime)), default));
    }

    private Route? RouteInTimeTo(Frame other) =>
        planner.Between(frame, other).Select(planned => planned.Route).FirstOrDefault(route => route.Legs.All(FollowsTime));

    /// <summary>Whether a leg says truly how its two frames move against each other.</summary>
    private bool FollowsTime(Leg leg)
    {
        var link = leg.Transformation;
        if (link.Method is not HelmertMethod)
        {
            return link.Method is MembershipMethod { IsMeant: true };
        }

        var from = planner.Graph[leg.From];
        var to = planner.Graph[leg.To];
        var areBothExact = from is { IsModern: true, IsLoose: false } && to is { IsModern: true, IsLoose: false };
        var moveTogether = from.IsGlobal == to.IsGlobal && (from.IsGlobal || link.AccuracyMetres <= SameMotionMetres);
        return link.HasRates || (areBothExact && moveTogether && !link.Period.IsBounded);
    }

    private PlannedRoute Prepared(Route route) => new(route, route.Legs[0].From, planner, isPinned: true);
}
