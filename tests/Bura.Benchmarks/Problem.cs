using Bura.Cholesky;
using Bura.Discretization;
using Bura.Formats;
using Bura.Solvers.Direct;

namespace Bura.Benchmarks;

/// <summary>
/// A benchmark's matrices, built on first use, and our answer for α = ½ and f = 1 with eight shifts, which peers must
/// match.
/// </summary>
internal sealed class Problem(
    string name, Func<(SymmetricMatrix Stiffness, SymmetricMatrix? Mass)> build, Func<string>? mesh = null)
{
    private readonly Lazy<(SymmetricMatrix Stiffness, SymmetricMatrix? Mass)> matrices = new(build);
    private EllipticOperator? direct;
    private string[]? files;
    private double[]? solution;
    private (double Factor, double Apply)? times;

    public static Problem Square { get; } = Laplacian(512, 2);

    public static Problem LargeSquare { get; } = Laplacian(1024, 2);

    public static Problem Cube { get; } = Laplacian(40, 3);

    public static Problem Line { get; } = Laplacian(1_000_000, 1);

    public static Problem? Rail { get; } = External("rail_79841_K", "rail_79841_M");

    public static Problem Million { get; } = Laplacian(Bench.Scaled(1000), 2);

    public static Problem? Plate { get; } = Meshed("graded triangles", "plate", 2);

    public static Problem? Part { get; } = Meshed("graded tetrahedra", "part", 3);

    public static RationalApproximation EightShifts => Q000.D8.A50.K8.Approximation;

    public string Name => name;

    public SymmetricMatrix Stiffness => matrices.Value.Stiffness;

    public SymmetricMatrix? Mass => matrices.Value.Mass;

    /// <summary>The mesh that the matrices come from, if it is a file.</summary>
    public string? MeshPath => mesh?.Invoke();

    public int Size => Stiffness.Size;

    /// <summary>Analysed for the direct solver on one thread.</summary>
    public EllipticOperator Direct => direct ??= Operator(SolverMethod.Direct);

    public CholeskyAnalysis Plan => ((DirectSolver)Direct.Analysed.Solver).Analysis;

    /// <summary>
    /// Our seconds for eight shifts on one thread, with memory already touched. Apply includes the check of the
    /// residuals.
    /// </summary>
    public (double Factor, double Apply) Times => times ?? TimeAgain();

    public (double Shift, double Weight)[] Terms =>
        [
            .. EightShifts
                .Shifts.ToArray()
                .Zip(
                    EightShifts.Weights.ToArray(),
                    (shift, weight) => (Direct.Spectrum.Low * shift, Direct.Spectrum.Low * weight)),
        ];

    /// <summary>The matrices as Matrix Market files: S, then M if there is one.</summary>
    public string[] Files => files ??= [.. new[] { Stiffness, Mass }.OfType<SymmetricMatrix>().Select(Save)];

    /// <summary>How bura-solve is given the matrices.</summary>
    public string[] Arguments => [Files[0], .. Files.Skip(1).SelectMany(mass => new[] { "--mass", mass })];

    public static Problem Laplacian(int side, int dimensions) => new(
        dimensions == 1 ? $"1D, {side:N0}" : $"{dimensions}D, {side}{(dimensions == 2 ? '²' : '³')}",
        () => (FiniteDifferences.Assemble(UnitBox(side + 1, dimensions)).Stiffness, null));

    public static Grid UnitBox(int cells, int dimensions) =>
        dimensions == 1 ? Grid.UnitInterval(cells)
        : dimensions == 2 ? Grid.UnitSquare(cells)
        : Grid.UnitCube(cells);

    public static Problem? External(string stiffness, string? mass = null) =>
        Repository.ExternalData is null
            ? null
            : new(
                stiffness.Replace("_K", "", StringComparison.Ordinal),
                () => (Read(stiffness), mass is null ? null : Read(mass)));

    public static (double Factor, double Apply) Time(EllipticOperator a, RationalApproximation approximation)
    {
        FractionalSolver? solver = null;
        double[] f = Measure.Ones(a.Size), u = new double[a.Size];
        double factor = Bench.Best(4, () => solver = a.Fractional(approximation), before: () => solver?.Dispose());
        double apply = Bench.Best(6, () => solver!.Solve(f, u));
        solver!.Dispose();
        return (factor, apply);
    }

    /// <summary>Measures <see cref="Times"/> once more, and keeps the best so far.</summary>
    public (double Factor, double Apply) TimeAgain()
    {
        var (factor, apply) = Time(Direct, EightShifts);
        times = (Math.Min(factor, times?.Factor ?? factor), Math.Min(apply, times?.Apply ?? apply));
        return times.Value;
    }

    public EllipticOperator Operator(SolverMethod method, int threads = 1) =>
        new(Stiffness, Mass, new() { Method = method, Threads = threads });

    public double[] Solution()
    {
        if (solution is null)
        {
            using var solver = Direct.Fractional(EightShifts);
            solver.Solve(Measure.Ones(Size), solution = new double[Size]);
        }

        return solution;
    }

    /// <summary>
    /// Checks a peer's weighted sum against our solution, up to the rounding that the condition number allows both.
    /// </summary>
    public void RequireAgreement(string peer, double[] sum)
    {
        var (low, high) = Direct.Spectrum;
        double[] theirs = [.. sum.Select(value => (value + EightShifts.Constant) / Math.Sqrt(low))];
        Measure.AtMost(
            Measure.RelativeError(theirs, Solution()),
            1e-8 + (1e-16 * high / low),
            $"difference from {peer} on {name}");
    }

    /// <summary>With a consistent mass, and zero on the whole boundary.</summary>
    private static Problem? Meshed(string name, string shape, int dimensions)
    {
        (SymmetricMatrix, SymmetricMatrix?) Assemble()
        {
            var elements = new MeshProblem(MeshFile.Read(MeshCache.Get(shape, dimensions)).Mesh).Assemble().Operator;
            return (elements.Stiffness, elements.Mass);
        }

        return MeshCache.CanGive(shape) ? new(name, Assemble, () => MeshCache.Get(shape, dimensions)) : null;
    }

    private static SymmetricMatrix Read(string file) =>
        MatrixMarket.ReadMatrix(Repository.ExternalPathTo($"matrices/{file}.mtx"));

    private static string Save(SymmetricMatrix matrix)
    {
        string path = Bench.Scratch.PathTo(Path.GetRandomFileName() + ".mtx");
        MatrixMarket.Write(path, matrix);
        return path;
    }
}
