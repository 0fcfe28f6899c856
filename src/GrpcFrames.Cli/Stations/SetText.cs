using System.Text.Json;
using GrpcFrames.Cli.Shell;
using GrpcFrames.V1;

namespace GrpcFrames.Cli.Stations;

/// <summary>Station sets for a person to read.</summary>
internal static class SetText
{
    private const int MostNamed = 10;

    public static void WriteList(IEnumerable<StationSetSummary> sets, TextWriter output)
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

    public static void Write(StationSet set, TextWriter output)
    {
        var points = set.Stations.CountBy(s => (s.Id, s.Domes, s.Cdp, s.PointCode, s.Technique, s.Monument, s.Id + s.Domes + s.Cdp == "" ? s.Name : "")).Count();
        (string Name, string Value)[] facts =
        [
            ("Set", set.Id), ("Frame", set.Frame), ("Epoch", Year(set.HasEpochYear, set.EpochYear)), ("Tide system", Word(set.TideSystem)),
            ("Plate model", set.PlateModel), ("Source", set.Citation), ("Stations", $"{set.Stations.Count} solutions for {points} points"),
            ("Covariance", set.FullCovariance.Count > 0 ? "full" : ""),
        ];
        foreach (var (name, value) in facts.Where(fact => fact.Value.Length > 0))
        {
            output.WriteLine(TextTable.Printable($"{name + ":",-13}{value}"));
        }

        (string Heading, Func<Station, string> Cell)[] columns =
        [
            ("ID", s => s.Id), ("DOMES", s => s.Domes), ("CDP", s => s.Cdp), ("NAME", s => s.Name), ("TECHNIQUE", s => Word(s.Technique).ToUpperInvariant()),
            (">SOLUTION", s => s.Solution > 0 ? $"{s.Solution}" : ""),
            (">X (m)", s => $"{s.Geocentric?.XM:F4}"), (">Y (m)", s => $"{s.Geocentric?.YM:F4}"), (">Z (m)", s => $"{s.Geocentric?.ZM:F4}"),
            (">LAT", s => $"{s.Geodetic?.LatitudeDeg:F9}"), (">LON", s => $"{s.Geodetic?.LongitudeDeg:F9}"),
            (">VX (m/yr)", s => $"{s.Velocity?.XMPerYr:F5}"), (">VY (m/yr)", s => $"{s.Velocity?.YMPerYr:F5}"), (">VZ (m/yr)", s => $"{s.Velocity?.ZMPerYr:F5}"),
            ("EPOCH", s => Year(s.HasEpochYear, s.EpochYear)), ("PLATE", s => s.Plate),
            ("FROM", s => s.Validity is { } valid ? Year(valid.HasFromYear, valid.FromYear) : ""),
            ("UNTIL", s => s.Validity is { } valid ? Year(valid.HasUntilYear, valid.UntilYear) : ""),
            (">ECCENTRICITIES", s => s.Eccentricities.Count > 0 ? $"{s.Eccentricities.Count}" : ""), (">POST-SEISMIC TERMS", s => $"{s.PostSeismic?.Terms.Count}"),
        ];
        columns = Array.FindAll(columns, column => set.Stations.Any(station => column.Cell(station).Length > 0));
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
        foreach (var kind in stations.SelectMany(station => station.Notes, (station, note) => (station.Station.Label, note)).GroupBy(entry => entry.note.Code))
        {
            var (label, note) = kind.First();
            run.Say($"note: {label}: {note.Text} ({note.Code}{(kind.Count() > 1 ? $", and {kind.Count() - 1} more like it" : "")})");
        }
    }

    /// <summary>Names the first few, with their causes.</summary>
    public static void SayLeftOut(this Invocation run, IReadOnlyCollection<LeftOutStation> stations)
    {
        foreach (var station in stations.Take(MostNamed))
        {
            run.Say($"left out: {station.Station.Label}: {station.Message}");
        }

        if (stations.Count > MostNamed)
        {
            run.Say($"left out: {stations.Count - MostNamed} more.");
        }
    }

    /// <summary>A value of an enum as flags spell it, such as <c>tide-free</c>. Empty if it is unspecified.</summary>
    public static string Word<T>(T value)
        where T : struct, Enum => value.Equals(default(T)) ? "" : JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    private static string Year(bool isPresent, double year) => isPresent ? $"{year:0.0###}" : "";
}
