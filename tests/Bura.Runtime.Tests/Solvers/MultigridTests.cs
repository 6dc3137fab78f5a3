using Bura.Discretization;
using Bura.Samples;

namespace Bura.Runtime.Tests.Solvers;

/// <summary>
/// Multigrid on problems large enough for several levels and blocks. A limit on iterations shows that it is fast.
/// </summary>
public class MultigridTests
{
    private static readonly SolverOptions Quick = new() { MaxIterations = 25 };

    [Theory]
    [InlineData(255, 2, 512)]
    [InlineData(127, 2, 256)]
    [InlineData(127, 2, 128)]
    [InlineData(31, 3, 512)]
    [InlineData(4095, 1, 64)]
    public void GridsMatchTheSineTransformInAFewIterations(int side, int dimensions, int bits)
    {
        var problem = Examples.Laplacian(side, dimensions);
        var a = problem.Operator(SolverMethod.Multigrid, Quick with { VectorBits = bits });
        double[] f = Measure.Noise(problem.Size, 1),
            exact = SineTransform.Apply(lambda => Math.Pow(lambda, -0.3), f, side);
        Assert.Equal(("multigrid", true), (a.SolverName, a.Spectrum.IsProved));
        foreach (double tolerance in new[] { 1e-2, 1e-8, 1e-12 })
        {
            using var solver = a.Fractional(AnyAlpha.Families, 0.3, tolerance: tolerance);
            var (u, report) = solver.Run(f);
            Assert.InRange(report.ErrorBound, Measure.RelativeError(exact, u), tolerance);
        }
    }

    [Fact]
    public void ASmallGradedMeshWithJumpsAgreesWithTheDirectMethod() =>
        GradedScrambledMeshesWithJumpsAgreeWithTheDirectMethod(dimensions: 2, side: 60, jump: 1e6, isInsulated: false);

    [ExhaustiveTheory]
    [InlineData(2, 140, 1e6, false)]
    [InlineData(2, 140, 1e6, true)]
    [InlineData(3, 22, 1e6, false)]
    [InlineData(3, 22, 1, true)]
    public void GradedScrambledMeshesWithJumpsAgreeWithTheDirectMethod(
        int dimensions, int side, double jump, bool isInsulated)
    {
        var problem = GradedAndScrambled(dimensions, side, jump, isInsulated);
        var options = new SolverOptions
        {
            MaxIterations = 60,
            NullSpace = isInsulated ? NullSpace.Constant : NullSpace.None,
        };
        EllipticOperator multigrid = problem.Operator(SolverMethod.Multigrid, options),
            direct = problem.Operator(SolverMethod.Direct, options);
        double[] f = Measure.Noise(problem.Size, 2);
        foreach (var (alpha, reaction) in new[] { (0.5, 0), (1, 0), (0.8, 30.0) })
        {
            using var reference = direct.Fractional(AnyAlpha.Families, alpha, reaction, 1e-10);
            using var solver = multigrid.Fractional(AnyAlpha.Families, alpha, reaction, 1e-7);
            var (u, report) = solver.Run(f);
            var (exact, doubt) = reference.Run(f);
            double error = Norm([.. exact.Zip(u, (x, y) => x - y)]) / Norm(exact);

            // A plain inverse beside a null space, at a condition number of 5e10, is beyond doubles and says so.
            bool isBeyondDoubles = isInsulated && jump > 1 && alpha == 1;
            Assert.Equal(
                isBeyondDoubles,
                solver.Warnings.Any(warning => warning.Contains("cannot reach", StringComparison.Ordinal)));
            Assert.InRange(report.ErrorBound, error - doubt.ErrorBound, isBeyondDoubles ? solver.ErrorBound : 1e-7);
        }

        double Norm(double[] x) => Math.Sqrt(x.Zip(problem.Mass.Times(x), (p, q) => p * q).Sum());
    }

    [Theory]
    [InlineData(2, 140)]
    [InlineData(3, 22)]
    public void AnyNumberOfThreadsGivesTheSameBits(int dimensions, int side)
    {
        var problem = GradedAndScrambled(dimensions, side, jump: 100, isInsulated: false);
        double[] f = Measure.Noise(problem.Size, 3);
        double[] With(int threads)
        {
            var a = problem.Operator(SolverMethod.Multigrid, new() { Threads = threads });
            using var solver = a.Fractional(AnyAlpha.Families, 0.5);
            var (u, report) = solver.Run(f);
            return [a.Spectrum.Low, a.Spectrum.High, report.ErrorBound, .. u];
        }

        double[] alone = With(1);
        Assert.All([2, 5], threads => Assert.Equal(alone, With(threads)));
    }

    [Fact]
    public void APointSourceIsSolvedAndZeroGivesZero()
    {
        var problem = Examples.Laplacian(127, 2);
        using var solver = problem
            .Operator(SolverMethod.Multigrid, Quick)
            .Fractional(AnyAlpha.Families, 0.5, reaction: 1e4);
        var f = new double[problem.Size];
        Assert.Equal(f, solver.Run(f).U);
        f[300] = 1e-200;
        var (u, report) = solver.Run(f);
        double[] exact = SineTransform.Apply(
            lambda => 1 / (Math.Sqrt(lambda) + 1e4), [.. f.Select(x => x * 1e200)], 127);
        Assert.InRange(report.ErrorBound, Measure.RelativeError(exact, [.. u.Select(x => x * 1e200)]), 1e-8);
    }

