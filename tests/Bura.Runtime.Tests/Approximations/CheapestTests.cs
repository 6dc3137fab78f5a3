namespace Bura.Runtime.Tests.Approximations;

public sealed class CheapestTests
{
    private static RationalApproximation Cheapest(double alpha, double delta, double tolerance, int lanes = 1) =>
        AnyAlpha.Families.Cheapest(alpha, delta, tolerance, terms => (terms + lanes - 1) / lanes * lanes);

    [Theory]
    [InlineData(4.1e5, 16)]
    [InlineData(5e4, 14)]
    [InlineData(4e8, 23)]
    public void TheSquareRootTakesZolotarevsDegree(double condition, int degree) =>
        Assert.Equal(degree, Cheapest(0.5, 1 / condition, 0.8e-8).Degree);

    [Fact]
    public void LanesThatArePaidForLowerTheError()
    {
        RationalApproximation least = Cheapest(0.5, 2e-5, 1e-8), filled = Cheapest(0.5, 2e-5, 1e-8, lanes: 8);
        Assert.Equal((14, 16), (least.Degree, filled.Degree));
        Assert.InRange(filled.Error, 0, least.Error / 10);
    }

    [Theory]
    [InlineData(0.1, 3)]
    [InlineData(0.5, 8)]
    [InlineData(0.9, 14)]
    public void AnInterpolantIsNearlyAsGoodAsRemezsResult(double alpha, int decades)
    {
        var best = AnyAlpha.Families.Approximate(alpha, 1.01 * Math.Pow(10, -decades), 1e-9);
        var nodes = new Bura.Approximations.ZolotarevNodes(best.Delta).For(best.Degree);
        var fitted = Bura.Approximations.ThieleFraction.Interpolate(alpha, best.Delta, nodes)!;
        Assert.InRange(fitted.Error / best.Error, 0.999, 1.15);
    }

    [ExhaustiveFact]
    public void TheStatedErrorHoldsAndNoFamilyIsCheaper()
    {
        const int Samples = 4000;
        var random = new Random(12);
        for (int trial = 0; trial < 400; trial++)
        {
            double edge = Math.Pow(10, -15 * random.NextDouble());
            double alpha = (trial % 4) switch { 0 => edge, 1 => 1 - edge, _ => random.NextDouble() };
            double delta = Math.Pow(10, -16 * random.NextDouble());
            double tolerance = Math.Pow(10, -0.3 - (11.7 * random.NextDouble()));
            var r = Cheapest(alpha, delta, tolerance, lanes: trial % 3 == 0 ? 4 : 1);
            Assert.InRange(r.Error, 0, tolerance);
            Assert.InRange(r.Delta, 0, delta);
            Assert.InRange(r.Degree, 1, AnyAlpha.Families.Approximate(alpha, delta, tolerance).Degree);
            for (int sample = 0; sample <= Samples; sample++)
            {
                double t = Math.Pow(r.Delta, (1 - Math.Cos(Math.PI * sample / Samples)) / 2);
                double error = Math.Abs((r.Evaluate(t) / Math.Pow(t, alpha)) - 1);
                Assert.True(error <= r.Error + 5e-16, $"α = {alpha}, δ = {delta}: {error} is above {r.Error}.");
            }
        }
    }
}
