using Bura.Vectorization;

namespace Bura.Runtime.Tests.Solvers;

/// <summary>
/// Spectra with one eigenvalue far below the rest, and recovery from an estimate or a method that fails.
/// </summary>
public class EstimateTests
{
    [Theory]
    [InlineData(1e-6, 100)]
    [InlineData(1e-10, 10)]
    [InlineData(1e-12, 3)]
    [InlineData(1e-9, 1000)]
    public void AnIsolatedEigenvalueIsFound(double lowest, int size)
    {
        double[] diagonal = [lowest, .. Enumerable.Range(1, size - 1).Select(i => (double)i)];
        var matrix = SymmetricMatrix.FromDiagonal(diagonal);
        foreach (var given in new SpectralBounds?[] { null, new(lowest, size) })
        {
            var options = new SolverOptions
            {
                Method = SolverMethod.ConjugateGradients,
                Spectrum = given,
                MaxIterations = 2000,
            };
            foreach (
                var a in new[]
                {
                    new EllipticOperator(matrix, null, options),
                    new(size, matrix.Multiply, default, options),
                })
            {
                Assert.InRange(a.Spectrum.Low, 0.7 * lowest, lowest);
                using var solver = a.Fractional(AnyAlpha.Families, 0.5);
                var (u, report) = solver.Run(Measure.Ones(size));
                Assert.InRange(
                    report.ErrorBound, Measure.RelativeError([.. diagonal.Select(d => 1 / Math.Sqrt(d))], u), 1);
            }
        }
    }

    [Fact]
    public void AnIllConditionedPairIsNotCalledIndefinite()
    {
        static SymmetricMatrix Pair(double a, double b, double c) =>
            SymmetricMatrix.FromEntries(2, [0, 1, 1], [0, 0, 1], [a, b, c], StoredTriangles.One);
        var problem = new Problem(
            Pair(17235.347500605112, -30976.248853307607, 55676.33049849151),
            Pair(37280852.158559725, -63974234.21023089, 109780290.7626651));
        var spectrum = problem.Operator(SolverMethod.ConjugateGradients).Spectrum;
        Assert.InRange(spectrum.Low, 1e-5, 1.657e-5);
        Assert.InRange(spectrum.High, 29.91, 60);
    }

    [Theory]
    [InlineData(10697, 1e-7, 1e-8)]
    [InlineData(1809, 1e-3, 1e-8)]
    [InlineData(1809, 1e-3, 1e-2)]
    public void AWeaklyHeldVertexOfACubeIsSolvedByDefault(int vertex, double weight, double tolerance)
    {
        var cube = Weakened(Examples.Laplacian(31, 3).Stiffness, vertex, weight, signs: false);
        double[] f = Measure.Ones(cube.Size);
        using var reference = cube.Operator(SolverMethod.ConjugateGradients)
            .Fractional(AnyAlpha.Families, 0.5, tolerance: 1e-11);
        using var solver = cube.Operator(SolverMethod.Automatic, new() { ExpectedSolves = 1 })
            .Fractional(AnyAlpha.Families, 0.5, tolerance: tolerance);
        var (u, report) = solver.Run(f);
        Assert.InRange(report.ErrorBound, Measure.RelativeError(reference.Run(f).U, u), tolerance);
        Assert.Empty(solver.Warnings);
    }

    [Theory]
    [InlineData(SolverMethod.ConjugateGradients)]
    [InlineData(SolverMethod.Multigrid)]
    public void AWeaklyHeldVertexIsFoundWhereNothingCanBeProved(SolverMethod method)
    {
        for (int vertex = 5; vertex < 1000; vertex += 97)
        {
            var cube = Weakened(
                Examples.Laplacian(10, 3).Stiffness, vertex, Math.Pow(10, -2 - (vertex % 7)), signs: true);
            SpectralBounds proved = cube.Operator().Spectrum, estimated = cube.Operator(method).Spectrum;
            Assert.False(estimated.IsProved);
            Assert.InRange(estimated.Low, 0.4 * proved.Low, proved.Low / 0.88);
        }
    }

