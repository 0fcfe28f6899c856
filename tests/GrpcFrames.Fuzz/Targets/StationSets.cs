using GrpcFrames.Estimation.Stations;
using GrpcFrames.Formats.Stations;
using GrpcFrames.Formats.Tables;
using GrpcFrames.Geodesy.Catalogue;
using GrpcFrames.Geodesy.Units;
using GrpcFrames.Server.Stations;

namespace GrpcFrames.Fuzz.Targets;

/// <summary>Reads and writes a set by the server's steps.</summary>
internal static class StationSets
{
    public static StationFiles NewFiles() => new(new(ImportBytes: Tables.ImportBytes, FullCovarianceStations: 100));

    public static SetDefaults Defaults(bool hasEpoch) =>
        new(FrameCatalogue.BuiltIn) { FallbackFrame = "ITRF2020", Epoch = hasEpoch ? Epoch.FromYear(2020) : null };

    public static StationSet Read(byte[] file, SetDefaults defaults, ReadingOptions? reading = null) =>
        StationSetRules.Check(defaults.ApplyTo(NewFiles().ReadSet("made-up", file, defaults, reading)));

    /// <summary>Whatever was accepted can be written, or is refused with a reason.</summary>
    public static void Export(StationSet set)
    {
        StationTableWriter.Write(set);
        SetExports.Sinex(set);
    }
}
