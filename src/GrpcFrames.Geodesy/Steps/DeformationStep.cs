using System.Runtime.CompilerServices;
using GrpcFrames.Geodesy.Lanes;
using GrpcFrames.Geodesy.Space;
using static GrpcFrames.Geodesy.Steps.DeformationField;

namespace GrpcFrames.Geodesy.Steps;

/// <summary>What a <see cref="DeformationStep"/> adds to a point.</summary>
internal enum DeformationMode
{
    Forward,
    Inverse,

    /// <summary>A year's motion at the rate of the point's epoch.</summary>
    OneYear,
}

/// <summary>
/// Displaces points by a deformation model, each at its own epoch, as PROJ's specification of the format lays down.
/// They are geodetic, or eastings and northings if the model is defined on a map.
/// </summary>
internal sealed class DeformationStep(DeformationField field, DeformationMode mode) : IStep
{
    // Across the faults of the Kaikōura earthquake, each iteration still gains a digit.
    private const int MaxIterations = 40;
    private const double SettledMetres = 1e-7;

    // Where a grid ends, a model jumps by a fraction of a millimetre, and a point in that gap has no exact origin.
    private const double MaxGapMetres = 0.001;

    private const double DegreesPerRadian = 180 / Math.PI;

    // The ellipsoids of modern frames turn a metre into the same angle within 1e-11.
    private static readonly Ellipsoid Figure = Ellipsoid.Grs80;

    private readonly bool _addsGeocentrically = field.Model.AddsGeocentrically && !field.IsProjected;
    private readonly bool _addsAsItIs = field.Model.IsAngular || field.IsProjected;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public void Apply(Tile tile)
    {
        tile.Pad();
        var given = new Places(
            field.IsProjected ? tile.B : tile.A, field.IsProjected ? tile.A : tile.B, tile.Epochs, TileExtent.Of(tile, tile.Epochs));
        var heights = tile.C;
        Span<int> points = stackalloc int[tile.Count];
        Span<Place> starts = stackalloc Place[tile.Count], ends = stackalloc Place[tile.Count];
        for (var i = 0; i < starts.Length; i++)
        {
            points[i] = i;
            starts[i] = new(given.Norths[i], given.Easts[i], heights[i]);
        }

        if (mode == DeformationMode.Inverse)
        {
            FindOrigins(points, targets: starts, given, origins: ends, tile.Width);
        }
        else
        {
            Displace(points, starts, given, ends, tile.Width);
        }

        // A point beside the model may have its origin inside, so only the origin must be within it.
        var origins = mode == DeformationMode.Inverse ? ends : starts;
        for (var i = 0; i < ends.Length; i++)
        {
            var isPastPole = !field.IsProjected && Math.Abs(ends[i].North) > 90;
            var end = field.Holds(origins[i].North, origins[i].East, given.Years[i]) && !isPastPole ? ends[i] : Place.None;
            given.Norths[i] = end.North;
            given.Easts[i] = field.IsProjected ? end.East : Trigonometry.WrapDegrees<OneLane>(end.East).Value;
            heights[i] = end.Height;
        }
    }

    private static Vector3d OnEllipsoid(Place place) => Figure.ToGeocentric(new(place.North, place.East, 0));

    private static Place Beneath(Vector3d position, double height)
    {
        var place = Figure.ToGeodetic(position);
        return new(place.LatitudeDegrees, place.LongitudeDegrees, height);
    }

    /// <summary>Adds to some of the starts the displacements that are read at the places.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    private void Displace(ReadOnlySpan<int> points, ReadOnlySpan<Place> starts, in Places places, Span<Place> ends, LaneWidth width)
    {
        Span<Vector3d> offsets = stackalloc Vector3d[starts.Length];
        field.Sum(points, places, asRate: mode == DeformationMode.OneYear, offsets);
        if (!_addsAsItIs && !_addsGeocentrically)
        {
            width.Run<MetresToDegrees, bool>(new(points, starts, offsets));
        }

        foreach (var i in points)
        {
            ends[i] = Add(starts[i], offsets[i]);
        }
    }

