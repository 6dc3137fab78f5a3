namespace Bura.Runtime.Tests.Approximations;

public class ReactionTests
{
    [Fact]
    public void RunTimeUrasMatchAllThePrecomputedOnes()
    {
        var bases = (
            from delta in "0678"
            from alpha in new[] { 25, 50, 75 }
            from k in "345678"
            select $"d{delta}a{alpha}k{k}").ToArray();
        (string From, string To)[] pairs =
        [
            ("q000", "ura0-q001"),
            ("q000", "ura0-q100"),
            ("q000", "ura0-q200"),
            ("q000", "ura0-q400"),
            ("q100", "qq11"),
            ("q200", "qq22"),
        ];
        Assert.Equal(288 + 144, bases.Length * pairs.Length);
        foreach (var (name, (from, to)) in bases.SelectMany(name => pairs.Select(pair => (name, pair))))
        {
            RationalApproximation expected = Catalogue.Find(to + name),
                actual = Catalogue.Find(from + name).WithQ(expected.Q);
            double[] wanted = [expected.Constant, .. expected.Shifts, .. expected.Weights],
                got = [actual.Constant, .. actual.Shifts, .. actual.Weights];
            Measure.AtMost(
                wanted.Zip(got, (x, y) => Math.Abs((y / x) - 1)).Max(), 1e-13, $"difference from {to}{name}");
            Measure.AtMost(expected.Error, actual.Error * (1 + 1e-9), "measured error");
        }
    }

    [Theory]
    [InlineData(1e-300)]
    [InlineData(1e-12)]
    [InlineData(1)]
    [InlineData(1e9)]
    [InlineData(1e90)]
    public void ARelativeErrorSurvivesAnyReaction(double q)
    {
        foreach (double alpha in new[] { 1e-6, 0.37, 1 - 1e-9 })
        {
            var r = AnyAlpha.Families.Approximate(alpha, 1e-14, 1e-12).WithQ(q);
            double worst = Enumerable
                .Range(0, 2001)
                .Select(i => Math.Pow(1e-14, i / 2000.0))
                .Max(t => Math.Abs((r.Evaluate(t) * (Math.Pow(t, -alpha) + q)) - 1));
            Assert.InRange(r.Error, worst, 1.1e-12);
        }
    }

    [Fact]
    public void QCannotBeLowered() =>
        Assert.Throws<InvalidInputException>(() => Q100.D8.A50.K6.Approximation.WithQ(50));
}
