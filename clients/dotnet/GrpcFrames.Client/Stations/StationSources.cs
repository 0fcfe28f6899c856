using Google.Protobuf;
using GrpcFrames.V1;

namespace GrpcFrames.Client;

/// <summary>Names a station set in a request.</summary>
public static class StationSources
{
    /// <summary>A built-in or stored set.</summary>
    public static StationSource FromId(string id) => new() { Id = id };

    /// <summary>A station table, SINEX or SSC file, which is read now and travels in the request.</summary>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static StationSource FromFile(string path) =>
        new() { File = new() { Name = Path.GetFileName(path), Content = UnsafeByteOperations.UnsafeWrap(File.ReadAllBytes(path)) } };
}
