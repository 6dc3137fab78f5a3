using Bura.Discretization;

namespace Bura.Runtime.Tests.Problems;

public class BadInputTests
{
    private static readonly Problem Square = Examples.Laplacian(12, 2);

    public static TheoryData<SolverMethod> Methods =>
        [SolverMethod.Direct, SolverMethod.ConjugateGradients, SolverMethod.Multigrid, SolverMethod.Automatic];

    [Theory]
    [MemberData(nameof(Methods))]
    public void ASingularMatrixIsRefusedWithTheOptionThatCuresIt(SolverMethod method)
    {
        foreach (string kind in new[] { "rod", "differences", "consistent", "tetrahedra" })
        {
            Refused(() => Examples.Make(kind, 1, Boundary.Neumann).Operator(method), "singular", "NullSpace.Constant");
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void IndefiniteMatricesAreRefused(SolverMethod method)
    {
        var ring = Enumerable.Range(0, 30).Select(i => (i, (i + 1) % 30)).ToArray();
        var indefinite = Examples.Graph(30, ring, leak: -0.1);
        Refused(() => new Problem(indefinite).Operator(method), "matrix is indefinite");
        Refused(
            () => new Problem(Examples.Graph(30, ring, leak: 1), indefinite).Operator(method),
            "mass matrix is not positive definite");
        Refused(() => new Problem(SymmetricMatrix.FromDiagonal([1, -2, 3])).Operator(method), "indefinite", "row 1");
        Refused(
            () =>
                new Problem(SymmetricMatrix.FromDiagonal([1, 2]), SymmetricMatrix.FromDiagonal([1, 0])).Operator(
                    method),
            "mass matrix", "row 1");
    }

    [Fact]
    public void AFailedPivotIsNamedInTheUsersNumbering()
    {
        var builder = new SymmetricMatrixBuilder(50);
        for (int row = 0; row < 50; row++)
        {
            builder.Add(row, row, 1);
            builder.Add(row, (row + 7) % 50, row == 20 ? 3 : 0.1);
        }

        Assert.Matches(
            @"row (20|27)\)",
            Assert.Throws<InvalidInputException>(() => new EllipticOperator(builder.Build())).Message);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void GivenBoundsAreChecked(SolverMethod method)
    {
        foreach (string kind in new[] { "rod", "differences", "consistent", "signed", "identity" })
        {
            var problem = Examples.Make(kind);
            double[] eigenvalues = problem.Dense().Eigenvalues;
            double low = eigenvalues.Min(), high = eigenvalues.Max();
            Refused(() => problem.Operator(method, new() { Spectrum = new(1.1 * low, 2 * high) }), "eigenvalue below");
            Refused(() => problem.Operator(method, new() { Spectrum = new(low / 2, 0.9 * high) }), "eigenvalue above");
            var exact = problem.Operator(method, new() { Spectrum = new(low, high) }).Spectrum;
            Assert.Equal(1, exact.Low / low, 1e-7);
            Assert.Equal(1, exact.High / high, 1e-7);
        }
    }

    [Fact]
    public void WithANullSpaceTheGivenLowerBoundIsThatOfTheOtherEigenvalues()
    {
        var problem = Examples.Make("consistent", 1, Boundary.Neumann);
        double second = problem.Dense(1).Eigenvalues.Where(value => value > 0).Min();
        var options = new SolverOptions { NullSpace = NullSpace.Constant, Spectrum = new(0.99 * second, 1e9) };
        Assert.Equal(0.99 * second, problem.Operator(options: options).Spectrum.Low);
        Refused(
            () => problem.Operator(options: options with { Spectrum = new(1.1 * second, 1e9) }), "eigenvalue below");
    }

    [Fact]
    public void OptionsAndSizesAreChecked()
    {
        Refused(
            () => Square.Operator(options: new() { NullSpace = NullSpace.Constant }),
            "does not have the constants as its null space");
        Refused(() => Square.Operator(options: new() { Spectrum = new(0, 1) }), "0 < low");
        Refused(() => Square.Operator(options: new() { Spectrum = new(2, double.NaN) }), "finite");
        Refused(() => Square.Operator(options: new() { Threads = 0 }), "threads");
        Refused(
            () => _ = new EllipticOperator(Square.Stiffness, SymmetricMatrix.FromDiagonal([1])), "has 1 rows", "144");
        Refused(() => _ = new EllipticOperator(SymmetricMatrix.FromDiagonal([1e200])), "Choose units");
    }

    [Fact]
    public void ParametersOutOfRangeAreRefusedWithTheReason()
    {
        var a = Square.Operator();
        Refused(() => a.Fractional(AnyAlpha.Families, double.NaN), "exponent is NaN");
        Refused(() => a.Fractional(AnyAlpha.Families, 0.5, tolerance: 1e-16), "double precision");
        Refused(() => a.Fractional(AnyAlpha.Families, 0.5, reaction: -1), "zero or more");
        Refused(() => a.Fractional(AnyAlpha.Families, 2.5, reaction: 1), "exponent from 0 to 2", "Drop the reaction");
        Refused(() => a.Evolution(AnyAlpha.Families, 2.5, 0.1), "exponent from 0 to 2");
        Refused(() => a.Evolution(AnyAlpha.Families, 0.5, 0), "time step");
        Refused(() => a.Fractional(Q100.D8.A50.K6.Approximation), "q = 100", "q = 0");
    }

    [Fact]
    public void BadVectorsAreRefusedBeforeAnythingIsWritten()
    {
        using var solver = Square.Operator().Fractional(Q000.D8.A50.K6.Approximation);
        int n = solver.Size;
        double[] f = Measure.Ones(6 * n), u = Measure.Ones(6 * n);
        Refused(() => solver.Solve(f, u), "has 144 rows");
        Refused(() => solver.SolveMany(f.AsSpan(1), u.AsSpan(1)), "has 144 rows");
        Refused(() => solver.Solve(u.AsSpan(0, n), u.AsSpan(1, n)), "overlap");
        f[(5 * n) + 2] = double.PositiveInfinity;
        Refused(() => solver.SolveMany(f, u), "Infinity at index 722");
        Assert.Equal(Measure.Ones(6 * n), u);
    }

    [Fact]
    public void ASolutionBeyondDoublesIsRefused()
    {
        using var solver = new EllipticOperator(SymmetricMatrix.FromDiagonal([1e-50, 2e-50])).Fractional(
            AnyAlpha.Families, 1.5);
        Refused(() => solver.Run([1e300, 1e300]), "outside the range of doubles");
    }

    [Fact]
    public void UseAfterDisposeThrows()
    {
        var a = Square.Operator();
        var solver = a.Fractional(Q000.D8.A50.K6.Approximation);
        var stepper = a.Evolution(Q000.D8.A50.K6.Approximation, 0.1);
        solver.Dispose();
        solver.Dispose();
        stepper.Dispose();
        Assert.Throws<ObjectDisposedException>(() => solver.Run(Measure.Ones(a.Size)));
        Assert.Throws<ObjectDisposedException>(() => stepper.Step(Measure.Ones(a.Size)));
    }

    private static void Refused(Action action, params string[] phrases)
    {
        var refusal = Assert.Throws<InvalidInputException>(action);
        Assert.All(phrases, phrase => Assert.Contains(phrase, refusal.Message));
        Assert.NotEqual(InputFault.Unspecified, refusal.Cause);
        Assert.DoesNotContain("--", refusal.Message);
    }
}
