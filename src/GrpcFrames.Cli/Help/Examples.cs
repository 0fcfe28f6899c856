namespace GrpcFrames.Cli.Help;

/// <param name="Arguments">What follows <c>grpcframes</c> in a shell.</param>
internal sealed record Example(string Purpose, string Arguments);

/// <summary>The examples in the help. Tests parse them all, and run those that need only the repository's samples.</summary>
internal static class Examples
{
    public static IReadOnlyList<Example> All { get; } =
    [
        new("One point", "transform --from WGS84 --to Tokyo --point 35.45,139.66"),
        new(
            "Degrees, minutes and seconds, to the UTM zone of the point",
            "transform --from WGS84 --to WGS84/UTM --point '33 52 08 S,151 12 30 E'"),
        new("A table, with sigmas", "transform samples/points.csv --from ITRF2020 --to ITRF2014 --uncertainty"),
        new(
            "A large table to a file, with short notes",
            "transform samples/points.csv --from WGS84 --to Tokyo --notes codes -o tokyo.csv"),
        new("A ship's log", "stream samples/voyage.nmea --to Tokyo"),
        new(
            "A receiver to a plotter",
            "stream /dev/ttyUSB0 --baud 4800 --to Tokyo --format nmea --send-to tcp-listen://127.0.0.1:10110"),
        new(
            "The route that a point in Fukuoka takes",
            "routes --from WGS84 --to Tokyo --at 33.62,130.38 --epoch 2024.5"),
        new("For this machine alone", "serve"),
        new("With TLS and API keys", "serve --tls-cert cert.pem --tls-key key.pem --api-keys api-keys"),
        new("Whether a server is serving", "health --server 127.0.0.1:50051"),
        new("The grids at hand", "grids list"),
        new("What Dutch heights need", "grids fetch --from ETRS89 --to EPSG:7415"),
        new("The UTM zones of a place", "systems list utm --at 35.45,139.66"),
        new("A system's axes and area", "systems show EPSG:7415"),
        new("A grid of your own", "systems create Quay --definition '+proj=tmerc +lon_0=139.6 +datum=WGS84'"),
        new("Delete one that you saved", "systems delete Quay"),
        new("Japan's frames", "frames list japan"),
        new("One frame in full", "frames show Tokyo"),
        new("A frame of your own", "frames create Site --ellipsoid 'Bessel 1841'"),
        new("Delete one that you saved", "frames delete Site"),
        new("Those of Tokyo Datum", "transformations list tokyo"),
        new("One transformation's parameters", "transformations show EPSG:15484"),
        new(
            "A grid of shifts from a frame of your own",
            "transformations create site-grid --from Site --to ETRS89 --grid BETA2007.gsb --accuracy 0.9"),
        new("Delete one that you saved", "transformations delete site-grid"),
        new("The EGM geoids", "height-models list egm"),
        new("One model in full", "height-models show EPSG:10084"),
        new("A surface of your own", "height-models create ChartDatum --frame WGS84 --grid chart-datum.gtx"),
        new("Delete one that you saved", "height-models delete ChartDatum"),
        new("Everything that was saved, as JSON", "registry export"),
        new("Into another folder", "registry import saved.json --data copy"),
        new("Whether every saved entry can be read", "registry check"),
        new("Who saved and deleted what", "registry log"),
        new("The built-in and stored sets", "stations list"),
        new("One set", "stations show ITRF89"),
        new("Store a table of stations", "stations import samples/stations.csv --id network"),
        new("Delete one that you saved", "stations delete network"),
        new(
            "To another epoch and frame",
            "stations propagate samples/stations.csv --epoch 2026-01-01 --to ITRF2020 -o moved.csv"),
        new("Seven parameters between two built-in sets", "fit JHDSC-2 ITRF89 --weights equal"),
        new("Without the outliers, and with a report", "fit JHDSC-3 ITRF89 --reject --report fit.html"),
        new(
            "A site's grid, saved as the system 'quay'",
            "calibrate samples/site-gnss.csv samples/site-local.csv --from ETRS89 --save quay"),
        new("Three sets, to SINEX", "combine JHDSC-2 JHDSC-3 JHDSC-4 -o combined.snx"),
        new(
            "A plate's rotation, beside a model",
            "plates fit samples/stations.csv --reject --plate-model ITRF2014"),
        new(
            "Take the rotation out of a velocity field",
            "plates net-rotation samples/stations.csv -o still.csv"),
        new("The script for bash, which ~/.bashrc can source", "completion bash"),
    ];

    /// <param name="words">Those that name the command. A command shows its subcommands' examples too.</param>
    public static IEnumerable<Example> Of(string words) => words.Length == 0
        ? [All[0], new("A command's options and examples", "help transform")]
        : All.Where(example => $"{example.Arguments} ".StartsWith($"{words} ", StringComparison.Ordinal));
}
