using System.Globalization;
using System.Text;
using Bura.Files;

namespace Bura.Runtime.Tests.Files;

public class NumberParserTests
{
    [Theory]
    [InlineData("9007199254740993", 9007199254740992.0)]
    [InlineData("9007199254740993.00000000000000000000000000000000000000000000000000000000001", 9007199254740994.0)]
    [InlineData("18446744073709551617", 18446744073709551616.0)]
    [InlineData("1e23", 1e23)]
    [InlineData("2.4703282292062328D-324", double.Epsilon)]
    [InlineData("2.4703282292062327e-324", 0)]
    [InlineData("1.7976931348623157+308", double.MaxValue)]
    [InlineData("0.000000000000000000000000000015e30", 15)]
    [InlineData("1e-99999999999999999999", 0)]
    [InlineData("0e99999999999999999999", 0)]
    [InlineData("1.e99999999999999999999", double.PositiveInfinity)]
    public void HardCasesAreCorrectlyRounded(string text, double expected) => Assert.Equal(expected, Parse(text));

    [Theory]
    [InlineData("")]
    [InlineData("-")]
    [InlineData(".")]
    [InlineData("e5")]
    [InlineData("1e")]
    [InlineData("1.5-2")]
    [InlineData("2024-001")]
    [InlineData("1.2.3")]
    [InlineData("0x10")]
    public void OtherTextIsNoNumber(string text) =>
        Assert.False(NumberParser.TryParse(Encoding.UTF8.GetBytes(text), out _));

    [Fact]
    public void RandomDecimalsMatchTheFramework()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 100_000; trial++)
        {
            string digits = new(random.GetItems<char>("00123456789", random.Next(1, 24)));
            int exponent = trial % 4 == 0 ? random.Next(-345, 310) : random.Next(-25, 25);
            string text = FormattableString.Invariant(
                $"{(trial % 2 == 0 ? "-" : "")}{digits.Insert(random.Next(digits.Length + 1), ".")}e{exponent}");
            Assert.Equal(
                BitConverter.DoubleToInt64Bits(double.Parse(text, CultureInfo.InvariantCulture)),
                BitConverter.DoubleToInt64Bits(Parse(text)));
        }
    }

    private static double Parse(string text)
    {
        Assert.True(NumberParser.TryParse(Encoding.UTF8.GetBytes(text), out double value), text);
        return value;
    }
}
