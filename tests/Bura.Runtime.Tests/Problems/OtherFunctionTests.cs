using Bura.Discretization;

namespace Bura.Runtime.Tests.Problems;

/// <summary>Sums of two powers, and reactions with exponents above 1.</summary>
public class OtherFunctionTests
{
    public static TheoryData<SolverMethod> Methods => [.. Enum.GetValues<SolverMethod>()];

    [Theory]
    [MemberData(nameof(Methods))]
    public void ASumOfTwoPowersMatchesTheDenseSolution(SolverMethod method)
    {
        foreach (var (a, dense) in Operators(method))
        {
            double[] f = [.. Measure.Noise(a.Size, 1).Select(x => x + 0.2)];
            foreach (
                var (alpha, weight, exponent) in new[]
                {
                    (-0.5, 0.25, 0.5),
                    (0.7, 30, 0.2),
                    (0.4, 2, 0.4),
                    (0, 0.1, 0.5),
                    (1.3, 5, 0.3),
                    (-1.2, 1, -0.5),
                })
            {
                using var solver = a.SumOfPowers(AnyAlpha.Families, alpha, weight, exponent, tolerance: 1e-7);
                var (u, report) = solver.Run(f);
                double Function(double lambda) => 1 / (Math.Pow(lambda, alpha) + (weight * Math.Pow(lambda, exponent)));
                double[] exact = dense.Apply(lambda => double.IsFinite(Function(lambda)) ? Function(lambda) : 0, f);
                Assert.InRange(report.ErrorBound, dense.RelativeError(exact, u), 1e-7);
                bool hasPole = dense.Eigenvalues.Contains(0) && Math.Min(alpha, exponent) > 0;
                Assert.Equal(
                    hasPole, solver.DetailedWarnings.Any(warning => warning.Cause == WarningCause.MeanRemoved));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void AReactionGoesWithAnExponentUpToTwo(SolverMethod method)
    {
        foreach (var (a, dense) in Operators(method))
        {
            double[] f = Measure.Noise(2 * a.Size, 1), u = new double[f.Length];
            foreach (var (alpha, reaction) in new[] { (1.01, 1), (1.5, 1e-2), (1.5, 3e3), (2, 1e5), (1.9, 1e30) })
            {
                using var solver = a.Fractional(AnyAlpha.Families, alpha, reaction);
                var report = solver.SolveMany(f, u);
                Assert.InRange(
                    report.ErrorBound,
                    dense.RelativeError(dense.Solve(alpha, reaction, f[a.Size..]), u[a.Size..]),
                    1e-8);
            }
        }
    }

    [Fact]
    public void NeitherAllocates()
    {
        var a = Examples.Make("consistent").Operator(options: new() { Threads = 1 });
        using var sum = a.SumOfPowers(AnyAlpha.Families, -0.5, 0.25, 0.5);
        using var high = a.Fractional(AnyAlpha.Families, 1.5, reaction: 100);
        double[] f = Measure.Ones(a.Size), u = sum.Run(high.Run(f).U).U;
        long before = GC.GetAllocatedBytesForCurrentThread();
        sum.Solve(f, u);
        high.SolveLoad(f, u);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Theory]
    [InlineData(-0.5, 1, 0.6, "at most 1 apart")]
    [InlineData(0.5, 0, 0.6, "positive, finite")]
    [InlineData(0.5, double.NaN, 0.6, "positive, finite")]
    [InlineData(0.5, 1, double.NaN, "from -64 to 64")]
    [InlineData(0.5, 5e-324, 0.6, "lower power alone")]
    public void ASumOutsideTheRangesIsRefused(double alpha, double weight, double exponent, string words)
    {
        var a = Examples.Make("rod").Operator();
        Assert.Contains(
            words,
            Assert
                .Throws<InvalidInputException>(() => a.SumOfPowers(AnyAlpha.Families, alpha, weight, exponent))
                .Message);
    }

    private static IEnumerable<(EllipticOperator, DenseSpectrum)> Operators(SolverMethod method)
    {
        var (held, insulated) = (Examples.Make("consistent"), Examples.Make("lumped", 1, Boundary.Neumann));
        yield return (held.Operator(method), held.Dense());
        yield return (insulated.Operator(method, new() { NullSpace = NullSpace.Constant }), insulated.Dense(1));
    }
}
