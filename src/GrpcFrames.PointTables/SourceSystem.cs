using Grpc.Core;
using GrpcFrames.Formats.Tables;
using GrpcFrames.V1;

namespace GrpcFrames.PointTables;

/// <summary>What a row's own name for its system says of the source system. The default is nothing against it.</summary>
/// <param name="Conflict">Why the row cannot be in that system.</param>
internal readonly record struct RowSystemCheck(string? Conflict, bool IsUnknown = false);

/// <summary>What the service says of the source system, and of the systems that rows name for themselves.</summary>
/// <param name="hasHeights">Whether the table has a column of heights.</param>
/// <param name="describe">Calls DescribeSystem.</param>
internal sealed class SourceSystem(
    CoordinateSystem system, bool hasHeights, Func<string, CoordinateSystem> describe, InputNames names)
{
    // The file chooses the names, so the answers are forgotten and asked for again, rather than left to grow.
    private const int MaxCharactersKept = 1 << 20;

    // A saved frame may be called "1990", but a column with this many different numbers counts video frames or days.
    private const int MaxNumbersAsked = 100;

    private readonly Dictionary<string, RowSystemCheck> _checks = [];
    private int _charactersKept;
    private int _numbersAsked;

    public CoordinateSystem System => system;

    public InputNames Names => names;

    public PositionSystem ForPositions { get; } = new(system.UnitM, HasLevelledHeights: system.Heights is not null)
    {
        VerticalUnitMetres = system.Heights.UnitMetres(),
    };

    /// <summary>Compares the system that a row names with this one.</summary>
    public RowSystemCheck Check(string rowFrame)
    {
        if (_checks.TryGetValue(rowFrame, out var check))
        {
            return check;
        }

        if (_charactersKept > MaxCharactersKept)
        {
            _checks.Clear();
            _charactersKept = 0;
        }

        var isNumber = !rowFrame.Any(char.IsLetter);
        if (rowFrame.Length == 0 || IsTimestamp(rowFrame) || (isNumber && _numbersAsked == MaxNumbersAsked))
        {
            return default;
        }

        _numbersAsked += isNumber ? 1 : 0;
        check = AskService(rowFrame);
        _checks[rowFrame] = isNumber ? check with { IsUnknown = false } : check;
        _charactersKept += rowFrame.Length;
        return _checks[rowFrame];
    }

    /// <summary>The same for a cell that may be a bare EPSG code, such as 4301.</summary>
    public RowSystemCheck CheckCode(string cell) => Check(cell.Length > 0 && cell.All(char.IsAsciiDigit) ? $"EPSG:{cell}" : cell);

    /// <summary>The system of that name. Null if the service knows none, or cannot serve it.</summary>
    public CoordinateSystem? Find(string name)
    {
        try
        {
            return describe(name);
        }
        catch (RpcException unknown)
            when (unknown.StatusCode is StatusCode.NotFound or StatusCode.InvalidArgument or StatusCode.Unimplemented)
        {
            return null;
        }
    }

    public string Conflict(string own, string declared) =>
        $"The row says that it is in {own}, but {names.Source} says {declared}. Correct one of them.";

    /// <summary>In German, Dutch and Swedish, "datum" heads a column of times, which would cost a call for each row.</summary>
    private static bool IsTimestamp(string text) => text.Contains(':') && DateText.TryRead(text, isDayFirst: true, out _, out _);

    /// <summary>A row may say less than the source system, such as the frame alone, but nothing else.</summary>
    private string? Compare(CoordinateSystem own)
    {
        if (!system.CompatibleFrameIds.Contains(own.Frame.Id))
        {
            return Conflict(own.Frame.Id, system.Frame.Id);
        }

        var bothAreProjected = own.ProjectionKey.Length > 0 && system.ProjectionKey.Length > 0;
        var namesOtherProjection = bothAreProjected && own.ProjectionKey != system.ProjectionKey;
        var namesOtherHeights = hasHeights && own.Heights is not null && own.Heights.Name != system.Heights?.Name;
        return namesOtherProjection || namesOtherHeights ? Conflict(own.Name, system.Name) : null;
    }

    private RowSystemCheck AskService(string rowFrame)
    {
        try
        {
            return new(Compare(describe(rowFrame)));
        }
        catch (RpcException unknown) when (unknown.StatusCode is StatusCode.NotFound or StatusCode.InvalidArgument)
        {
            return new(Conflict: null, IsUnknown: true);
        }
        catch (RpcException unsupported) when (unsupported.StatusCode == StatusCode.Unimplemented)
        {
            return new($"The row says that it is in another system than {names.Source}. {unsupported.Status.Detail}");
        }
    }
}