    [Fact]
    public void UnderAMemoryLimitItTakesFewerLanesOrIsRefused()
    {
        var problem = Examples.Laplacian(63, 2);
        long full = problem.Operator(SolverMethod.Multigrid).MemoryNeeded(16)!.Value;
        double[] f = Measure.Noise(problem.Size, 1),
            exact = SineTransform.Apply(lambda => 1 / Math.Sqrt(lambda), f, 63);
        using var solver = problem
            .Operator(SolverMethod.Multigrid, new() { MemoryLimit = 2 * full / 3 })
            .Fractional(AnyAlpha.Families, 0.5);
        var (u, report) = solver.Run(f);
        Assert.InRange(report.ErrorBound, Measure.RelativeError(exact, u), 1e-8);
        Assert.Throws<InsufficientMemoryException>(() =>
            problem.Operator(SolverMethod.Multigrid, new() { MemoryLimit = full / 100 }));
    }

    [Fact]
    public void AGraphWithHubsKeepsItsLevelsSparse()
    {
        var problem = new Problem(PowerLawGraph(20_000));
        var a = problem.Operator(SolverMethod.Multigrid, new() { MaxIterations = 60, VectorBits = 512 });
        Measure.AtMost(a.MemoryNeeded(16)!.Value, 1500.0 * problem.Size, "bytes");
        using FractionalSolver solver = a.Fractional(AnyAlpha.Families, 0.5),
            reference = problem
                .Operator(SolverMethod.ConjugateGradients)
                .Fractional(AnyAlpha.Families, 0.5, tolerance: 1e-10);
        double[] f = Measure.Noise(problem.Size, 1);
        var (u, report) = solver.Run(f);
        Assert.InRange(report.ErrorBound + 1e-10, Measure.RelativeError(reference.Run(f).U, u), 1.01e-8);
    }

    [Fact]
    public void TheAutomaticMethodTakesItOnlyWhereItSuits()
    {
        static string Chosen(Problem problem, int solves) =>
            problem
                .Operator(
                    SolverMethod.Automatic,
                    new()
                    {
                        ExpectedSolves = solves,
                        VectorBits = 512,
                        MemoryLimit = 8L << 30,
                    })
                .SolverName;
        var grid = Examples.Laplacian(300, 2);
        Assert.Equal("multigrid", Chosen(grid, 1));
        Assert.Equal("direct", Chosen(grid, 100));
        Assert.Equal("direct", Chosen(Examples.Laplacian(30, 2), 1));
        Assert.Equal("cg", Chosen(new Problem(PowerLawGraph(20_000)), 1));

        // Positive entries leave the spectrum as it is, but the smoothest vector is then a checkerboard.
        var (starts, columns, values) = (
            grid.Stiffness.RowStarts.ToArray(), grid.Stiffness.Columns.ToArray(), grid.Stiffness.Values.ToArray());
        Assert.Equal(
            "direct",
            Chosen(
                new Problem(
                    SymmetricMatrix.FromCompressedRows(
                        starts, columns, [.. values.Select(Math.Abs)], StoredTriangles.Both)),
                1));
    }

    private static SymmetricMatrix PowerLawGraph(int size)
    {
        var random = new Random(5);
        List<(int From, int To)> edges = [(0, 1)];
        for (int vertex = 2; vertex < size; vertex++)
        {
            for (int link = 0; link < 3; link++)
            {
                var (from, to) = edges[random.Next(edges.Count)];
                edges.Add((vertex, random.Next(2) == 0 ? from : to));
            }
        }

        return Examples.Graph(size, edges, leak: 0.1);
    }

    // Cells shrink towards one corner, vertices come in random order, and the coefficient is a checkerboard.
    private static Problem GradedAndScrambled(int dimensions, int side, double jump, bool isInsulated)
    {
        var mesh = (dimensions == 2 ? Grid.UnitSquare(side) : Grid.UnitCube(side)).Triangulate();
        int[] place = [.. Enumerable.Range(0, mesh.VertexCount)];
        new Random(7).Shuffle(place);
        var coordinates = new double[dimensions * mesh.VertexCount];
        for (int vertex = 0; vertex < mesh.VertexCount; vertex++)
        {
            var p = mesh.GetVertex(vertex);
            double stretch = Math.Pow((p.X * p.X) + (p.Y * p.Y) + (p.Z * p.Z), 0.25);
            new[] { stretch * p.X, stretch * p.Y, stretch * p.Z }
                .AsSpan(0, dimensions)
                .CopyTo(coordinates.AsSpan(dimensions * place[vertex]));
        }

        int[] cells =
        [
            .. Enumerable
                .Range(0, mesh.CellCount)
                .SelectMany(cell => mesh.GetCell(cell).ToArray())
                .Select(vertex => place[vertex]),
        ];
        var discrete = FiniteElements.Assemble(
            new Mesh(dimensions, coordinates, cells),
            p => ((int)(3 * p.X) + (int)(3 * p.Y) + (int)(3 * p.Z)) % 2 == 0 ? 1 : jump,
            boundary: isInsulated ? Boundary.Neumann : null);
        return new(discrete.Stiffness, discrete.Mass);
    }
}
