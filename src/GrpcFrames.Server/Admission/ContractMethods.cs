using System.Collections.Frozen;
using Google.Protobuf.Reflection;

namespace GrpcFrames.Server.Admission;

/// <summary>The contract's RPCs, by the paths at which they are called.</summary>
internal static class ContractMethods
{
    private static readonly FrozenDictionary<string, MethodDescriptor> ByPath =
        new[] { V1.TransformService.Descriptor, V1.FrameService.Descriptor, V1.StationService.Descriptor, V1.FitService.Descriptor }
            .SelectMany(service => service.Methods)
            .ToFrozenDictionary(PathOf, StringComparer.OrdinalIgnoreCase);

    public static IEnumerable<MethodDescriptor> All => ByPath.Values;

    public static string PathOf(MethodDescriptor method) => $"/{method.Service.FullName}/{method.Name}";

    /// <summary>
    /// Null for health, reflection and whatever does not exist. As in routing, case and a closing slash do not matter.
    /// </summary>
    public static MethodDescriptor? Find(string? path) => ByPath.GetValueOrDefault(path?.TrimEnd('/') ?? "");
}
