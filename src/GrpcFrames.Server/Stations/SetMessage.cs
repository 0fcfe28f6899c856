using Google.Protobuf;

namespace GrpcFrames.Server.Stations;

/// <summary>A station set's message, whose stations need not all be in memory at once.</summary>
/// <param name="Description">Its fields other than the stations.</param>
/// <param name="Count">How many stations it has.</param>
internal sealed record SetMessage(V1.StationSet Description, IEnumerable<V1.Station> Stations, int Count)
{
    public static SetMessage Of(V1.StationSet whole) => new(whole, whole.Stations, whole.Stations.Count);

    /// <summary>
    /// Leaves each station as bytes until it is read. Its message is five objects or more, and those of a large set would
    /// all have to be moved by the garbage collector, while ships wait.
    /// </summary>
    public static SetMessage Parse(byte[] bytes)
    {
        var description = new V1.StationSet();
        var count = 0;
        using var input = new CodedInputStream(bytes);
        while (!input.IsAtEnd)
        {
            var start = (int)input.Position;
            var isStation = IsStation(input.ReadTag());
            input.SkipLastField();
            if (isStation)
            {
                count++;
            }
            else
            {
                description.MergeFrom(bytes.AsSpan(start..(int)input.Position));
            }
        }

        return new(description, StationsIn(bytes), count);
    }

    private static IEnumerable<V1.Station> StationsIn(byte[] bytes)
    {
        using var input = new CodedInputStream(bytes);
        while (!input.IsAtEnd)
        {
            if (IsStation(input.ReadTag()))
            {
                var station = new V1.Station();
                input.ReadMessage(station);
                yield return station;
            }
            else
            {
                input.SkipLastField();
            }
        }
    }

    private static bool IsStation(uint tag) =>
        tag == WireFormat.MakeTag(V1.StationSet.StationsFieldNumber, WireFormat.WireType.LengthDelimited);
}
