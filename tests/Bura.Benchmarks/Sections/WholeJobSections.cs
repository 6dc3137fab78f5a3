using static Bura.Benchmarks.Bench;
using static Bura.Benchmarks.PeerSections;

namespace Bura.Benchmarks;

/// <summary>What a user waits for, at α = ½ and the default tolerance and options.</summary>
internal static class WholeJobSections
{
    private const int Passes = 2;
    private const int Solves = 100;

    public static void Whole()
    {
        Table(
            "One solve: bura-solve from its start to its exit, less its reading, beside the best peer. One thread, "
                + "unless it says two.",
            "problem", "unknowns", "method", "ours", "peak memory", "best peer", "its time", "its peak", "times faster",
            "ours on two threads", "gain from the second", "our stages");
        foreach (var problem in new[] { Problem.Million, Problem.Plate, Problem.Part })
        {
            if (problem is null)
            {
                Row("a mesh", MeshCache.Missing);
                continue;
            }

            string output = Scratch.PathTo("u.mtx");
            double[] spectrum = SolveCommand.Installed.Job([.. problem.Arguments, "--output", output]).Spectrum;
            var root = new SquareRoot(spectrum[0], spectrum[1]);
            var peer = WholeJobPeer.IsInstalled ? WholeJobPeer.Best(problem, root, VectorFile.Read(output)) : null;
            Compare(problem.Name, problem.Arguments, Passes);
            if (problem.MeshPath is { } mesh)
            {
                // The peer estimates no error of the mesh. The section on accuracy shows what that costs.
                string[] input = [mesh, "--no-estimate"];
                Compare($"{problem.Name}, from the mesh (reading includes assembly)", input, passes: 1);
            }

            void Compare(string name, string[] input, int passes)
            {
                var runs = Enumerable
                    .Range(0, passes)
                    .Select(_ => (One: ColdJob(input, 1), Two: ColdJob(input, 2)))
                    .ToArray();
                var one = runs.Select(run => run.One).MinBy(job => job.Total)!;
                double two = runs.Min(run => run.Two.Total);
                string[] theirs = peer is null
                    ? [WholeJobPeer.Missing, "", "", ""]
                    :
                    [
                        $"{peer.Name}, degree {root.Terms.Length}",
                        Seconds(peer.Seconds),
                        Mebibytes(peer.PeakBytes),
                        Ratio(peer.Seconds / one.Total),
                    ];
                Row([
                    name,
                    $"{one.Size:N0}",
                    one.Description,
                    Seconds(one.Total),
                    Peak(one),
                    .. theirs,
                    Seconds(two),
                    Ratio(one.Total / two),
                    one.Stages,
                ]);
            }
        }
    }

    public static void Huge()
    {
        Table(
            "One solve on one thread, timed as the whole job is.",
            "problem", "method", "time", "for each unknown", "over that of the first", "peak memory", "our stages");
        double? first = null;
        foreach (var problem in new[] { Problem.Million, Problem.Laplacian(Scaled(4000), 2) })
        {
            var job = ColdJob(problem.Arguments, threads: 1);
            double each = job.Total / job.Size;
            first ??= each;
            Row(
                problem.Name,
                job.Description,
                Seconds(job.Total),
                $"{1e6 * each:G3} µs",
                Ratio(each / first.Value),
                Peak(job),
                job.Stages);
        }
    }

    public static void Repeated()
    {
        double bandwidth = ScalingSections.PeakBandwidth();
        Table(
            $"{Solves} solves, one after another, on one thread, set-up included. CHOLMOD keeps its factors, and is "
                + $"charged its best solve {Solves} times. "
                + $"One core reads {bandwidth / 1e9:F1} GB/s, and the last column is the ratio if our solves did "
                + "nothing but read their factors twice.",
            "problem", "method", "ours", "of which set-up", "CHOLMOD", "of which set-up", "times faster",
            "at the speed of memory");
        foreach (var problem in Available(IsTrial ? Problem.Laplacian(Scaled(512), 2) : Problem.Square, Problem.Rail))
        {
            double[] f = Measure.Ones(problem.Size), u = new double[f.Length];
            EllipticOperator? a = null;
            FractionalSolver? solver = null;
            AwaitColdMemory();
            double setUp = Best(1, () =>
            {
                a = new EllipticOperator(
                    problem.Stiffness, problem.Mass, new() { Threads = 1, ExpectedSolves = Solves });
                solver = a.Fractional(AnyAlpha.Families, 0.5);
            });
            double ours = setUp + Enumerable.Range(0, Solves).Sum(_ => Best(1, () => solver!.Solve(f, u)));
            string method = $"{a!.SolverName}, degree {solver!.Degree}";
            double reading = 2.0 * Solves * solver.Degree * problem.Plan.FactorBytes / bandwidth;
            solver.Dispose();

            var root = new SquareRoot(a.Spectrum.Low, a.Spectrum.High);
            double Total(PeerResult peer) => peer.Analyse + peer.FirstFactor + (Solves * peer.Apply);
            var theirs = NativePeer.Cholmod(problem, root, u).MinBy(Total)!;
            Row(
                problem.Name,
                method,
                Seconds(ours),
                Seconds(setUp),
                Seconds(Total(theirs)),
                Seconds(theirs.Analyse + theirs.FirstFactor),
                Ratio(Total(theirs) / ours),
                Ratio(Total(theirs) / (setUp + reading)));
        }
    }

    private static WholeJob ColdJob(string[] input, int threads)
    {
        AwaitColdMemory();
        return SolveCommand.Installed.Job([.. input, "--threads", $"{threads}"]);
    }

    private static string Peak(WholeJob job) =>
        job.PeakBytes is { } bytes ? Mebibytes(bytes) : "GNU time is not installed";
}
