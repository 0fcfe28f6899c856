using System.Text;
using GrpcFrames.Formats.Tables;

namespace GrpcFrames.Tests.Tables;

/// <summary>The quick ways of reading and writing numbers, beside .NET's own.</summary>
public class DigitBlockTests
{
    [Fact]
    public void NumbersOfEveryLengthAreWrittenAndReadAsDotNetDoes()
    {
        var random = new Random(1);
        for (var i = 0; i < 20_000; i++)
        {
            var decimals = random.Next(16);
            var digits = random.NextInt64(1, (long)Math.Pow(10, random.Next(1, 16))) * (random.Next(2) == 0 ? 1 : -1);
            var text = (digits / (decimal)Math.Pow(10, decimals)).ToString($"F{decimals}");
            var value = double.Parse(text);

            Assert.Equal(text, Encoding.UTF8.GetString(new CsvWriter().Number(value, decimals).Written));
            Assert.True(NumberText.TryReadPlain(Encoding.UTF8.GetBytes(text), out var read));
            Assert.Equal(value, read);
        }
    }

    [Theory]
    [InlineData(99.999996, 5, "100.00000")]
    [InlineData(-0.99999999996, 10, "-1.0000000000")]
    [InlineData(-0.000004, 5, "0.00000")]
    [InlineData(9.7, 0, "10")]
    [InlineData(8999999999999999, 0, "8999999999999999")]
    public void RoundingCarriesIntoTheWholePart(double value, int decimals, string text) =>
        Assert.Equal(text, Encoding.UTF8.GetString(new CsvWriter().Number(value, decimals).Written));

    [Fact]
    public void ABlockWithAnyOtherByteIsNoBlock()
    {
        for (var i = 0; i < 8 * 256; i++)
        {
            var text = "90123459"u8.ToArray();
            text[i / 256] = (byte)i;

            Assert.Equal(char.IsAsciiDigit((char)(byte)i), DigitBlocks.TryRead(text, out _));
        }
    }
}
