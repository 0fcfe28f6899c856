using System.Text.RegularExpressions;

namespace GrpcFrames.Formats.Tables;

/// <summary>What a column holds, and so which units and spellings it may have.</summary>
public enum Quantity
{
    Text,

    /// <summary>Read as it stands.</summary>
    Number,

    /// <summary>Read as degrees north.</summary>
    Latitude,

    /// <summary>Read as degrees east.</summary>
    Longitude,

    /// <summary>Read as metres.</summary>
    Length,

    /// <summary>Read as metres a year.</summary>
    Speed,

    /// <summary>A decimal year or a date, read as a decimal year.</summary>
    Year,
}

/// <summary>A column that a reader knows.</summary>
/// <param name="Key">Its usual name.</param>
/// <param name="Synonyms">Other names. Case, spaces and punctuation do not matter.</param>
public sealed record ColumnKind(string Key, Quantity Quantity, params string[] Synonyms)
{
    public static ColumnKind Latitude { get; } = new("lat", Quantity.Latitude, "latitude", "latitud", "latitudine", "breite", "breitengrad", "phi", "φ", "緯度", "北緯", "纬度", "широта");

    public static ColumnKind Longitude { get; } = new("lon", Quantity.Longitude, "longitude", "long", "lng", "longitud", "longitudine", "länge", "laenge", "längengrad", "lambda", "λ", "経度", "東経", "经度", "долгота");

    public static ColumnKind Height { get; } = new("h", Quantity.Length, "height", "ellipsoidal height", "ellipsoid height", "ell height", "ellip height", "ellip hgt", "ell hgt", "h ell", "ellh", "hgt", "ht", "alt", "altitude", "elevation", "elev", "höhe", "hoehe", "hauteur", "altura", "楕円体高", "高さ", "高度", "標高", "высота");

    public static ColumnKind X { get; } = new("x", Quantity.Length, "ecef x", "x ecef", "pos x", "sta x", "x座標");

    public static ColumnKind Y { get; } = new("y", Quantity.Length, "ecef y", "y ecef", "pos y", "sta y", "y座標");

    public static ColumnKind Z { get; } = new("z", Quantity.Length, "ecef z", "z ecef", "pos z", "sta z", "z座標");

    public static ColumnKind Easting { get; } = new("easting", Quantity.Length, "eastings", "east", "e", "rechtswert", "ostwert");

    public static ColumnKind Northing { get; } = new("northing", Quantity.Length, "northings", "north", "n", "hochwert", "nordwert");

    public static ColumnKind Epoch { get; } = new("epoch", Quantity.Year, "epoch year", "ref epoch", "reference epoch", "t0", "decimal year", "epoche", "époque", "エポック", "元期");

    public static ColumnKind Time { get; } = new("time", Quantity.Year, "timestamp", "date time", "utc", "time utc", "日時", "時刻");

    public static ColumnKind VelocityX { get; } = new("vx", Quantity.Speed, "vel x", "velocity x", "x velocity");

    public static ColumnKind VelocityY { get; } = new("vy", Quantity.Speed, "vel y", "velocity y", "y velocity");

    public static ColumnKind VelocityZ { get; } = new("vz", Quantity.Speed, "vel z", "velocity z", "z velocity");
}

/// <summary>One column of a file.</summary>
/// <param name="Title">As the file has it.</param>
/// <param name="Kind">Null for a column that the reader does not know.</param>
/// <param name="Scale">What the file's unit is in the quantity's own. Null if the file names none.</param>
public sealed record TableColumn(string Title, ColumnKind? Kind = null, double? Scale = null)
{
    public bool IsNumeric => Kind is { Quantity: not Quantity.Text };

    /// <summary>It holds the minutes, seconds or hemisphere of an angle, and is read with that angle's column.</summary>
    public bool IsPart { get; internal init; }

    /// <summary>Of an angle: the columns of its minutes, seconds and hemisphere, each -1 if it has none.</summary>
    internal (int Minutes, int Seconds, int Side)? Parts { get; init; }

    /// <summary>What stands in brackets in the title of a length, if that may be a unit and is none that we know.</summary>
    internal string? UnknownUnit { get; init; }
}

/// <summary>The columns of one kind of table.</summary>
/// <param name="needs">What a header must name, for a message: "lat,lon or x,y,z".</param>
/// <param name="isHeader">Whether a line that names these keys is the header.</param>
public sealed partial class Vocabulary(IEnumerable<ColumnKind> kinds, string needs, Func<IReadOnlySet<string>, bool> isHeader)
{
    private readonly Dictionary<string, ColumnKind> _byName = kinds
        .SelectMany(kind => kind.Synonyms.Prepend(kind.Key).Select(Letters).Distinct(), (kind, name) => (name, kind)).ToDictionary();

    internal string Needs => needs;

    internal static bool IsCalledByKey(TableColumn column) => Letters(Brackets().Replace(column.Title, "")) == Letters(column.Kind!.Key);

    internal bool IsHeader(IEnumerable<TableColumn> columns) => isHeader(columns.Select(column => column.Kind?.Key).OfType<string>().ToHashSet());

    /// <summary>Understands "Latitude (deg)", "h [ft]", "x_km" and "vx mm/yr".</summary>
    internal TableColumn Recognise(string title)
    {
        var plain = TextEncodings.Plain(title.Length <= 100 ? title : "");
        var name = Brackets().Replace(plain, "");
        if (_byName.TryGetValue(Letters(name), out var kind))
        {
            var remarks = Brackets().Matches(plain).Select(remark => remark.Value).ToList();
            var named = remarks.Select(unit => ColumnUnits.ScaleOf(unit, kind.Quantity)).FirstOrDefault(scale => scale is not null);
            return new(title, kind, named) { UnknownUnit = named is null && kind.Quantity is Quantity.Length or Quantity.Speed ? remarks.Find(ColumnUnits.MayBeUnit) : null };
        }

        for (var cut = name.Length - 1; cut > 0; cut--)
        {
            if (!char.IsLetterOrDigit(name[cut]) && _byName.TryGetValue(Letters(name[..cut]), out kind) && ColumnUnits.ScaleOf(name[cut..], kind.Quantity) is { } scale)
            {
                return new(title, kind, scale);
            }
        }

        return new(title);
    }

    internal static string Letters(string text) => string.Concat(text.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    [GeneratedRegex(@"[(\[][^)\]]*[)\]]")]
    private static partial Regex Brackets();
}