    [Theory]
    [InlineData(5)]
    [InlineData(1e-7)]
    public void AnEigenvalueThatTheEstimateMissedWidensTheBoundsUnlessTheyWereGiven(double missed)
    {
        // The operator changes after its spectrum was estimated, which stands in for a mode that Lanczos did not see.
        double[] diagonal = [.. Enumerable.Range(10, 50).Select(i => (double)i)];
        EllipticOperator Operator(SpectralBounds? given) =>
            new(50, (x, y) => Vectors.Multiply(diagonal, x, y), default, new() { Spectrum = given });
        var a = Operator(null);
        using FractionalSolver solver = a.Fractional(AnyAlpha.Families, 0.5, tolerance: 1e-4),
            withGiven = Operator(new(9, 60)).Fractional(AnyAlpha.Families, 0.5);
        diagonal[7] = missed;

        var (u, report) = solver.Run(Measure.Ones(50));

        Assert.InRange(report.ErrorBound, Measure.RelativeError([.. diagonal.Select(d => 1 / Math.Sqrt(d))], u), 1e-3);
        Measure.AtMost(a.Spectrum.Low, missed, "lower bound");
        Assert.Equal(
            InputFault.WrongSpectrum,
            Assert.Throws<InvalidInputException>(() => withGiven.Run(Measure.Ones(50))).Cause);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(60)]
    public void TheAutomaticMethodMovesOnWhenAnIterationRunsOut(int maxIterations)
    {
        var cube = Examples.Laplacian(23, 3);
        var a = cube.Operator(SolverMethod.Automatic, new() { ExpectedSolves = 1, MaxIterations = maxIterations });
        using var solver = a.Fractional(AnyAlpha.Families, 0.5, tolerance: 1e-11);
        double[] f = Measure.Noise(cube.Size, 1);
        var (u, report) = solver.Run(f);
        Assert.InRange(
            report.ErrorBound,
            Measure.RelativeError(Samples.SineTransform.Apply(lambda => 1 / Math.Sqrt(lambda), f, 23), u),
            1e-11);
        Assert.NotEqual("cg", a.SolverName);
    }

    [Fact]
    public void AUserCanInsistOnAProof()
    {
        var problem = Examples.Make("signed");
        Assert.False(problem.Operator(SolverMethod.ConjugateGradients).Spectrum.IsProved);
        var a = problem.Operator(SolverMethod.ConjugateGradients, new() { RequireProof = true });
        Assert.Equal(("cg", true), (a.SolverName, a.Spectrum.IsProved));
        var refusal = Assert.Throws<InvalidInputException>(() =>
            new EllipticOperator(problem.Size, problem.Stiffness.Multiply, default, new() { RequireProof = true }));
        Assert.Equal(InputFault.BadSetting, refusal.Cause);
    }

    // Changing the sign of every third unknown keeps the spectrum, and leaves entries of both signs.
    private static Problem Weakened(SymmetricMatrix matrix, int vertex, double weight, bool signs)
    {
        var builder = new SymmetricMatrixBuilder(matrix.Size);
        for (int row = 0; row < matrix.Size; row++)
        {
            builder.Add(row, row, matrix[row, row]);
            foreach (
                int column in matrix
                    .Columns[matrix.RowStarts[row]..matrix.RowStarts[row + 1]]
                    .ToArray()
                    .Where(column => column < row))
            {
                double entry = matrix[row, column], kept = row == vertex || column == vertex ? weight * entry : entry;
                builder.Add(row, column, signs && row % 3 == 0 != (column % 3 == 0) ? -kept : kept);
                builder.Add(row, row, entry - kept);
                builder.Add(column, column, entry - kept);
            }
        }

        return new(builder.Build());
    }
}
