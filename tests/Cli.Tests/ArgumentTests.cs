using Zpdi.Cli.Arguments;

namespace Zpdi.Cli.Tests;

public class ArgumentTests
{
    [Fact]
    public void AnUnknownCommandIsRefusedInOneLine() => Tool.Run("frobnicate").AssertRefused("frobnicate");

    [Fact]
    public void UnitsGiveTheSameDoubleAsExponents()
    {
        Assert.Equal(300e-9, Quantity.Seconds.Parse("--delay-spread", "300ns"));
        Assert.Equal(1.92e6, Quantity.Hertz.Parse("--sample-rate", "1.92 MHz"));
        Assert.Equal(36, Quantity.Kmh.Parse("--speed", "10m/s"));
    }

    [Fact]
    public void RangesIncludeTheirStop() => Assert.Equal([-5, 0, 0.1, 0.2, 0.3], SnrList.Parse("0:0.1:0.3,-5dB"));

    [Theory]
    [InlineData("30:5:0")]
    [InlineData("0:0:5")]
    [InlineData("NaN")]
    [InlineData("0:1e-9:30")]
    [InlineData("1:2")]
    public void BadSnrListsAreNamed(string text) =>
        Assert.Contains(text, Assert.Throws<InvalidDataException>(() => SnrList.Parse(text)).Message, StringComparison.Ordinal);
}
