using static Bura.Benchmarks.Bench;

namespace Bura.Benchmarks;

/// <summary>The direct solver against other libraries.</summary>
internal static class PeerSections
{
    public const string NoData = $"skipped: set {Repository.ExternalDataVariable}";
    private const int Passes = 3, Rounds = 3;

    public static void Warm()
    {
        Table(
            "Eight shifts on one thread, memory already touched; times faster than the peer.",
            "problem", "peer", "factor", "apply", "ours", "theirs");
        Cholmod(Problem.Square);
        Cholmod(Problem.LargeSquare);
        Cholmod(Problem.Rail);
        Cholmod(Problem.Cube);
        Native(Problem.Line, "LAPACK", line => [NativePeer.Run(line, "lapack", Rounds)]);
        Compare(Problem.Square, "CSparse.NET", ManagedPeers.CSparse(Problem.Square));

        var small = Problem.Laplacian(256, 2);
        double mathNet = ManagedPeers.MathNet(small), ours = small.Times.Factor + small.Times.Apply;
        Row(
            small.Name,
            "Math.NET (BiCGStab, MILU)",
            $"{mathNet / ours:G3} for both",
            "",
            Seconds(ours),
            Seconds(mathNet));
    }

    public static void Cold()
    {
        Table(
            "One solve in a fresh process: ordering, analysis, first factorisation and apply.",
            "problem", "build", "times faster than CHOLMOD", "ours", "theirs", "finding the bounds adds",
            "checking given bounds adds");
        foreach (var problem in Available(Problem.Square, Problem.Rail))
        {
            string[] bounds = ["--spectrum", $"{problem.Direct.Spectrum.Low:R}", $"{problem.Direct.Spectrum.High:R}"];
            foreach (
                var (build, command) in new[]
                {
                    ("Native AOT", SolveCommand.Native),
                    ("installed, compiling included", SolveCommand.Installed),
                })
            {
                double[] best = InTurn(8, () =>
                {
                    StageSeconds given = command.EightShifts(problem, bounds), found = command.EightShifts(problem);
                    return
                    [
                        NativePeer.Cholmod(problem, 1).Min(peer => peer.Cold),
                        given.Cold,
                        found.Spectrum,
                        given.Spectrum,
                    ];
                });
                var (theirs, ours, finding, checking) = (best[0], best[1], best[2], best[3]);
                Row(
                    problem.Name,
                    build,
                    Ratio(theirs / ours),
                    Seconds(ours),
                    Seconds(theirs),
                    Ratio(finding / ours),
                    $"{checking / ours:G2}");
            }
        }
    }

    public static void Memory()
    {
        Table(
            "Peak resident memory of a whole process that keeps the factors of eight shifts.",
            "problem", "share of CHOLMOD's", "ours", "predicted by MemoryNeeded", "theirs", "ours for one solve");
        foreach (var problem in Available(Problem.Square, Problem.LargeSquare, Problem.Rail, Problem.Cube))
        {
            double theirs = NativePeer.Cholmod(problem, 1).Min(peer => peer.PeakBytes);
            double? Peak(int solves) =>
                SolveCommand.Native.PeakBytes(
                    problem, "--approximation", "q000d8a50k8", "--method", "direct", "--repeat", $"{solves}");
            Row(
                Peak(2) is { } ours
                    ?
                    [
                        problem.Name,
                        Ratio(ours / theirs),
                        Mebibytes(ours),
                        Mebibytes(problem.Direct.MemoryNeeded(8)!.Value),
                        Mebibytes(theirs),
                        Mebibytes(Peak(1)!.Value),
                    ]
                    : [problem.Name, "GNU time is not installed"]);
        }
    }

    public static void Narrow()
    {
        Table(
            "The factorisation with narrower vectors; CHOLMOD keeps its widest.",
            "problem", "build", "times faster than CHOLMOD", "ours");
        foreach (var problem in Available(Problem.Square))
        {
            double theirs = NativePeer.Cholmod(problem, Passes * Rounds).Min(peer => peer.Factor);
            foreach (
                var (build, command) in new[]
                {
                    ("JIT, 256 bits", SolveCommand.Installed.With("DOTNET_EnableAVX512", "0")),
                    ("Native AOT, x86-64-v3", SolveCommand.Aot("x86-64-v3")),
                })
            {
                double ours = command.EightShifts(problem, "--repeat", "5").Factor;
                Row(problem.Name, build, Ratio(theirs / ours), Seconds(ours));
            }
        }
    }

    public static string Mebibytes(double bytes) => $"{bytes / (1 << 20):N0} MiB";

    /// <summary>The problems that can be compared with CHOLMOD here. The others get a row that says why not.</summary>
    public static IEnumerable<Problem> Available(params Problem?[] problems)
    {
        foreach (var problem in problems)
        {
            if (problem is not null && NativePeer.IsInstalled)
            {
                yield return problem;
            }
            else
            {
                Row(problem?.Name ?? "a real matrix", problem is null ? NoData : $"the peer is {NativePeer.Missing}");
            }
        }
    }

    private static void Cholmod(Problem? problem) =>
        Native(problem, "CHOLMOD", chosen => NativePeer.Cholmod(chosen, Rounds));

    private static void Native(Problem? candidate, string peer, Func<Problem, PeerResult[]> run)
    {
        foreach (var problem in Available(candidate))
        {
            double[] theirs = InTurn(Passes, () =>
            {
                problem.TimeAgain();
                var results = run(problem);
                return [results.Min(result => result.Factor), results.Min(result => result.Apply)];
            });
            Compare(problem, peer, (theirs[0], theirs[1]));
        }
    }

    private static void Compare(Problem problem, string peer, (double Factor, double Apply) theirs)
    {
        var ours = problem.Times;
        Row(
            problem.Name,
            peer,
            Ratio(theirs.Factor / ours.Factor),
            Ratio(theirs.Apply / ours.Apply),
            $"{Seconds(ours.Factor)} / {Seconds(ours.Apply)}",
            $"{Seconds(theirs.Factor)} / {Seconds(theirs.Apply)}");
    }
}
