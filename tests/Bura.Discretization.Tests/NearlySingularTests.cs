namespace Bura.Discretization.Tests;

/// <summary>Easy problems whose small row sums a large diagonal would swallow. Each has a constant solution.</summary>
public class NearlySingularTests
{
    private static readonly Mesh Square = Grid.UnitSquare(20).Triangulate();

    [Theory]
    [InlineData(SolverMethod.Direct, 2, 1e-10)]
    [InlineData(SolverMethod.Direct, 2, 1e-12)]
    [InlineData(SolverMethod.Direct, 1, 1e-14)]
    [InlineData(SolverMethod.Direct, 3, 1e-30)]
    [InlineData(SolverMethod.Multigrid, 2, 1e-12)]
    [InlineData(SolverMethod.Multigrid, 3, 1e-20)]
    [InlineData(SolverMethod.ConjugateGradients, 2, 1e-12)]
    public void ASmallAbsorptionIsKept(SolverMethod method, int dimension, double absorption)
    {
        Mesh mesh = Shapes.Shaken(dimension, dimension == 3 ? 6 : 20, seed: 1);
        var problem = new MeshProblem(mesh).Neumann(_ => 0).Absorption(_ => absorption).Source(_ => 1);
        AssertConstant(Math.Pow(absorption, -0.75), problem, 0.75, method);
    }

    [Theory]
    [InlineData(1e-3)]
    [InlineData(1e-9)]
    public void ATinyDomainKeepsItsAbsorption(double side)
    {
        var problem = new MeshProblem(Shapes.Moved(Square, 2, p => p.Times(side)));
        AssertConstant(1, problem.Neumann(_ => 0).Absorption(_ => 1).Source(_ => 1), 0.75, SolverMethod.Automatic);
    }

    [Theory]
    [InlineData(SolverMethod.Automatic, 1e10)]
    [InlineData(SolverMethod.Automatic, 1e12)]
    [InlineData(SolverMethod.Multigrid, 1e10)]
    public void AStiffInclusionFloatsAtTheBoundarysValue(SolverMethod method, double contrast)
    {
        bool IsInside(Position p) => Math.Abs(p.X - 0.5) < 0.25 && Math.Abs(p.Y - 0.5) < 0.25;
        var problem = new MeshProblem(Square).Dirichlet(_ => 1).Diffusion(p => IsInside(p) ? 1 + contrast : 1);
        AssertConstant(1, problem, 0.5, method);
    }

    [Theory]
    [InlineData(SolverMethod.Automatic, 1e-9)]
    [InlineData(SolverMethod.Automatic, 1e-18)]
    [InlineData(SolverMethod.Multigrid, 1e-9)]
    public void AWeakTransferBalancesItsFlux(SolverMethod method, double transfer) =>
        AssertConstant(1, new MeshProblem(Square).Robin(_ => transfer).Neumann(_ => transfer), 0.5, method);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void FiniteDifferencesKeepASmallAbsorptionToo(int dimension)
    {
        var grid = FiniteDifferences.Assemble(Schemes.UnitBox(dimension, 30), null, _ => 1e-12, Boundary.Neumann);
        using FractionalSolver solver = grid.ToEllipticOperator().Fractional(AnyAlpha.Families, alpha: 0.75);
        var u = new double[grid.Size];
        double bound = solver.Solve(grid.Sample(_ => 1), u).ErrorBound;
        Assert.InRange(bound, u.Max(value => Math.Abs((value / 1e9) - 1)), 1e-8);
    }

    [Fact]
    public void AMeshBeyondDoublesIsRefusedWithItsCell()
    {
        double[] places = [0, 1e-10, .. Enumerable.Range(1, 10).Select(i => i / 10.0)];
        int[] cells = [.. Enumerable.Range(0, 11).SelectMany(i => new[] { i, i + 1 })];
        DiscreteProblem problem = new MeshProblem(new Mesh(1, places, cells)).Robin(_ => 1).Source(_ => 1).Assemble();
        string message = Assert.Throws<InvalidInputException>(() => problem.Solve(AnyAlpha.Families, 0.1)).Message;
        Assert.Contains("cell 0", message, StringComparison.Ordinal);
        Assert.Contains("Make the cells there larger", message, StringComparison.Ordinal);
    }

    private static void AssertConstant(double exact, MeshProblem problem, double alpha, SolverMethod method)
    {
        DiscreteProblem discrete = problem.Assemble();
        MeshSolution u = discrete.Solve(AnyAlpha.Families, alpha, options: new() { Method = method });
        double error = discrete.Integrals.Norm([.. u.Values.Select(value => (value / exact) - 1)])
            / discrete.Integrals.Norm([.. u.Values.Select(_ => 1.0)]);
        Assert.InRange(u.ErrorBound, error, 1e-8);
        Assert.Empty(u.Warnings);
    }
}
