using Bura.Samples;
using Bura.Solvers.Krylov;
using Bura.Sparse;
using Bura.Vectorization;
using MathNet.Numerics.LinearAlgebra;

namespace Bura.Runtime.Tests.Solvers;

public class IterativeSolverTests
{
    [Fact]
    public void TheEstimateFindsALowestModeThatIsAHundredthOfItsStartVector()
    {
        const int Size = 2000;
        int[] byShare =
        [
            .. Noise
                .Vector(Size, mean: 1)
                .Index()
                .OrderBy(entry => Math.Abs(entry.Item - 0.01))
                .Select(entry => entry.Index),
        ];
        double[] eigenvalues = [.. Enumerable.Range(0, Size).Select(row => 30.0 + row)];
        (eigenvalues[byShare[0]], eigenvalues[byShare[^1]]) = (0.3, 1);

        var a = new EllipticOperator(Size, SymmetricMatrix.FromDiagonal(eigenvalues).Multiply);

        Assert.InRange(a.Spectrum.Low, 0.25, 0.3);
    }

    [Theory]
    [InlineData("differences")]
    [InlineData("lumped")]
    [InlineData("one")]
    public void ACallbackServesAsTheOperator(string kind)
    {
        var problem = Examples.Make(kind);
        double[] mass = problem.Mass is null ? [] : problem.Mass.Values.ToArray(), f = Measure.Noise(problem.Size, 1);
        var (a, dense) = (new EllipticOperator(problem.Size, problem.Stiffness.Multiply, mass), problem.Dense());
        foreach (var (alpha, reaction) in new[] { (0.4, 3), (1.5, 0), (-0.5, 0.0) })
        {
            using var solver = a.Fractional(AnyAlpha.Families, alpha, reaction, 1e-7);
            var (u, report) = solver.Run(f);
            Assert.InRange(report.ErrorBound, dense.RelativeError(dense.Solve(alpha, reaction, f), u), 1e-7);
            Assert.Contains("estimated, not proved", Assert.Single(solver.Warnings));
        }
    }

    [Fact]
    public void ABadCallbackIsRefused()
    {
        string Refusal(MatrixProduct product) =>
            Assert.Throws<InvalidInputException>(() => new EllipticOperator(3, product)).Message;
        Assert.Contains("not symmetric", Refusal((x, y) => (y[0], y[1], y[2]) = (x[0] + (0.01 * x[1]), x[1], x[2])));
        Assert.Contains("NaN", Refusal((x, y) => y.Fill(double.NaN)));
        Assert.Contains("indefinite", Refusal((x, y) => (y[0], y[1], y[2]) = (x[0], -x[1], x[2])));
    }

    [Theory]
    [InlineData("differences")]
    [InlineData("consistent")]
    public void FailureToConvergeSaysHowFarItGotAndWhatToTry(string kind)
    {
        var problem = Examples.Make(kind);
        var a = problem.Operator();
        var pencil = Pencil.From(problem.Stiffness, problem.Mass);
        var solver = new KrylovSolver(
            pencil, PencilNorms.Of(pencil), new SolverOptions { MaxIterations = 5 }.SettingsWith(null));
        using var sum = solver.Prepare(new ShiftedTerms([1, 100], [1, 1], a.Spectrum, new(0.5, 3), default));
        var error = Assert.Throws<ConvergenceException>(() =>
            sum.Apply(Measure.Noise(a.Size, 1), new double[a.Size], 1e-8));
        Assert.Equal(5, error.Iterations);
        Assert.True(error.ErrorReached > 1e-8);
        Assert.Matches("reached .* after 5 iterations.*SolverMethod.Direct", error.Message);
        Assert.Equal(ConvergenceFault.Solve, error.Cause);
        Assert.Throws<ConvergenceException>(() =>
            problem.Operator(SolverMethod.ConjugateGradients, new() { MaxIterations = 3 }));
    }

    [Fact]
    public void ThreadsGiveTheSameBits()
    {
        var problem = Examples.Laplacian(31, 3);
        double[] f = Measure.Noise(problem.Size, 1);
        double[] Solve(int threads)
        {
            using var solver = problem
                .Operator(SolverMethod.ConjugateGradients, new() { Threads = threads })
                .Fractional(AnyAlpha.Families, 0.5);
            return solver.Run(f).U;
        }

        double[] alone = Solve(1);
        Measure.AtMost(
            Measure.RelativeError(SineTransform.Apply(lambda => Math.Pow(lambda, -0.5), f, 31), alone), 1e-8, "error");
        Assert.Equal(alone, Solve(3));
    }

