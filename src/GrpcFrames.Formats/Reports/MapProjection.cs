using System.Numerics;
using GrpcFrames.Geodesy.Space;

namespace GrpcFrames.Formats.Reports;

/// <summary>
/// Places a network on a drawing, x to the right and y down. A region is shown as the globe looks from above its
/// centre, a wider network on a plain grid of latitude and longitude, and a site's own axes as they are.
/// </summary>
internal sealed class MapProjection
{
    private const double EarthRadiusMetres = 6_371_000;

    // Narrower maps would show the coastlines' own coarseness.
    private const double NarrowestCoastMetres = 600_000;

    // A station over 45° from the network's centre makes it a map of the world.
    private const double MinRegionalCosine = 0.7;

    // In units of the drawing, for both sides together. It leaves room for the arrows.
    private const float Margin = 150;

    private static readonly GeodeticPosition[][] WorldCoasts =
    [
        .. ReportPage.Resource(Coastlines.FileName)
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Where(line => line[0] != '#')
            .Select(line => Array.ConvertAll(line.Split(' '), ParseLongitudeLatitude)),
    ];

    private readonly bool _isGeocentric;
    private readonly Matrix3 _view = Matrix3.Identity;
    private readonly Vector3d _middle;

    public MapProjection(IReadOnlyList<Vector3d> stations, bool isGeocentric)
    {
        _isGeocentric = isGeocentric;
        var centre = stations.Aggregate((sum, station) => sum + station) / stations.Count;
        IsWorld = isGeocentric
            && stations.Any(station => station.Dot(centre) <= MinRegionalCosine * station.Length * centre.Length);
        Size = IsWorld ? new(1040, 520) : new(520, 440);
        if (isGeocentric && !IsWorld)
        {
            _view = Ellipsoid.Grs80.ToGeodetic(centre).ToEastNorthUp();
        }

        var seen = stations.Select(station => _view * station).ToList();
        Vector3d low = new(
            seen.Min(p => p.X), seen.Min(p => p.Y), 0), high = new(seen.Max(p => p.X), seen.Max(p => p.Y), 0);
        _middle = (low + high) / 2;

        // A lone station gets a map a kilometre wide.
        var metresPerUnit = Math.Max((high.X - low.X) / (Size.X - Margin), (high.Y - low.Y) / (Size.Y - Margin));
        MetresPerUnit = metresPerUnit > 1e-6 ? metresPerUnit : 2;
    }

    public bool IsWorld { get; }

    public Vector2 Size { get; }

    /// <summary>At the centre of a map that is not of the world.</summary>
    public double MetresPerUnit { get; }

    public IEnumerable<IEnumerable<Vector2>> Coasts =>
        _isGeocentric && (IsWorld || MetresPerUnit * Size.X > NarrowestCoastMetres) ? WorldCoasts.SelectMany(Visible) : [];

    /// <summary>Every 30 degrees on a map of the world.</summary>
    public IEnumerable<IEnumerable<Vector2>> Graticule => !IsWorld ? [] :
        Enumerable.Range(1, 11).Select(i => new Vector2[] { new(i * Size.X / 12, 0), new(i * Size.X / 12, Size.Y) })
            .Concat(
                Enumerable.Range(1, 5).Select(
                    i => new Vector2[] { new(0, i * Size.Y / 6), new(Size.X, i * Size.Y / 6) }));

    public Vector2 Place(Vector3d position)
    {
        if (IsWorld)
        {
            var place = Ellipsoid.Grs80.ToGeodetic(position);
            return Size * new Vector2(
                (float)(place.LongitudeDegrees + 180) / 360, (float)(90 - place.LatitudeDegrees) / 180);
        }

        return (Size / 2) + Flat(((_view * position) - _middle) / MetresPerUnit);
    }

    /// <summary>The east and north of a station's vector on the drawing, with its length kept.</summary>
    public Vector2 Direction(Vector3d position, Vector3d eastNorthUp)
    {
        var level = eastNorthUp with { Z = 0 };
        if (IsWorld || !_isGeocentric || level.Length == 0)
        {
            return Flat(level);
        }

        var seen = (_view * (Ellipsoid.Grs80.ToGeodetic(position).ToEastNorthUp().Transposed * level)) with { Z = 0 };
        return Flat(level.Length / seen.Length * seen);
    }

    private static GeodeticPosition ParseLongitudeLatitude(string pair)
    {
        var degrees = pair.Split(',');
        return new(double.Parse(degrees[1]), double.Parse(degrees[0]), 0);
    }

    private static Vector2 Flat(Vector3d v) => new((float)v.X, (float)-v.Y);

    /// <summary>Breaks a line where it leaves the drawing, passes behind the globe or crosses 180°.</summary>
    private IEnumerable<List<Vector2>> Visible(GeodeticPosition[] line)
    {
        List<List<Vector2>> pieces = [[]];
        foreach (var position in line.Select(Ellipsoid.Grs80.ToGeocentric))
        {
            var point = Place(position);
            var facesViewer = (_view * position).Z > 0.05 * EarthRadiusMetres;
            var isNearDrawing = Vector2.Distance(point, Size / 2) < 2 * Size.X;
            var isShown = IsWorld || (facesViewer && isNearDrawing);
            var crosses180 = IsWorld && pieces[^1] is [.., var last] && Math.Abs(point.X - last.X) > Size.X / 2;
            if (!isShown || crosses180)
            {
                pieces.Add([]);
            }

            if (isShown)
            {
                pieces[^1].Add(point);
            }
        }

        return pieces.Where(piece => piece.Count > 1);
    }
}
