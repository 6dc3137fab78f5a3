using Bura.Discretization;
using Bura.Hypre;
using Bura.Samples;
using static Bura.Benchmarks.Bench;

namespace Bura.Benchmarks;

/// <summary>Conjugate gradients against hypre, at α = ½ and tolerance 1e-8.</summary>
internal static class IterativeSections
{
    private const int Side = 100;

    public static void Large()
    {
        Table(
            "The 3D Laplacian on 100³, one thread each, with a checkerboard for f.",
            "solver", "degree", "time", "share of hypre's", "error", "stated bound", "peak memory");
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
            theirs is null ? "" : Ratio(ours / theirs.Value),
            $"{error:0.0e+0}",
            $"{result.Bound:0.0e+0}",
            peak is null ? "" : PeerSections.Mebibytes(peak.Value));
    }

    public static double Checkerboard(Position p) => (p.X - 0.5) * (p.Y - 0.5) * (p.Z - 0.5) > 0 ? 1 : -1;

    private static (int Degree, double Bound) Solve(EllipticOperator a, double[] f, double[] u)
    {
        using var solver = a.Fractional(AnyAlpha.Families, 0.5);
        return (solver.Degree, solver.Solve(f, u).ErrorBound);
    }

    /// <summary>
    /// The same bounds give the same shifts. Its set-up and solves are timed, but not its check of the bounds, nor the
    /// kernel's time for its many page faults.
    /// </summary>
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
            double seconds = (Environment.CpuUsage.UserTime - before).TotalSeconds,
                error = Measure.RelativeError(exact, u);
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
}