    [Theory]
    [InlineData(100_000, 1, 1, null, "direct")]
    [InlineData(400, 2, 100, null, "direct")]
    [InlineData(5, 3, 1, null, "direct")]
    [InlineData(64, 2, 1, null, "direct")]
    [InlineData(128, 2, 1, null, "multigrid")]
    [InlineData(20, 3, 1, null, "cg")]
    [InlineData(30, 3, 1, null, "cg")]
    [InlineData(100, 2, 1000, 1_500_000L, "cg")]
    public void TheAutomaticMethodWeighsTimeAndMemory(
        int side, int dimensions, int solves, long? limit, string expected)
    {
        var a = Examples
            .Laplacian(side, dimensions)
            .Operator(SolverMethod.Automatic, new() { ExpectedSolves = solves, MemoryLimit = limit });
        Assert.Equal(expected, a.SolverName);
    }

    // At these sizes CG is only just the faster. Held to its rival's time, it would be given up for multigrid.
    [Theory]
    [InlineData(32, 512)]
    [InlineData(40, 256)]
    public void ACloseChoiceIsNotAbandonedJustShortOfItsEnd(int side, int bits)
    {
        var options = new SolverOptions { ExpectedSolves = 1, VectorBits = bits, Threads = 1 };
        var a = Examples.Laplacian(side, 3).Operator(SolverMethod.Automatic, options);
        using var solver = a.Fractional(AnyAlpha.Families, 0.5);
        solver.Run(Measure.Noise(a.Size, 1));
        Assert.Equal("cg", a.SolverName);
    }

    [Theory]
    [InlineData("differences")]
    [InlineData("consistent")]
    public void AUsersOwnSolverPlugsIn(string kind)
    {
        var problem = Examples.Make(kind);
        var (a, dense) = (new EllipticOperator(new DenseSolver(problem)), problem.Dense());
        Assert.InRange(dense.Eigenvalues.Min(), a.Spectrum.Low, 1.2 * a.Spectrum.Low);
        Assert.InRange(dense.Eigenvalues.Max(), a.Spectrum.High / 1.2, a.Spectrum.High);
        using var solver = a.Fractional(AnyAlpha.Families, 0.6, reaction: 2, tolerance: 1e-7);
        double[] f = Measure.Noise(a.Size, 1);
        var (u, report) = solver.Run(f);
        Assert.InRange(report.ErrorBound, dense.RelativeError(dense.Solve(0.6, 2, f), u), 1e-7);
    }

    private sealed class DenseSolver(Problem problem) : IShiftedSolver
    {
        private readonly SymmetricMatrix mass =
            problem.Mass ?? SymmetricMatrix.FromDiagonal(Measure.Ones(problem.Size));

        public string Name => "dense";

        public int Size => problem.Size;

        public void MultiplyStiffness(ReadOnlySpan<double> x, Span<double> result) =>
            problem.Stiffness.Multiply(x, result);

        public void MultiplyMass(ReadOnlySpan<double> x, Span<double> result) => mass.Multiply(x, result);

        public void GetMassDiagonal(Span<double> diagonal) => mass.CopyDiagonal().CopyTo(diagonal);

        public IShiftedSum Prepare(ShiftedTerms terms) =>
            new DenseSum(DenseSpectrum.Dense(problem.Stiffness), DenseSpectrum.Dense(mass), terms);
    }

    private sealed class DenseSum(Matrix<double> s, Matrix<double> m, ShiftedTerms terms) : IShiftedSum
    {
        public double Apply(ReadOnlySpan<double> load, Span<double> result, double tolerance)
        {
            Vector<double> b = Vector<double>.Build.Dense(load.ToArray()), sum = 0 * b;
            double error = 0;
            for (int j = 0; j < terms.Shifts.Length; j++)
            {
                var shifted = s + (terms.Shifts[j] * m);
                var x = shifted.Cholesky().Solve(b);
                sum += terms.Weights[j] * x;
                error += terms.ErrorFromResidual(
                    j, (b - (shifted * x)).PointwiseDivide(m.Diagonal().PointwiseSqrt()).L2Norm());
            }

            sum.ToArray().CopyTo(result);
            return error;
        }

        public void Dispose()
        {
        }
    }
}
