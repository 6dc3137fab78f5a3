using Bura.Discretization.Bounds;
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
        DiscreteOperator discrete = problem
            .Assemble(seed % 2 == 0 ? MassMatrix.Consistent : MassMatrix.Lumped)
            .Operator;

        Matrix<double> mass = Shapes.Dense(discrete.Mass);
        double[] spectrum = Shapes.Eigenvalues(Shapes.Dense(discrete.Stiffness), mass);
        double[] masses = Shapes.Eigenvalues(mass, CreateMatrix.DenseOfDiagonalVector(mass.Diagonal()));
        Assert.InRange(discrete.Bounds.Low.Value, 0, spectrum[0]);
        Assert.InRange(discrete.Bounds.High.Value, spectrum[^1], 8 * spectrum[^1]);

        // The dense eigenvalues have their own rounding, and a lumped mass meets its bounds exactly.
        Assert.All(
            masses,
            value =>
                Assert.InRange(
                    value, discrete.Bounds.MassFloor.Value - 1e-14, discrete.Bounds.MassCeiling.Value + 1e-14));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void SolidsHaveAProvedLowerBoundUnderAnyCondition(int seed)
    {
        var random = new Random(seed);
        double size = Math.Pow(10, random.Next(-3, 4)), stretch = 0.5 + (2 * random.NextDouble());
        Mesh mesh = Shapes.Moved(Shapes.Shaken(3, 4, seed), 3, p => new Position(stretch * p.X, p.Y, p.Z).Times(size))
            .WithBoundaryPart("left", p => p.X == 0)
            .WithBoundaryPart("top", p => p.Z == size)
            .WithRegion("core", p => p.Y > size / 2);
        var problem = new MeshProblem(mesh);
        _ = (seed / 2 % 6) switch
        {
            0 => problem.Dirichlet(_ => 0, "left"),
            1 => problem.Robin(p => (0.01 + Math.Pow(p.Y / size, 2)) / size, "top"),
            2 => problem.Dirichlet(_ => 0, "left").Robin(_ => 1e-3 / size).Diffusion(_ => 40, "core"),
            3 => problem.Neumann(_ => 0).Absorption(p => p.Y / size / size / size, "core"),
            4 => problem.Diffusion(p => 1e4 * (1 + (p.X / size)), "core"),
            _ => problem.Robin(_ => 1e3 / size, "left").AnisotropicDiffusion(p => new(2 + (p.Y / size), 1, 3, XY: 0.9)),
        };
        DiscreteOperator discrete = problem
            .Assemble(seed % 2 == 0 ? MassMatrix.Consistent : MassMatrix.Lumped)
            .Operator;

        double[] spectrum = Shapes.Eigenvalues(Shapes.Dense(discrete.Stiffness), Shapes.Dense(discrete.Mass));
        EllipticOperator a = discrete.ToEllipticOperator(new() { Method = SolverMethod.ConjugateGradients });
        Assert.True(a.Spectrum.IsProved);
        Assert.InRange(discrete.Bounds.Low.Value, spectrum[0] / 100, spectrum[0]);
        Assert.InRange(a.Spectrum.Low, discrete.Bounds.Low.Value / (1 + (3 * a.Analysed.AssemblyError)), spectrum[0]);
        Assert.InRange(a.Spectrum.High, spectrum[^1], 8 * spectrum[^1]);
    }

    // The elements leave slack that could hide a fault here. On a bare network, the bound is nearly sharp.
    [Theory]
    [MemberData(nameof(Seeds))]
    public void TheFlowBoundHoldsOnRandomNetworks(int seed)
    {
        const int Size = 12;
        var random = new Random(seed);
        double Next() => Math.Exp(3 * random.NextDouble());
        var links = CreateMatrix.Dense<double>(Size, Size);
        for (int row = 0; row < Size; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                bool isLinked = column == Math.Max(0, row - 1) || random.Next(12) < seed % 4;
                links[row, column] = links[column, row] = isLinked ? Next() : 0;
            }
        }

        double[] masses = [.. Enumerable.Range(0, Size).Select(_ => Next())];
        int[] starts = [.. Enumerable.Range(0, Size + 1).Select(row => row * Size)];
        int[] columns = [.. Enumerable.Range(0, Size * Size).Select(entry => entry % Size)];
        var network = SymmetricMatrix.FromCompressedRows(starts, columns, links.ToRowMajorArray());
        double low = FlowBound.Find(new Descent(network, masses), masses);

        var stiffness = CreateMatrix.DenseOfDiagonalVector(links.RowSums() + links.Diagonal()) - links;
        double exact = Shapes.Eigenvalues(stiffness, CreateMatrix.DenseOfDiagonalArray(masses))[0];
        Assert.InRange(low, exact / (seed % 4 == 0 ? 1.6 : 20), exact);
    }

    [Theory]
    [InlineData(SolverMethod.Direct, 0)]
    [InlineData(SolverMethod.Direct, 2)]
    [InlineData(SolverMethod.ConjugateGradients, 0)]
    [InlineData(SolverMethod.Multigrid, 0)]
    [InlineData(SolverMethod.Multigrid, 2)]
    public void PiecesThatFloatBesideAFixedOneKeepTheirOwnNullSpace(SolverMethod method, double reaction)
    {
        // Three rods of 20 cells, of which only the middle one is fixed.
        double[] places = [.. Enumerable.Range(0, 63).Select(vertex => vertex * (1 + (vertex / 100.0)))];
        int[] cells =
        [
            .. Enumerable
                .Range(0, 62)
                .Where(vertex => vertex % 21 != 20)
                .SelectMany(vertex => new[] { vertex, vertex + 1 }),
        ];
        var rods = new Mesh(1, places, cells).WithBoundaryPart("held", p => p.X == places[21]);
        DiscreteOperator discrete = new MeshProblem(rods).Dirichlet(_ => 0, "held").Assemble().Operator;
        double[] f = discrete.Sample(p => 1 + Math.Sin(p.X)), u = new double[f.Length];
        using FractionalSolver solver = discrete
            .ToEllipticOperator(new() { Method = method })
            .Fractional(AnyAlpha.Families, 0.6, reaction);
        double bound = solver.Solve(f, u).ErrorBound;

        var root = Shapes.Dense(discrete.Mass).Cholesky().Factor;
        var scaled = root.Inverse() * Shapes.Dense(discrete.Stiffness) * root.Inverse().Transpose();
        var modes = ((scaled + scaled.Transpose()) / 2).Evd(Symmetricity.Symmetric);
        double atZero = reaction > 0 ? 1 / reaction : 0;
        var gains = modes
            .EigenValues.Real()
            .MapIndexed((index, lambda) => index < 2 ? atZero : 1 / (Math.Pow(lambda, 0.6) + reaction));
        var exact =
            modes.EigenVectors
            * gains.PointwiseMultiply(modes.EigenVectors.Transpose() * root.Transpose() * CreateVector.Dense(f));
        Assert.InRange(bound, (exact - (root.Transpose() * CreateVector.Dense(u))).L2Norm() / exact.L2Norm(), 1e-8);
    }

    [Fact]
    public void TheLowerBoundOfABoxIsSharp() =>
        Assert.InRange(
            FiniteElements.Assemble(Shapes.Shaken(3, 5, 0)).Bounds.Low.Value / (3 * Math.PI * Math.PI), 1 - 1e-8, 1);

    [Fact]
    public void NoLowerBoundIsClaimedWhereTheArgumentFails()
    {
        Mesh square = Grid.UnitSquare(4).Triangulate();
        Assert.Null(FiniteElements.Assemble(square, boundary: Boundary.Mixed(p => p.X == 0)).Bounds.Low);
        Assert.Null(FiniteElements.Assemble(Shapes.Moved(square, 3, p => p with { Z = p.X })).Bounds.Low);
        Assert.Null(FiniteElements.Assemble(Grid.UnitCube(2).Triangulate(), boundary: Boundary.Neumann).Bounds.Low);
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
