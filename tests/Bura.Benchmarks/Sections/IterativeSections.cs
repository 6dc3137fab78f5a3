using Bura.Discretization;
using Bura.Hypre;
using Bura.Memory;
using Bura.Ordering;
using Bura.Samples;
using static Bura.Benchmarks.Bench;

namespace Bura.Benchmarks;

/// <summary>Conjugate gradients against hypre, and the automatic choice against both methods. All at α = ½ and tolerance 1e-8.</summary>
internal static class IterativeSections
{
    private const int Side = 100;

    public static void Large()
    {
        Table("The 3D Laplacian on 100³, one thread each, with a checkerboard for f.", "solver", "degree", "time", "share of hypre's", "error", "stated bound", "peak memory");
        var problem = Problem.Laplacian(Side, 3);
        double[] f = FiniteDifferences.Assemble(Problem.UnitBox(Side + 1, 3)).Sample(Checkerboard);
        double[] exact = SineTransform.Apply(lambda => 1 / Math.Sqrt(lambda), f, Side), u = new double[f.Length];
        _ = problem.Stiffness;

        EllipticOperator? a = null;
        (int Degree, double Bound) result = default;
        double ours = Best(2, () => result = Solve(a = problem.Operator(SolverMethod.ConjugateGradients), f, u));
        double error = Measure.RelativeError(exact, u);
        Measure.AtMost(error, result.Bound, "error");
        double? peak = SolveCommand.Native.PeakBytes(problem, "--alpha", "0.5", "--method", "cg");
        double? theirs = Hypre(problem.Stiffness, a!.Spectrum, f, exact);
        Row(
            "multi-shift CG, Lanczos included",
            $"{result.Degree}",
            Seconds(ours),
            theirs is null ? "" : AtMost(ours / theirs.Value, 0.333),
            $"{error:0.0e+0}",
            $"{result.Bound:0.0e+0}",
            peak is null ? "" : PeerSections.Mebibytes(peak.Value));
    }

    public static void Automatic()
    {
        Table("One solve from the matrix, on one thread.", "problem", "direct", "CG", "automatic", "over the better", "solves at which direct overtakes");
        var jumping = new Problem(
            "3D, 40³, coefficient jumps by 1000",
            () => (FiniteDifferences.Assemble(Grid.UnitCube(41), p => Checkerboard(p) > 0 ? 1000 : 1).Stiffness, null));
        Problem?[] problems = [Problem.Laplacian(128, 2), Problem.Square, Problem.LargeSquare, Problem.Rail, Problem.Laplacian(20, 3), Problem.Cube, jumping, Problem.Line];
        foreach (var problem in problems.OfType<Problem>())
        {
            var turns = Enumerable.Range(0, 4).Select(_ => (Direct: FromScratch(problem, SolverMethod.Direct, 1, default)!, Chosen: FromScratch(problem, SolverMethod.Automatic, 1, default)!)).ToArray();
            var direct = turns.MinBy(turn => turn.Direct.Total).Direct with { Apply = turns.Min(turn => turn.Direct.Apply) };
            var chosen = turns.MinBy(turn => turn.Chosen.Total).Chosen;

            // Past this, CG has lost whatever its exact time.
            using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(1 + (8 * direct.Total)));
            var cg = FromScratch(problem, SolverMethod.ConjugateGradients, 1, patience.Token);
            cg = cg?.Total < direct.Total ? FromScratch(problem, SolverMethod.ConjugateGradients, 4, default) : cg;
            double crossover = cg is null ? 1 : cg.Apply <= direct.Apply ? double.NaN : (direct.Total - direct.Apply - cg.Total + cg.Apply) / (cg.Apply - direct.Apply);
            Row(
                problem.Name,
                Seconds(direct.Total),
                cg is null ? $"over {Seconds(8 * direct.Total)}" : Seconds(cg.Total),
                $"{Seconds(chosen.Total)}, {chosen.Name}",
                AtMost(chosen.Total / Math.Min(direct.Total, cg?.Total ?? direct.Total), 1.5),
                double.IsNaN(crossover) ? "never" : $"{Math.Max(1, Math.Ceiling(crossover))}");
        }
    }

    private static double Checkerboard(Position p) => (p.X - 0.5) * (p.Y - 0.5) * (p.Z - 0.5) > 0 ? 1 : -1;

    private static (int Degree, double Bound) Solve(EllipticOperator a, double[] f, double[] u)
    {
        using var solver = a.Fractional(AnyAlpha.Families, 0.5);
        return (solver.Degree, solver.Solve(f, u).ErrorBound);
    }

    /// <summary>The same bounds give the same shifts. Its set-up and solves are timed, but not its check of the bounds, nor the kernel's time for its many page faults.</summary>
    private static double? Hypre(SymmetricMatrix s, SpectralBounds spectrum, double[] f, double[] exact)
    {
        const string Name = "hypre BoomerAMG-PCG, one aggressive level, user time only";
        try
        {
            using var mpi = MpiSession.Start();
            using var hypre = new HypreSolver(mpi, RowBlock.FromMatrix(s, ..));
            var a = new EllipticOperator(hypre, new() { Spectrum = spectrum });
            var u = new double[f.Length];
            var before = Environment.CpuUsage.UserTime;
            var result = Solve(a, f, u);
            double seconds = (Environment.CpuUsage.UserTime - before).TotalSeconds, error = Measure.RelativeError(exact, u);
            Measure.AtMost(error, result.Bound, "error of hypre's solve");
            Row(Name, $"{result.Degree}", Seconds(seconds), "1", $"{error:0.0e+0}", $"{result.Bound:0.0e+0}", "");
            return seconds;
        }
        catch (DllNotFoundException)
        {
            Row(Name, "not installed (needs libhypre-dev and openmpi-bin)");
            return null;
        }
    }

    private static Timing? FromScratch(Problem problem, SolverMethod method, int rounds, CancellationToken cancellation)
    {
        double[] f = Measure.Noise(problem.Size, 1), u = new double[f.Length];
        var (name, apply) = ("", double.PositiveInfinity);
        try
        {
            double total = Best(rounds, before: NativeBlock.FreeSpares, work: () =>
            {
                var a = new EllipticOperator(problem.Stiffness, problem.Mass, new() { Method = method, Threads = 1, ExpectedSolves = 1, CancellationToken = cancellation });
                using var solver = a.Fractional(AnyAlpha.Families, 0.5);
                (name, apply) = (a.SolverName, Math.Min(apply, Best(1, () => solver.Solve(f, u))));
            });
            return new Timing(name, total, apply);
        }
        catch (Exception stop) when (stop is OperationCanceledException or ConvergenceException)
        {
            return null;
        }
    }

    private sealed record Timing(string Name, double Total, double Apply);
}
