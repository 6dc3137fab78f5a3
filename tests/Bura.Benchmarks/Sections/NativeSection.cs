using static Bura.Benchmarks.Bench;

namespace Bura.Benchmarks;

/// <summary>
/// The shared library for C and Python against the same code under a warm JIT, in turn in one process.
/// </summary>
internal static class NativeSection
{
    private const double Alpha = 0.5, Tolerance = 1e-8;

    // The JIT needs the first few to optimise everything.
    private const int Passes = 10;

    public static void Run()
    {
        if (!OperatingSystem.IsLinux())
        {
            Console.WriteLine("\nBura.Native is made for Linux only.");
            return;
        }

        Table(
            $"Bura.Native with {SharedLibrary.Load()}-bit vectors: its time over the warm JIT's (≤ 1.2), on one "
                + "thread.",
            "problem", "method", "operator", "solver", "solve", "all three", "JIT, all three");
        Compare(Problem.Laplacian(Scaled(300), 2), SolverMethod.Direct);
        Compare(Problem.Laplacian(Scaled(45), 3), SolverMethod.ConjugateGradients);
        Compare(Problem.Laplacian(Scaled(200), 2), SolverMethod.Multigrid);
    }

    private static void Compare(Problem problem, SolverMethod method)
    {
        SymmetricMatrix s = problem.Stiffness;
        double[] f = Measure.Ones(s.Size), managed = new double[s.Size], native = new double[s.Size];
        EllipticOperator? a = null;
        FractionalSolver? solver = null;
        nint nativeOperator = 0, nativeSolver = 0;

        // Each side checks and copies the matrix, and makes its second solver in the memory of its first.
        double[] times = InTurn(
            Passes,
            () =>
                [
                    Best(
                        1,
                        () =>
                            a = new(
                                SymmetricMatrix.FromCompressedRows(s.RowStarts, s.Columns, s.Values),
                                null,
                                new() { Method = method, Threads = 1 })),
                    Best(
                        1,
                        () => solver = a!.Fractional(AnyAlpha.Families, Alpha, 0, Tolerance),
                        () => solver?.Dispose()),
                    Best(2, () => solver!.Solve(f, managed)),
                    Best(
                        1,
                        () => nativeOperator = SharedLibrary.CreateOperator(s, method),
                        () => SharedLibrary.FreeOperator(nativeOperator)),
                    Best(
                        1,
                        () => nativeSolver = SharedLibrary.CreateSolver(nativeOperator, Alpha, Tolerance),
                        () => SharedLibrary.FreeSolver(nativeSolver)),
                    Best(2, () => SharedLibrary.Solve(nativeSolver, f, native)),
                ]);

        Measure.AtMost(
            Measure.RelativeError(native, managed), 2 * Tolerance, $"difference from the library on {problem.Name}");
        double[] jit = times[..3], library = times[3..];
        Row([
            problem.Name,
            a!.SolverName,
            .. library.Zip(jit, (ours, theirs) => Ratio(ours / theirs)),
            Ratio(library.Sum() / jit.Sum()),
            Seconds(jit.Sum()),
        ]);

        solver!.Dispose();
        SharedLibrary.FreeSolver(nativeSolver);
        SharedLibrary.FreeOperator(nativeOperator);
    }
}
