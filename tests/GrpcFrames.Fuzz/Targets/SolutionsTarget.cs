using GrpcFrames.Estimation.Stations;

namespace GrpcFrames.Fuzz.Targets;

/// <summary>SINEX, SSC, Bernese, GLOBK, MIDAS and post-seismic files, as sets and as supplements to a set.</summary>
internal sealed class SolutionsTarget : Target
{
    private const int HasEpoch = 1, IsSupplement = 2, IsExported = 4;

    private static readonly Lazy<StationSet> ToJoinTo = new(() => StationSets.Read(
        "id,domes,x,y,z\nAAAA,90001M001,4273180.024,149222.734,4716950.644\nBBBB,90002M001,3834161.674,885185.97,5002874.266\n"u8.ToArray(),
        StationSets.Defaults(hasEpoch: true)));

    public override string Name => "solutions";

    public override string[] Sources => ["Formats/Sinex", "Formats/Stations"];

    public override IEnumerable<byte[]> Seeds() =>
    [
        .. Files(Tables.Cases, "info.snx", "*.ssc", "*.crd").Concat(OwnFiles("*.snx")).Select(file => Input(IsExported, file)),
        .. Files(Tables.Cases, "*.vel").Concat(OwnFiles("*.midas")).Select(file => Input(HasEpoch, file)),
        .. OwnFiles("*.snx", "*.dat", "*.vel").Select(file => Input(IsSupplement | IsExported, file)),
    ];

    public override void Read(byte variant, byte[] content)
    {
        var set = (variant & IsSupplement) != 0
            ? StationSetRules.Check(StationSets.NewFiles().Join(ToJoinTo.Value, "made-up", content))
            : StationSets.Read(content, StationSets.Defaults((variant & HasEpoch) != 0));
        Promise(set.Stations.All(station => double.IsFinite(station.Position.Length)));
        if ((variant & IsExported) != 0)
        {
            StationSets.Export(set);
        }
    }
}
