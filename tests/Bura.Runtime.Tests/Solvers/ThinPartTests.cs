namespace Bura.Runtime.Tests;

/// <summary>An insulated block beside a thin part, on whose lowest mode multigrid's cycle is weak.</summary>
public class ThinPartTests
{
    // From a dense eigensolver.
    private const double Lowest = 0.00102485;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheLowestEigenvalueIsFoundAndTheAnswerIsWithinItsBound(bool mayProve)
    {
        SymmetricMatrix stiffness = MatrixMarket.ReadMatrix(PathOf("body_K.mtx"));
        SymmetricMatrix mass = MatrixMarket.ReadMatrix(PathOf("body_M.mtx"));
        double[] f = VectorFile.Read(PathOf("body_f.txt")), u = new double[f.Length], exact = new double[f.Length];
        var direct = new SolverOptions { NullSpace = NullSpace.Constant, Method = SolverMethod.Direct };
        var a = new EllipticOperator(
            stiffness, mass, direct with { Method = SolverMethod.Multigrid, SkipsCheapProof = !mayProve });
        Assert.Equal(mayProve, a.Spectrum.IsProved);
        Assert.InRange(a.Spectrum.Low, Lowest / 100, Lowest);

        using var solver = a.Fractional(AnyAlpha.Families, alpha: 0.3637, tolerance: 0.01);
        using var reference = new EllipticOperator(stiffness, mass, direct).Fractional(AnyAlpha.Families, 0.3637);
        double bound = solver.Solve(f, u).ErrorBound;
        reference.Solve(f, exact);
        Assert.InRange(bound, a.Norm([.. u.Zip(exact, (x, y) => x - y)]) / a.Norm(exact), 0.01);
    }

    [Fact]
    public void IdentityRowsAreNamedAsFixedValues()
    {
        var fault = Assert.Throws<InvalidInputException>(
            () => SymmetricMatrix.FromEntries(3, [0, 1, 1, 1, 2, 2], [0, 0, 1, 2, 1, 2], [1, -1, 2, -1, -1, 2]));
        Assert.Contains("row 0 and others like it", fault.Message, StringComparison.Ordinal);
        Assert.Contains("remove those rows and their columns", fault.Message, StringComparison.Ordinal);
    }

    private static string PathOf(string name) => Repository.PathTo($"tests/Bura.Runtime.Tests/Solvers/ThinPart/{name}");
}
