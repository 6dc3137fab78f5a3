namespace Bura.Discretization.Tests;

/// <summary>The code of docs/discretization.md.</summary>
public class ManualTests
{
    [Fact]
    public void TheGridExampleSolvesForAnEigenfunction()
    {
        DiscreteOperator problem = FiniteDifferences.Assemble(Grid.UnitSquare(cells: 64));
        double[] f = problem.Sample(p => Math.Sin(Math.PI * p.X) * Math.Sin(Math.PI * p.Y));

        EllipticOperator a = problem.ToEllipticOperator();
        using FractionalSolver solver = a.Fractional(AnyAlpha.Families, alpha: 0.5);
        var u = new double[problem.Size];
        solver.Solve(f, u);

        Assert.Equal(63 * 63, u.Length);
        Assert.Equal(1 / (Math.Sqrt(8) * 64 * Math.Sin(Math.PI / 128)), u.Max(), 1e-8);
    }

    [Fact]
    public void TheMeshExamplesBuild()
    {
        Mesh shape = Grid.UnitSquare(cells: 32).Triangulate(centre => centre.X < 0.5 || centre.Y < 0.5);
        DiscreteOperator elements = FiniteElements.Assemble(
            shape,
            diffusion: p => p.Y < 0.25 ? 100 : 1,
            boundary: Boundary.Mixed(p => p.X == 0),
            mass: MassMatrix.Lumped);
        double[] load = elements.Load(p => 1);

        var square = new Mesh(dimension: 2, coordinates: [0, 0, 1, 0, 1, 1, 0, 1], cells: [0, 1, 2, 0, 2, 3]);

        // The area of the L, less the half cells along its fixed side.
        Assert.Equal(0.75 - (1.0 / 64), load.Sum(), 1e-12);
        Assert.Equal(2, square.CellCount);
    }
}
