using System.Runtime.InteropServices;

namespace GrpcFrames.Benchmarks.Points;

/// <summary>One version of PROJ: its <c>cs2cs</c>, and its C API loaded into this process.</summary>
internal sealed unsafe class ProjRelease
{
    public const string DebianData = "/usr/share/proj";

    private const int Silent = 0;

    private readonly nint _library;
    private readonly string _data;

    private ProjRelease(string library, string cs2cs, string data)
    {
        _library = NativeLibrary.Load(library);
        _data = data;
        Cs2cs = cs2cs;

        var info = ((delegate* unmanaged<Info>)Function("proj_info"))();
        Version = $"{info.Major}.{info.Minor}.{info.Patch}";
        SearchIn();
    }

    /// <summary>Debian's, and the newest if tools/newest_proj/build has made it.</summary>
    public static IReadOnlyList<ProjRelease> All { get; } = [new("libproj.so", "/usr/bin/cs2cs", DebianData), .. Newest()];

    public string Version { get; }

    public string Cs2cs { get; }

    /// <summary>Has PROJ find its operations between two systems, and lets them go.</summary>
    public void Resolve(string source, string target)
    {
        using Utf8Text from = new(source), to = new(target);
        var create = (delegate* unmanaged<nint, nint, nint, nint, nint>)Function("proj_create_crs_to_crs");
        Destroy(create(0, from.Address, to.Address, 0));
    }

    /// <summary>Sets the folders in which PROJ looks for grids, after its own and Debian's.</summary>
    public void SearchIn(params string[] folders)
    {
        List<Utf8Text> paths = [new(_data), new(DebianData), .. folders.Select(folder => new Utf8Text(folder))];
        fixed (nint* addresses = paths.Select(path => path.Address).ToArray())
        {
            ((delegate* unmanaged<nint, int, nint*, void>)Function("proj_context_set_search_paths"))(0, paths.Count, addresses);
        }

        paths.ForEach(path => path.Dispose());
    }

    /// <summary>Whether its database, which may be older than ours, has a system.</summary>
    public bool Knows(string system)
    {
        _ = ((delegate* unmanaged<nint, int, int>)Function("proj_log_level"))(0, Silent);
        var found = Create(system);
        Destroy(found);
        return found != 0;
    }

    /// <summary>Zero if PROJ does not accept the definition.</summary>
    public nint Create(string definition)
    {
        using var text = new Utf8Text(definition);
        return ((delegate* unmanaged<nint, nint, nint>)Function("proj_create"))(0, text.Address);
    }

    public void Destroy(nint operation) => ((delegate* unmanaged<nint, nint>)Function("proj_destroy"))(operation);

    public nint Function(string name) => NativeLibrary.GetExport(_library, name);

    private static ProjRelease[] Newest()
    {
        var folder = Environment.GetEnvironmentVariable("GRPCFRAMES_NEWEST_PROJ") ?? Repository.PathOf("artifacts/proj-newest");
        if (!Directory.Exists(folder))
        {
            Console.Error.WriteLine("Only Debian's PROJ is measured. Run tools/newest_proj/build to add a faster one.");
            return [];
        }

        return [new($"{folder}/lib/libproj.so", $"{folder}/bin/cs2cs", $"{folder}/share/proj")];
    }

    /// <summary>The start of <c>PJ_INFO</c>, with room for its other five fields.</summary>
    [StructLayout(LayoutKind.Sequential, Size = 56)]
    private readonly record struct Info(int Major, int Minor, int Patch);

    private sealed class Utf8Text(string text) : IDisposable
    {
        public nint Address { get; } = Marshal.StringToCoTaskMemUTF8(text);

        public void Dispose() => Marshal.FreeCoTaskMem(Address);
    }
}