    /// <summary>Each point stops when it has settled, so its answer does not depend on the rest of the tile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    private void FindOrigins(Span<int> unsettled, ReadOnlySpan<Place> targets, in Places given, Span<Place> origins, LaneWidth width)
    {
        Span<Place> reached = stackalloc Place[targets.Length];
        Span<double> norths = stackalloc double[targets.Length], easts = stackalloc double[targets.Length];
        targets.CopyTo(origins);
        for (var iteration = 1; !unsettled.IsEmpty; iteration++)
        {
            foreach (var i in unsettled)
            {
                (norths[i], easts[i]) = field.Clamp(origins[i].North, origins[i].East);
            }

            Displace(unsettled, origins, new(norths, easts, given.Years, given.YearRange), reached, width);
            var count = 0;
            foreach (var i in unsettled)
            {
                (origins[i], var missMetres) = Correct(origins[i], reached[i], targets[i]);
                if (missMetres > SettledMetres && iteration < MaxIterations)
                {
                    unsettled[count++] = i;
                }
                else if (!(missMetres <= MaxGapMetres))
                {
                    origins[i] = Place.None;
                }
            }

            unsettled = unsettled[..count];
        }
    }

    /// <summary>Moves an estimate of the origin by as much as its displaced point misses the target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Place Origin, double MissMetres) Correct(Place origin, Place reached, Place target)
    {
        var height = origin.Height + (target.Height - reached.Height);
        if (_addsGeocentrically)
        {
            var miss = OnEllipsoid(target) - OnEllipsoid(reached);
            return (Beneath(OnEllipsoid(origin) + miss, height), miss.Length);
        }

        var north = target.North - reached.North;
        var east = target.East - reached.East;
        var missMetres = (Math.Abs(north) + Math.Abs(east)) * (field.IsProjected ? 1 : Ellipsoid.MeanMetresPerDegree);
        return (new(origin.North + north, origin.East + east, height), missMetres);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Place Add(Place point, Vector3d offset)
    {
        var height = point.Height + offset.Z;
        if (!_addsGeocentrically || _addsAsItIs)
        {
            return new(point.North + offset.Y, point.East + offset.X, height);
        }

        var toGeocentric = new GeodeticPosition(point.North, point.East, 0).ToEastNorthUp().Transposed;
        return Beneath(OnEllipsoid(point) + (toGeocentric * (offset with { Z = 0 })), height);
    }

    /// <summary>Metres become angles by the radii of curvature on the ellipsoid, whatever the height.</summary>
    private readonly ref struct MetresToDegrees(ReadOnlySpan<int> points, ReadOnlySpan<Place> places, Span<Vector3d> offsets)
        : ILaneWork<bool>
    {
        private readonly ReadOnlySpan<int> _points = points;
        private readonly ReadOnlySpan<Place> _places = places;
        private readonly Span<Vector3d> _offsets = offsets;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public bool Run<T>()
            where T : struct, ILanes<T>
        {
            var room = _points.Length + T.Count;
            Span<double> latitudes = stackalloc double[room], perNorth = stackalloc double[room], perEast = stackalloc double[room];
            for (var i = 0; i < _points.Length; i++)
            {
                latitudes[i] = _places[_points[i]].North;
            }

            var eccentricitySquared = Figure.EccentricitySquared;
            var degreesPerEquatorialMetre = DegreesPerRadian / Figure.SemiMajorAxisMetres;
            for (var i = 0; i < _points.Length; i += T.Count)
            {
                var (sin, cos) = Trigonometry.SinCosDegrees(T.Load(ref latitudes[0], i));
                var wSquared = 1 - (eccentricitySquared * sin * sin);
                var degreesPerMetre = degreesPerEquatorialMetre * T.Sqrt(wSquared);
                (degreesPerMetre * wSquared * (1 / (1 - eccentricitySquared))).Store(ref perNorth[0], i);
                (degreesPerMetre / cos).Store(ref perEast[0], i);
            }

            for (var i = 0; i < _points.Length; i++)
            {
                // At a pole a metre east is no finite angle.
                ref var offset = ref _offsets[_points[i]];
                offset = new(offset.X == 0 ? 0 : offset.X * perEast[i], offset.Y * perNorth[i], offset.Z);
            }

            return true;
        }
    }

    private readonly record struct Place(double North, double East, double Height)
    {
        public static Place None => new(double.NaN, double.NaN, double.NaN);
    }
}
