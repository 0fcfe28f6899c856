using System.Text;

namespace GrpcFrames.Fuzz.Harness;

/// <summary>Changes seeds at random, with no guidance. One seed number always gives the same inputs.</summary>
internal sealed class Mutator(IReadOnlyList<byte[]> seeds, int seedNumber)
{
    private const int MaxChanges = 3, MaxPieceBytes = 64;

    private readonly Random _random = new(seedNumber);

    /// <summary>Values at the edges of what numbers, dates and text can hold.</summary>
    public static byte[][] AwkwardValues { get; } =
    [
        .. new[]
        {
            "0", "-0", "-1", "60", "90", "180", "360", "366", "9999", "65536", "1048576", "2147483647", "-2147483648", "4294967296",
            "9223372036854775807", "99999999999999999999", "1e18", "1e155", "1e308", "-1e308", "1e999", "1e-320", "NaN", "Infinity",
            "0001-01-01", "9999-12-31", "23:59:60", "null", "[]", "{}", "\"\"", @"\ud800", "\uFEFF", "\u3000", "\u0663", "\0", "\r\n",
        }.Select(Encoding.UTF8.GetBytes),
        [0xFF, 0xFF, 0xFF, 0x7F], [0x7F, 0xFF, 0xFF, 0xFF], [0xFF, 0xFF, 0xFF, 0xFF], [0, 0, 0, 0x80], [0xF0, 0x7F], [0x7F, 0xF8],
    ];

    public byte[] Next()
    {
        var input = AnyOf(seeds);
        for (var changes = _random.Next(1, MaxChanges + 1); changes > 0 && input.Length > 1; changes--)
        {
            input = Change(input);
        }

        return input;
    }

    /// <summary>
    /// A seed with one byte, piece or line repeated to this length. It shows deep recursion and quadratic time, for
    /// which a guided run's inputs are too short.
    /// </summary>
    public byte[] NextStretched(int length)
    {
        var input = AnyOf(seeds);
        var at = _random.Next(1, input.Length);
        var (start, end) = _random.Next(3) switch
        {
            0 => (at, at + 1),
            1 => (at, Math.Min(input.Length, at + _random.Next(2, 12))),
            _ => Around(input, at, value => value != '\n', trailingBytes: 1),
        };
        var repeated = Enumerable.Repeat(input[start..end], length / (end - start)).SelectMany(piece => piece);

        // A pattern that backtracks does so when the text fails to match at its end.
        byte[] stray = _random.Next(2) == 0 ? [] : [AnyOf(input)];
        return [.. input[..start], .. repeated, .. stray, .. input[end..]];
    }

    private static bool IsOfNumber(byte value) => value is (>= (byte)'0' and <= (byte)'9') or (byte)'.' or (byte)'-';

    /// <summary>The run of such bytes at a place. The variant is never part of it.</summary>
    private static (int Start, int End) Around(byte[] input, int at, Func<byte, bool> belongs, int trailingBytes = 0)
    {
        int start = at, end = at;
        while (start > 1 && belongs(input[start - 1]))
        {
            start--;
        }

        while (end < input.Length && belongs(input[end]))
        {
            end++;
        }

        return (start, Math.Min(input.Length, end + trailingBytes));
    }

    private byte[] Change(byte[] input)
    {
        var at = _random.Next(1, input.Length);
        var pieceEnd = Math.Min(input.Length, at + _random.Next(1, MaxPieceBytes));
        var value = AnyOf(AwkwardValues);
        var number = Around(input, at, IsOfNumber);
        var line = Around(input, at, other => other != '\n', trailingBytes: 1);
        return _random.Next(9) switch
        {
            0 => [(byte)_random.Next(256), .. input[1..]],
            1 => [.. input[..at], (byte)_random.Next(256), .. input[(at + 1)..]],
            2 => [.. input[..at], .. value, .. input.Skip(at + value.Length)],
            3 => [.. input[..at], .. input[pieceEnd..]],
            4 => [.. input[..at], .. AnyOf(seeds).Skip(at)],
            5 => [.. input[..line.Start], .. input[line.End..]],
            6 => [.. input[..line.End], .. input[line.Start..]],
            _ => [.. input[..number.Start], .. value, .. input[number.End..]],
        };
    }

    private T AnyOf<T>(IReadOnlyList<T> items) => items[_random.Next(items.Count)];
}
