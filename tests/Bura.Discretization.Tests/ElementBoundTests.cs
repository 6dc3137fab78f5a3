using MathNet.Numerics.LinearAlgebra;

namespace Bura.Discretization.Tests;

public class ElementBoundTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 24)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void TheBoundsEncloseTheDenseSpectrum(int seed)
    {
        var random = new Random(seed);
        int dimension = 1 + (seed % 3);
        double stretch = Math.Pow(10, random.Next(-2, 3)), offset = seed % 4 == 0 ? 1e6 : 0;
        Mesh box = Shapes.Shaken(dimension, dimension == 3 ? 4 : 9, seed);
        var problem = new MeshProblem(Shapes.Moved(box, dimension, p => p with { X = offset + (stretch * p.X) }));
        _ = (seed / 6) switch
        {
            0 => problem,
            1 => problem.Diffusion(p => p.Y < 0.5 ? 0.1 : 5),
            2 => problem.AnisotropicDiffusion(p => new(2 + p.Y, 1, 3, XY: 0.9, YZ: -0.4)),
            _ => problem.Absorption(p => 2 + p.Y).Robin(_ => 1),
        };
        DiscreteOperator discrete = problem.Assemble(seed % 2 == 0 ? MassMatrix.Consistent : MassMatrix.Lumped).Operator;

        Matrix<double> mass = Shapes.Dense(discrete.Mass);
        double[] spectrum = Shapes.Eigenvalues(Shapes.Dense(discrete.Stiffness), mass);
        double[] masses = Shapes.Eigenvalues(mass, CreateMatrix.DenseOfDiagonalVector(mass.Diagonal()));
        Assert.InRange(discrete.Bounds.Low.Value, 0, spectrum[0]);
        Assert.InRange(discrete.Bounds.High.Value, spectrum[^1], 8 * spectrum[^1]);

        // The dense eigenvalues have their own rounding, and a lumped mass meets its bounds exactly.
        Assert.All(masses, value => Assert.InRange(value, discrete.Bounds.MassFloor.Value - 1e-14, discrete.Bounds.MassCeiling.Value + 1e-14));
    }

    [Fact]
    public void TheLowerBoundOfABoxIsSharp() =>
        Assert.InRange(FiniteElements.Assemble(Shapes.Shaken(3, 5, 0)).Bounds.Low.Value / (3 * Math.PI * Math.PI), 1 - 1e-8, 1);

    [Fact]
    public void NoLowerBoundIsClaimedWhereTheArgumentFails()
    {
        Mesh square = Grid.UnitSquare(4).Triangulate();
        Assert.Null(FiniteElements.Assemble(square, boundary: Boundary.Mixed(p => p.X == 0)).Bounds.Low);
        Assert.Null(FiniteElements.Assemble(Shapes.Moved(square, 3, p => p with { Z = p.X })).Bounds.Low);
        Assert.Null(FiniteElements.Assemble(square, absorption: _ => 1e-14, boundary: Boundary.Neumann).Bounds.Low);
    }

    [Fact]
    public void FiniteDifferencesFindTheirNullSpace()
    {
        DiscreteOperator rod = FiniteDifferences.Assemble(Grid.UnitInterval(50), boundary: Boundary.Neumann);
        using FractionalSolver solver = rod.ToEllipticOperator().Fractional(AnyAlpha.Families, alpha: 0.5);
        var u = new double[rod.Size];
        solver.Solve(rod.Sample(p => 1 + Math.Cos(Math.PI * p.X)), u);
        Assert.Equal(1 / (100 * Math.Sin(Math.PI / 100)), u[0], 1e-8);
    }
}
