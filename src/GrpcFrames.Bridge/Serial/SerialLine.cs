using System.ComponentModel;
using System.Diagnostics;
using System.IO.Ports;
using GrpcFrames.Geodesy.Refusals;

namespace GrpcFrames.Bridge.Serial;

/// <summary>A serial device, raw and 8N1. A source and an output share one, as a device can be opened only once.</summary>
internal sealed class SerialLine(string path)
{
    /// <summary>NMEA 0183's own speed, for Windows, where a port keeps none.</summary>
    private const int StandardBaud = 4800;

    private readonly Lock _lock = new();
    private SerialPort? _port;

    /// <summary>Null keeps the speed that the device has.</summary>
    public int? Baud { get; set; }

    /// <summary>Opens the device, unless it is open.</summary>
    /// <exception cref="IOException">It is absent, in use, or no serial device.</exception>
    public Stream Open()
    {
        lock (_lock)
        {
            _port ??= OpenPort();
            return _port.BaseStream;
        }
    }

    /// <summary>Does nothing if the line has been opened afresh since it gave this stream.</summary>
    public void Close(Stream opened)
    {
        lock (_lock)
        {
            if (_port is { } port && port.BaseStream == opened)
            {
                _port = null;

                // Closing waits for unsent bytes, which a stalled line never takes.
                _ = Task.Run(port.Dispose);
            }
        }
    }

    private SerialPort OpenPort()
    {
        var name = OperatingSystem.IsWindows() ? path : Path.GetFullPath(path);
        var port = new SerialPort(name, Baud ?? PresentBaud(name));
        try
        {
            port.Open();
            RaiseControlLines(port);
            return port;
        }
        catch (Exception failure) when (failure is ArgumentException or UnauthorizedAccessException or IOException)
        {
            port.Dispose();
            throw new IOException(failure.GetBaseException().Message, failure);
        }
        catch (DllNotFoundException)
        {
            port.Dispose();
            throw Reason.InvalidRequest.Because(
                "A serial device needs libSystem.IO.Ports.Native.so in the program's folder. Copy it there from the archive.");
        }
    }

    /// <summary>Some receivers and opto-isolators draw their power from DTR and RTS.</summary>
    private static void RaiseControlLines(SerialPort port)
    {
        try
        {
            port.DtrEnable = true;
            port.RtsEnable = true;
        }
        catch (IOException)
        {
            // A pseudo-terminal has none.
        }
    }

    /// <summary>System.IO.Ports cannot leave the speed alone, so it is given the one that <c>stty</c> reports.</summary>
    private static int PresentBaud(string device)
    {
        if (OperatingSystem.IsWindows())
        {
            return StandardBaud;
        }

        try
        {
            string[] arguments = [OperatingSystem.IsLinux() ? "-F" : "-f", device, "speed"];
            var start = new ProcessStartInfo("stty", arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
            using var stty = Process.Start(start)!;
            return int.TryParse(stty.StandardOutput.ReadToEnd(), out var baud) && baud > 0 ? baud : StandardBaud;
        }
        catch (Win32Exception)
        {
            throw Reason.InvalidRequest.Because("Without the stty program, a serial device needs its speed. Give --baud.");
        }
    }
}
