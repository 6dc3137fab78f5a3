using Bura.Functions;
using Bura.Ordering;
using Bura.Samples;
using Bura.Vectorization;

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
            double error = Measure.RelativeError(
                SineTransform.Apply(lambda => 1 / (Math.Pow(lambda, alpha) + reaction), f, side), u);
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
        double[] f = [.. Enumerable.Range(1, Side).Select(i => Math.Sin(Math.PI * i / (Side + 1)))];
        var (u, report) = solver.Run(f);
        Quad[] exact = [.. f.Select(value => new Quad(value))];
        for (int power = 0; power < 3; power++)
        {
            Quad[] x = [0, .. exact, 0];
            exact =
            [
                .. Enumerable.Range(1, Side).Select(i => ((2 * x[i]) - x[i - 1] - x[i + 1]) * Math.Pow(Side + 1, 2)),
            ];
        }

        Assert.InRange(report.ErrorBound, Measure.RelativeError([.. exact.Select(value => value.High)], u), 1e-3);
        Assert.True(report.ErrorBound > 1e-12);
        Assert.Equal(report.ErrorBound, solver.ErrorBound);
        Assert.Contains("Rounding kept a solve", Assert.Single(solver.Warnings));
    }

    [Theory]
    [InlineData(5999, 2, 1e-4)]
    [InlineData(599, 3, 1e-2)]
    [InlineData(5999, 1.5, 1e-3)]
    [InlineData(5999, 2, 1e-4, SolverMethod.ConjugateGradients)]
    [InlineData(5999, 2, 1e-4, SolverMethod.Multigrid)]
    public void ARoughSourceKeepsAUsefulBoundThroughAChainOfSolves(
        int size, double alpha, double tolerance, SolverMethod method = SolverMethod.Automatic)
    {
        var s = Examples.Laplacian(size, 1).Stiffness;
        var matrix = SymmetricMatrix.FromCompressedRows(
            s.RowStarts, s.Columns, [.. s.Values.ToArray().Select(value => value / -s[0, 1])]);
        using var solver = new EllipticOperator(matrix, null, new() { Method = method }).Fractional(
            AnyAlpha.Families, alpha, tolerance: tolerance);
        double[] eigenvector = [.. Enumerable.Range(0, size).Select(i => new[] { 1.0, -1, 0 }[i % 3])];
        var (u, report) = solver.Run(eigenvector);
        Assert.InRange(
            report.ErrorBound,
            Measure.RelativeError([.. eigenvector.Select(x => x / Math.Pow(3, alpha))], u),
            tolerance);
        Assert.Empty(solver.Warnings);
    }

    [Fact]
    public void AnApproximationThatUnderstatesItsErrorGetsTheMeasuredOne()
    {
        var r = Q000.D8.A50.K3.Approximation;
        var boastful = new RationalApproximation(
            new(r.Alpha, 0, r.Delta, r.Measure, error: 1e-12, r.Constant, r.Shifts, r.Weights));
        using var solver = new EllipticOperator(SymmetricMatrix.FromDiagonal([1, 100])).Fractional(boastful);
        var (u, report) = solver.Run([1, 0]);
        Assert.InRange(report.ErrorBound, Math.Abs(u[0] - 1), 2 * r.Error);
    }

    [Fact]
    public void AFunctionCannotInheritABoundThatItDoesNotMeet()
    {
        var a = Examples.Make("rod").Operator().Analysed;
        var inverse = new FunctionDescription
        {
            Logarithm = lambda => -Math.Log(lambda),
            AtZero = null,
            Unit = 1,
            Scale = ScaledNumber.One,
            Steps = [RationalStep.Inverse(0)],
            RelativeError = 0,
        };
        Assert.InRange(new FunctionPlan(a, inverse).Accuracy.Relative, 0, 1e-14);
        Assert.Throws<InvalidOperationException>(() =>
            new FunctionPlan(a, inverse with { Steps = [RationalStep.Inverse(1e-3)] }));
        Assert.Throws<ArgumentException>(() => new RationalStep(0, [1, 2], [1, -1]));
    }

    [Theory]
    [InlineData(1e-250, 1)]
    [InlineData(1e250, 1)]
    [InlineData(1, 1e-80)]
    [InlineData(1e-30, 1e80)]
    public void UnitsDoNotMatter(double sourceScale, double matrixScale)
    {
        var s = Examples.Laplacian(15, 2).Stiffness;
        var scaled = SymmetricMatrix.FromCompressedRows(
            s.RowStarts, s.Columns, [.. s.Values.ToArray().Select(value => value * matrixScale)]);
        double[] f = Measure.Noise(s.Size, 1), exact = SineTransform.Apply(lambda => Math.Pow(lambda, -0.5), f, 15);
        foreach (var method in new[] { SolverMethod.Direct, SolverMethod.ConjugateGradients })
        {
            using var solver = new Problem(scaled).Operator(method).Fractional(AnyAlpha.Families, 0.5);
            var (u, report) = solver.Run([.. f.Select(value => value * sourceScale)]);
            Assert.InRange(
                report.ErrorBound,
                Measure.RelativeError(exact, [.. u.Select(value => value / sourceScale * Math.Sqrt(matrixScale))]),
                1e-8);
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
