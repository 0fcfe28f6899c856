using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace GrpcFrames.Formats.Tables;

/// <summary>
/// Reads and writes eight decimal digits at a time, as the bytes of one integer with the first digit lowest. Each step
/// joins or parts all the neighbouring groups of digits with one multiplication.
/// </summary>
internal static class DigitBlocks
{
    public const int Length = 8;

    /// <summary>One more than the largest block.</summary>
    public const uint Limit = 100_000_000;

    private const ulong Zeros = 0x3030_3030_3030_3030;

    /// <returns>False unless the text begins with eight digits.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryRead(ReadOnlySpan<byte> text, out uint value)
    {
        value = 0;
        if (!BinaryPrimitives.TryReadUInt64LittleEndian(text, out var bytes))
        {
            return false;
        }

        // Adding 6 carries any value over 9 into the upper half of its byte.
        var digits = bytes ^ Zeros;
        if (((digits | (digits + 0x0606_0606_0606_0606)) & 0xf0f0_f0f0_f0f0_f0f0) != 0)
        {
            return false;
        }

        var pairs = ((digits * 10) + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
        var fours = ((pairs * 100) + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
        value = (uint)((fours * 10_000) + (fours >> 32));
        return true;
    }

    /// <summary>Writes 1 to 16 digits, with leading zeros. Up to seven bytes after them are overwritten too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Write(ulong value, int count, Span<byte> room)
    {
        if (count > Length)
        {
            (var first, value) = Math.DivRem(value, Limit);
            WriteBlock((uint)first, count - Length, room);
            room = room[(count - Length)..];
            count = Length;
        }

        WriteBlock((uint)value, count, room);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WriteBlock(uint value, int count, Span<byte> room)
    {
        // 5243 / 2^19 divides by 100 exactly below 10,000, and 103 / 2^10 by 10 below 100.
        var fours = (value / 10_000) | ((ulong)(value % 10_000) << 32);
        var hundreds = ((fours * 5243) >> 19) & 0x0000_007f_0000_007f;
        var pairs = hundreds | ((fours - (hundreds * 100)) << 16);
        var tens = ((pairs * 103) >> 10) & 0x000f_000f_000f_000f;
        var digits = tens | ((pairs - (tens * 10)) << 8);
        BinaryPrimitives.WriteUInt64LittleEndian(room, (digits | Zeros) >> (8 * (Length - count)));
    }
}
