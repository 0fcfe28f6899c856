using System.Globalization;
using System.Text.Json;
using GrpcFrames.Geodesy.Grids;
using GrpcFrames.Geodesy.Refusals;
using GrpcFrames.Geodesy.Units;

namespace GrpcFrames.Formats.Grids;

/// <summary>Reads the JSON master file of a deformation model (PROJ's deformation_model.schema.json, format 1.0).</summary>
public static class DeformationModelFile
{
    // New Zealand's, with 32 components, has 29 kB.
    private const int MaxBytes = 4 << 20;
    private const int MaxComponents = 1000;

    /// <exception cref="RefusalException">It is not such a file. The message is a clause about "it".</exception>
    public static DeformationModel Read(Stream file)
    {
        if (file.Length > MaxBytes)
        {
            throw GridFormats.Bad("it is too large for a deformation model's master file");
        }

        try
        {
            using var document = JsonDocument.Parse(file);
            return ModelOf(document.RootElement);
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException)
        {
            throw GridFormats.Bad("it is not the JSON master file of a deformation model");
        }
    }

    private static DeformationModel ModelOf(JsonElement root)
    {
        OneOf(root, "file_type", "deformation_model_master_file");
        OneOf(root, "format_version", "1.0");
        var components = Items(root, "components");
        if (components.Length is 0 or > MaxComponents)
        {
            throw GridFormats.Bad($"it has {components.Length} components, and needs from 1 to {MaxComponents}");
        }

        var period = Member(root, "time_extent");
        var model = new DeformationModel(
            Text(root, "definition_crs"),
            ExtentOf(root),
            Year(period, "first"),
            Year(period, "last"),
            [.. components.Where(component => Text(component, "displacement_type") != "none").Select(ComponentOf)])
        {
            Systems = (Text(root, "source_crs"), Text(root, "target_crs")),
        };
        if (model.Components.Any(component => component.IsVertical))
        {
            OneOf(root, "vertical_offset_unit", "metre");
        }

        return model.Components.Any(component => component.IsHorizontal) ? WithHorizontalUnit(model, root) : model;
    }

    private static DeformationModel WithHorizontalUnit(DeformationModel model, JsonElement root)
    {
        var isAngular = OneOf(root, "horizontal_offset_unit", "metre", "degree") == "degree";
        var addsGeocentrically = OneOf(root, "horizontal_offset_method", "addition", "geocentric") == "geocentric";
        if (isAngular && (addsGeocentrically || model.Components.Any(component => component.InterpolatesGeocentrically)))
        {
            throw GridFormats.Bad("its offsets are degrees, which cannot be added or interpolated geocentrically");
        }

        return model with { IsAngular = isAngular, AddsGeocentrically = addsGeocentrically };
    }

    private static DeformationComponent ComponentOf(JsonElement component)
    {
        var displacement = OneOf(component, "displacement_type", "horizontal", "vertical", "3d");
        var spatial = Member(component, "spatial_model");
        var interpolation = OneOf(spatial, "interpolation_method", "bilinear", "geocentric_bilinear");
        return new(
            BareName(Text(spatial, "filename")),
            ExtentOf(component),
            TimeFunctionOf(Member(component, "time_function")),
            IsHorizontal: displacement != "vertical",
            IsVertical: displacement != "horizontal",
            InterpolatesGeocentrically: interpolation == "geocentric_bilinear");
    }

    /// <summary>A grid is looked for in the grids folders by its own name, whatever folder the model puts before it.</summary>
    private static string BareName(string filename) => filename[(filename.LastIndexOfAny(['/', '\\']) + 1)..];

    private static ModelExtent ExtentOf(JsonElement owner)
    {
        var extent = Member(owner, "extent");
        OneOf(extent, "type", "bbox");
        double[] box = [.. Items(Member(extent, "parameters"), "bbox").Select(side => side.GetDouble())];
        if (box is not [var west, var south, var east, var north] || !box.All(double.IsFinite) || !(west < east && south < north))
        {
            throw GridFormats.Bad("its bbox is not west, south, east and north; across 180°, east must be above 180");
        }

        return new(west, south, east, north);
    }

    private static TimeFunction TimeFunctionOf(JsonElement function)
    {
        var type = OneOf(function, "type", "constant", "velocity", "step", "reverse_step", "piecewise", "exponential");
        if (type == "constant")
        {
            return new ConstantFunction();
        }

        var parameters = Member(function, "parameters");
        return type switch
        {
            "velocity" => new VelocityFunction(Year(parameters, "reference_epoch")),
            "step" => new StepFunction(Year(parameters, "step_epoch"), Before: 0),
            "reverse_step" => new StepFunction(Year(parameters, "step_epoch"), Before: -1),
            "piecewise" => PiecewiseOf(parameters),
            _ => ExponentialOf(parameters),
        };
    }

    private static PiecewiseFunction PiecewiseOf(JsonElement parameters)
    {
        (double Year, double Factor)[] knots =
            [.. Items(parameters, "model").Select(knot => (Year(knot, "epoch"), Number(knot, "scale_factor")))];
        if (knots.Length == 0 || knots.Zip(knots.Skip(1)).Any(pair => pair.Second.Year < pair.First.Year))
        {
            throw GridFormats.Bad("its piecewise time function needs epochs, in order of time");
        }

        return new(knots, ExtrapolationOf(parameters, "before_first"), ExtrapolationOf(parameters, "after_last"));
    }

    private static Extrapolation ExtrapolationOf(JsonElement parameters, string name) =>
        Enum.Parse<Extrapolation>(OneOf(parameters, name, "zero", "constant", "linear"), ignoreCase: true);

    private static ExponentialFunction ExponentialOf(JsonElement parameters)
    {
        var relaxation = Number(parameters, "relaxation_constant");
        if (relaxation <= 0)
        {
            throw GridFormats.Bad("its relaxation_constant is not above zero");
        }

        var ends = parameters.TryGetProperty("end_epoch", out var end) && end.GetString() is { Length: > 0 };
        return new(
            Year(parameters, "reference_epoch"),
            ends ? Year(parameters, "end_epoch") : double.PositiveInfinity,
            relaxation,
            Number(parameters, "before_scale_factor"),
            Number(parameters, "initial_scale_factor"),
            Number(parameters, "final_scale_factor"));
    }

    private static double Year(JsonElement owner, string name)
    {
        var text = Text(owner, name);
        var format = "yyyy-MM-dd'T'HH:mm:ssK";
        return DateTimeOffset.TryParseExact(text, format, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
            ? Epoch.DecimalYear(time.UtcDateTime)
            : throw GridFormats.Bad($"its {name} {UserText.Quote(text)} is not a time such as 2016-11-14T00:00:00Z");
    }

    private static string OneOf(JsonElement owner, string name, params string[] choices)
    {
        var text = Text(owner, name);
        return choices.Contains(text)
            ? text
            : throw GridFormats.Bad($"its {name} is {UserText.Quote(text)}, and must be {string.Join(" or ", choices)}");
    }

    private static double Number(JsonElement owner, string name) =>
        Member(owner, name).GetDouble() is var number && double.IsFinite(number)
            ? number
            : throw GridFormats.Bad($"its {name} is not a finite number");

    private static string Text(JsonElement owner, string name) => Member(owner, name).GetString() ?? "";

    private static JsonElement[] Items(JsonElement owner, string name) => [.. Member(owner, name).EnumerateArray()];

    private static JsonElement Member(JsonElement owner, string name) =>
        owner.TryGetProperty(name, out var member) ? member : throw GridFormats.Bad($"it lacks its {name}");
}
