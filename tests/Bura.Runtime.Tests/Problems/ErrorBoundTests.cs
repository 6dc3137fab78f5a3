using Bura.Ordering;
using Bura.Samples;

namespace Bura.Runtime.Tests.Problems;

/// <summary>The stated bounds at their hardest, against closed forms that are right to the last digits.</summary>
public class ErrorBoundTests
{
    [Theory]
    [InlineData(4095, 1, SolverMethod.Direct)]
    [InlineData(63, 2, SolverMethod.Direct)]
    [InlineData(63, 2, SolverMethod.ConjugateGradients)]
    [InlineData(15, 3, SolverMethod.Direct)]
    [InlineData(15, 3, SolverMethod.ConjugateGradients)]
    public void RefinementReachesTheTightestTolerance(int side, int dimensions, SolverMethod method)
    {
        var a = Examples.Laplacian(side, dimensions).Operator(method);
        foreach (var (alpha, reaction) in new[] { (0.3, 0), (0.9, 0), (0.5, 1e3), (1, 0), (2.5, 0) })
        {
            using var solver = a.Fractional(AnyAlpha.Families, alpha, reaction, 1e-12);
            double[] f = [.. Measure.Noise(a.Size, 1).Select(x => x + 0.5)];
            var (u, report) = solver.Run(f);
            double error = Measure.RelativeError(SineTransform.Apply(lambda => 1 / (Math.Pow(lambda, alpha) + reaction), f, side), u);
            Assert.InRange(report.ErrorBound, error, 1e-12);
        }
    }

    [Fact]
    public void AConditionNumberOfFourHundredBillionIsRefinedAway()
    {
        const int Side = (1 << 20) - 1;
        using var solver = Examples.Laplacian(Side, 1).Operator().Fractional(AnyAlpha.Families, 1, tolerance: 1e-11);
        var (u, report) = solver.Run(Measure.Ones(Side));
        double[] parabola = [.. Enumerable.Range(1, Side).Select(i => i / (Side + 1.0)).Select(x => x * (1 - x) / 2)];
        Assert.InRange(report.ErrorBound, Measure.RelativeError(parabola, u), 1e-11);
    }

    [Fact]
    public void TheBoundIsTrueAndSharpWhereTheSpectrumReachesBelowDelta()
    {
        // The identity of each mode is known, so the worst one can be picked.
        double[] eigenvalues = [.. Enumerable.Range(0, 1001).Select(i => Math.Pow(10, i / 100.0))];
        var a = new EllipticOperator(SymmetricMatrix.FromDiagonal(eigenvalues));
        using var solver = a.Fractional(Q000.D6.A25.K8.Approximation);
        var (u, _) = solver.Run(Measure.Ones(a.Size));
        double worst = u.Zip(eigenvalues, (value, lambda) => Math.Abs((value * Math.Pow(lambda, 0.25)) - 1)).Max();
        Assert.InRange(solver.ErrorBound, worst, 1.1 * worst);
        Assert.Contains("below the approximation's delta", Assert.Single(solver.Warnings));

        double[] top = [.. eigenvalues.Select(lambda => lambda == eigenvalues[^1] ? 1.0 : 0)];
        var (w, report) = solver.Run(top);
        double error = Math.Abs(w[^1] - Math.Pow(eigenvalues[^1], -0.25));
        Assert.InRange(report.AbsoluteErrorBound, error, 1.1 * error);
        Assert.True(error > 100 * Q000.D6.A25.K8.Error);
    }

    [Fact]
    public void AToleranceThatRoundingForbidsGivesAWarningAndATrueLargerBound()
    {
        // A cube of the operator magnifies the rounding of its first product by the condition number squared.
        const int Side = 1023;
        using var solver = Examples.Laplacian(Side, 1).Operator().Fractional(AnyAlpha.Families, -3, tolerance: 1e-12);
        var (_, report) = solver.Run([.. Enumerable.Range(1, Side).Select(i => Math.Sin(Math.PI * i / (Side + 1)))]);
        Assert.True(report.ErrorBound > 1e-12);
        Assert.Equal(report.ErrorBound, solver.ErrorBound);
        Assert.Contains("Rounding kept a solve", Assert.Single(solver.Warnings));
    }

    [Theory]
    [InlineData(1e-250, 1)]
    [InlineData(1e250, 1)]
    [InlineData(1, 1e-80)]
    [InlineData(1e-30, 1e80)]
    public void UnitsDoNotMatter(double sourceScale, double matrixScale)
    {
        var s = Examples.Laplacian(15, 2).Stiffness;
        var scaled = SymmetricMatrix.FromCompressedRows(s.RowStarts, s.Columns, [.. s.Values.ToArray().Select(value => value * matrixScale)]);
        double[] f = Measure.Noise(s.Size, 1), exact = SineTransform.Apply(lambda => Math.Pow(lambda, -0.5), f, 15);
        foreach (var method in new[] { SolverMethod.Direct, SolverMethod.ConjugateGradients })
        {
            using var solver = new Problem(scaled).Operator(method).Fractional(AnyAlpha.Families, 0.5);
            var (u, report) = solver.Run([.. f.Select(value => value * sourceScale)]);
            Assert.InRange(report.ErrorBound, Measure.RelativeError(exact, [.. u.Select(value => value / sourceScale * Math.Sqrt(matrixScale))]), 1e-8);
        }
    }

    [Theory]
    [InlineData("consistent", SolverMethod.Direct)]
    [InlineData("consistent", SolverMethod.ConjugateGradients)]
    [InlineData("lumped", SolverMethod.ConjugateGradients)]
    public void ZeroGivesZero(string kind, SolverMethod method)
    {
        using var solver = Examples.Make(kind).Operator(method).Fractional(AnyAlpha.Families, 1.5);
        var (u, report) = solver.Run(new double[solver.Size]);
        Assert.All(u, value => Assert.Equal(0, value));
        Assert.Equal(0, report.ErrorBound);
    }
}
