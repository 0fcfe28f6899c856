using GrpcFrames.Cli;
using GrpcFrames.Cli.Shell;

// Nearly all that start-up allocates is the catalogue, which stays, so a collection would take a third of a short
// command's time and free nothing. The first waits until this much has been allocated, and the rest come as usual.
const long StartUpBytes = 40 << 20, StartUpLargeObjectBytes = 12 << 20;
GC.TryStartNoGCRegion(StartUpBytes, StartUpLargeObjectBytes);

return await CommandLine.RunAsync(args, Terminal.OfProcess());
