using System.Net.Sockets;
using System.Runtime.InteropServices;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Server.Settings;
using Microsoft.AspNetCore.Connections.Features;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace GrpcFrames.Server.Hosting;

/// <summary>
/// Where a server meets the one program that owns it: a folder that only their user can enter, with a Unix socket and a
/// file that the owner keeps locked.
/// </summary>
/// <remarks>
/// A POSIX record lock belongs to a process. The kernel frees it however the process ends, and a forked child does not
/// inherit it. A pipe would be held open by such a child, and Linux's parent-death signal comes when a thread ends.
/// </remarks>
public sealed class PrivateFolder : IDisposable
{
    private const string SocketName = "socket";
    private const string LockName = "owner";
    private const string LogName = "log";

    private const UnixFileMode UserAlone = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;

    // F_LOCK and EINTR, which are the same on Linux and macOS.
    private const int WaitForLock = 1;
    private const int Interrupted = 4;

    // A batch of 10,000 points crosses in two frames and not twenty. Kestrel buffers 1 MB, and must hold a whole frame.
    private const int FrameBytes = 256 << 10;

    // Several batches, so that the owner and the server each have work while the other is busy.
    private const int InFlightBytes = 2 << 20;

    // The owner reads only when it wants an answer, so it cannot answer pings. Its lock shows that it lives.
    private static readonly TimeSpan KeepAlive = TimeSpan.FromDays(365);

    private readonly string _path;

    private PrivateFolder(string path) => _path = path;

    /// <exception cref="RefusalException">Other users can enter the folder, or it has no owner's file.</exception>
    public static PrivateFolder Open(string path)
    {
        if (OperatingSystem.IsWindows())
        {
            throw Reason.InvalidRequest.Because("A private server needs Linux or macOS.");
        }

        if (!File.Exists(Path.Combine(path, LockName)) || (File.GetUnixFileMode(path) & ~UnixFileMode.SetGroup) != UserAlone)
        {
            throw Reason.InvalidRequest.Because(
                $"{UserText.Quote(path)} must be a folder of mode 0700, with a file '{LockName}' that its owner keeps locked.");
        }

        return new(Path.GetFullPath(path));
    }

    /// <summary>The settings of a server that listens here alone, and whose registry is on this machine.</summary>
    public ServerSettings Confine(ServerSettings settings) => settings with
    {
        Listen = new UnixDomainSocketEndPoint(Path.Combine(_path, SocketName)),
        Database = null,
        KeepAlive = KeepAlive,
    };

    /// <summary>Completes when the owner has ended, or has let go of its lock.</summary>
    public Task WaitForOwnerAsync() => Task.Factory.StartNew(
        WaitForOwner, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>Removes the folder, which an owner that was killed cannot do.</summary>
    public void Dispose()
    {
        try
        {
            foreach (var name in new[] { SocketName, LockName, LogName })
            {
                File.Delete(Path.Combine(_path, name));
            }

            Directory.Delete(_path);
        }
        catch (IOException)
        {
            // The owner has removed it, or keeps something else there.
        }
    }

    internal static void Tune(KestrelServerOptions kestrel)
    {
        kestrel.Limits.Http2.MaxFrameSize = FrameBytes;
        kestrel.Limits.Http2.InitialStreamWindowSize = InFlightBytes;
        kestrel.ConfigureEndpointDefaults(endpoint => endpoint.Use(next => connection =>
        {
            connection.Features.GetRequiredFeature<IConnectionSocketFeature>().Socket.SendBufferSize = InFlightBytes;
            return next(connection);
        }));

        // The owner then needs no table of earlier headers.
        kestrel.AllowResponseHeaderCompression = false;
    }

    [DllImport("libc", EntryPoint = "lockf", SetLastError = true)]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern int LockFile(int descriptor, int command, nint length);

    private void WaitForOwner()
    {
        using var file = File.OpenHandle(Path.Combine(_path, LockName), FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        while (LockFile((int)file.DangerousGetHandle(), WaitForLock, length: 0) != 0)
        {
            if (Marshal.GetLastPInvokeError() != Interrupted)
            {
                throw new IOException($"The owner's lock cannot be watched: {Marshal.GetLastPInvokeErrorMessage()}.");
            }
        }
    }
}
