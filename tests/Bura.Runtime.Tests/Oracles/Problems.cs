using Bura.Discretization;
using Bura.Sparse;

namespace Bura.Tests;

internal sealed record Problem(SymmetricMatrix Stiffness, SymmetricMatrix? Mass = null)
{
    public int Size => Stiffness.Size;

    public EllipticOperator Operator(SolverMethod method = SolverMethod.Direct, SolverOptions? options = null) =>
        new(Stiffness, Mass, (options ?? new()) with { Method = method, SkipsCheapProof = true });

    public DenseSpectrum Dense(double shift = 0) => new(Stiffness, Mass, shift);
}

/// <summary>Seeded test problems.</summary>
internal static class Examples
{
    public static string[] Kinds { get; } =
    [
        "one", "identity", "diagonal", "rod", "rod-consistent", "differences", "consistent", "lumped", "tetrahedra",
        "signed", "star",
    ];

    /// <summary>
    /// The Dirichlet Laplacian that <see cref="Samples.SineTransform"/> diagonalises. Its entries are whole numbers, so
    /// exact.
    /// </summary>
    public static Problem Laplacian(int side, int dimensions)
    {
        int size = (int)Math.Pow(side, dimensions);
        var builder = new SymmetricMatrixBuilder(size);
        for (int row = 0; row < size; row++)
        {
            for (int axis = 0, stride = 1; axis < dimensions; axis++, stride *= side)
            {
                builder.Add(row, row, 2 * Math.Pow(side + 1, 2));
                if (row / stride % side > 0)
                {
                    builder.Add(row, row - stride, -Math.Pow(side + 1, 2));
                }
            }
        }

        return new(builder.Build());
    }

    public static Problem Make(string kind, int seed = 1, Boundary? boundary = null)
    {
        var random = new Random(seed);
        double jump = Math.Pow(10, 2 * random.NextDouble());
        Func<Position, double> a = p => p.X + p.Y > 0.6 ? jump : 1;
        return kind switch
        {
            "one" => new(SymmetricMatrix.FromDiagonal([3 * jump]), SymmetricMatrix.FromDiagonal([0.5])),
            "identity" => new(SymmetricMatrix.FromDiagonal(Measure.Ones(7))),
            "diagonal" => new(
                SymmetricMatrix.FromDiagonal([.. Measure.Noise(30, seed).Select(x => Math.Pow(100, x))])),
            "rod" => Of(FiniteDifferences.Assemble(Grid.UnitInterval(40), a, boundary: boundary)),
            "rod-consistent" => Of(
                FiniteElements.Assemble(Shaken(Grid.UnitInterval(40), random), a, boundary: boundary)),
            "differences" => Of(FiniteDifferences.Assemble(Grid.UnitSquare(11), a, boundary: boundary)),
            "consistent" => Of(FiniteElements.Assemble(Shaken(Grid.UnitSquare(10), random), a, boundary: boundary)),
            "lumped" => Of(
                FiniteElements.Assemble(
                    Shaken(Grid.UnitSquare(10), random), a, boundary: boundary, mass: MassMatrix.Lumped)),
            "tetrahedra" => Of(
                FiniteElements.Assemble(
                    Shaken(Grid.UnitCube(boundary is null ? 6 : 4), random), a, boundary: boundary)),
            "signed" => new(SumOfSquares(80, random), SumOfSquares(80, random)),
            "star" => new(Graph(150, Enumerable.Range(1, 149).Select(leaf => (0, leaf)), leak: 0.01)),
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };
    }

    /// <summary>A graph Laplacian, plus <paramref name="leak"/> on the diagonal.</summary>
    public static SymmetricMatrix Graph(int size, IEnumerable<(int From, int To)> edges, double leak = 0)
    {
        var builder = new SymmetricMatrixBuilder(size);
        foreach (var (from, to) in edges.Where(edge => edge.From != edge.To))
        {
            builder.Add(from, from, 1);
            builder.Add(to, to, 1);
            builder.Add(from, to, -1);
        }

        for (int row = 0; row < size; row++)
        {
            builder.Add(row, row, leak);
        }

        return builder.Build();
    }

    private static Problem Of(DiscreteOperator discrete) => new(discrete.Stiffness, discrete.Mass);

    private static Mesh Shaken(Grid grid, Random random)
    {
        var mesh = grid.Triangulate();
        double reach = 0.3 / grid.CellCounts[0];
        double[] coordinates =
        [
            .. Enumerable
                .Range(0, mesh.VertexCount)
                .Select(mesh.GetVertex)
                .SelectMany(p => new[] { p.X, p.Y, p.Z }[..mesh.Dimension])
                .Select(x => x + (reach * (random.NextDouble() - 0.5))),
        ];
        return new Mesh(
            mesh.Dimension,
            coordinates,
            [.. Enumerable.Range(0, mesh.CellCount).SelectMany(cell => mesh.GetCell(cell).ToArray())]);
    }

    // Entries of both signs and no diagonal dominance, so that no shortcut of the spectrum's proof applies.
    private static SymmetricMatrix SumOfSquares(int size, Random random)
    {
        var builder = new SymmetricMatrixBuilder(size);
        for (int row = 0; row < size; row++)
        {
            builder.Add(row, row, 0.02);
            int[] rows = [.. new[] { row, random.Next(size), random.Next(size) }.Distinct()];
            double[] values = Measure.Noise(3, random.Next());
            for (int i = 0; i < rows.Length; i++)
            {
                for (int j = 0; j <= i; j++)
                {
                    builder.Add(rows[i], rows[j], values[i] * values[j]);
                }
            }
        }

        return builder.Build();
    }
}

internal static class SolverExtensions
{
    public static (double[] U, SolveReport Report) Run(this FractionalSolver solver, double[] f)
    {
        var u = new double[f.Length];
        return (u, solver.Solve(f, u));
    }

    public static double[] Times(this SymmetricMatrix? matrix, double[] x)
    {
        double[] result = [.. x];
        matrix?.Multiply(x, result);
        return result;
    }
}
