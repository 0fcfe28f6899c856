using GrpcFrames.Cli.Shell;
using GrpcFrames.V1;
using static GrpcFrames.Geodesy.Refusals.EnumWords;

namespace GrpcFrames.Cli.Stations;

/// <summary>Station sets for a person to read.</summary>
internal static class SetText
{
    // More would scroll the result off a terminal.
    private const int MaxNamed = 10;

    // A column that is empty for every station is left out.
    private static readonly (string Heading, Func<Station, string> Cell)[] StationColumns =
    [
        ("ID", s => s.Id),
        ("DOMES", s => s.Domes),
        ("CDP", s => s.Cdp),
        ("NAME", s => s.Name),
        ("TECHNIQUE", s => Word(s.Technique).ToUpperInvariant()),
        (">SOLUTION", s => s.Solution > 0 ? $"{s.Solution}" : ""),
        (">X (m)", s => $"{s.Geocentric?.XM:F4}"),
        (">Y (m)", s => $"{s.Geocentric?.YM:F4}"),
        (">Z (m)", s => $"{s.Geocentric?.ZM:F4}"),
        (">LAT", s => $"{s.Geodetic?.LatitudeDeg:F9}"),
        (">LON", s => $"{s.Geodetic?.LongitudeDeg:F9}"),
        (">VX (m/yr)", s => $"{s.Velocity?.XMPerYr:F5}"),
        (">VY (m/yr)", s => $"{s.Velocity?.YMPerYr:F5}"),
        (">VZ (m/yr)", s => $"{s.Velocity?.ZMPerYr:F5}"),
        ("EPOCH", s => Year(s.HasEpochYear, s.EpochYear)),
        ("PLATE", s => s.Plate),
        ("FROM", s => s.Validity is { } valid ? Year(valid.HasFromYear, valid.FromYear) : ""),
        ("UNTIL", s => s.Validity is { } valid ? Year(valid.HasUntilYear, valid.UntilYear) : ""),
        (">ECCENTRICITIES", s => s.Eccentricities.Count > 0 ? $"{s.Eccentricities.Count}" : ""),
        (">POST-SEISMIC TERMS", s => $"{s.PostSeismic?.Terms.Count}"),
    ];

    public static void WriteList(IEnumerable<StationSetSummary> sets, TextOutput output)
    {
        var table = new TextTable("SET", "FRAME", "EPOCH", "TIDE", "PLATE MODEL", ">POINTS", ">SOLUTIONS", "KIND");
        foreach (var set in sets)
        {
            table.Add(
                set.Id, set.Frame, Year(set.HasEpochYear, set.EpochYear), Word(set.TideSystem), set.PlateModel,
                $"{set.PointCount}", $"{set.SolutionCount}", set.BuiltIn ? "built-in" : "stored");
        }

        table.WriteTo(output);
    }

    public static void Write(StationSet set, TextOutput output)
    {
        var points = set.Stations.DistinctBy(PointKey).Count();
        (string Name, string Value)[] facts =
        [
            ("Set", set.Id),
            ("Frame", set.Frame),
            ("Epoch", Year(set.HasEpochYear, set.EpochYear)),
            ("Tide system", Word(set.TideSystem)),
            ("Plate model", set.PlateModel),
            ("Source", set.Citation),
            ("Stations", $"{set.Stations.Count} solutions for {points} points"),
            ("Covariance", set.FullCovariance.Count > 0 ? "full" : ""),
        ];
        foreach (var (name, value) in facts.Where(fact => fact.Value.Length > 0))
        {
            output.WriteWrapped($"{name + ":",-13}", value);
        }

        var columns = Array.FindAll(StationColumns, column => set.Stations.Any(station => column.Cell(station).Length > 0));
        var table = new TextTable(Array.ConvertAll(columns, column => column.Heading));
        foreach (var station in set.Stations)
        {
            table.Add(Array.ConvertAll(columns, column => column.Cell(station)));
        }

        output.WriteLine();
        table.WriteTo(output);
    }

    public static void SayNotes(this Invocation run, IEnumerable<Note> notes)
    {
        foreach (var note in notes)
        {
            run.Say($"note: {note.Text} ({note.Code})");
        }
    }

    /// <summary>Says each kind of note once, for the first station that has it.</summary>
    public static void SayStationNotes(this Invocation run, IEnumerable<Reduction> stations)
    {
        var notes = stations.SelectMany(station => station.Notes, (station, note) => (station.Station.Label, Note: note));
        foreach (var kind in notes.GroupBy(entry => entry.Note.Code))
        {
            var (label, note) = kind.First();
            var others = kind.Count() - 1;
            var more = others > 0 ? $", and {others} more like it" : "";
            run.Say($"note: {label}: {note.Text} ({note.Code}{more})");
        }
    }

    /// <summary>Names the first few, with their causes.</summary>
    public static void SayLeftOut(this Invocation run, IReadOnlyCollection<LeftOutStation> stations)
    {
        foreach (var station in stations.Take(MaxNamed))
        {
            run.Say($"left out: {station.Station.Label}: {station.Message}");
        }

        if (stations.Count > MaxNamed)
        {
            run.Say($"left out: {stations.Count - MaxNamed} more.");
        }
    }

    /// <summary>A value of an enum as flags spell it, such as <c>tide-free</c>. Empty if it is unspecified.</summary>
    public static string Word<T>(T value)
        where T : struct, Enum => value.Equals(default(T)) ? "" : value.ToWord().Replace('_', '-');

    /// <summary>What the solutions of one point share. A name counts only for a station that has no other identifier.</summary>
    private static (string, string, string, string, Technique, Monument, string) PointKey(Station station)
    {
        var hasIdentifier = station.Id.Length > 0 || station.Domes.Length > 0 || station.Cdp.Length > 0;
        var name = hasIdentifier ? "" : station.Name;
        return (station.Id, station.Domes, station.Cdp, station.PointCode, station.Technique, station.Monument, name);
    }

    private static string Year(bool isPresent, double year) => isPresent ? $"{year:0.0###}" : "";
}
