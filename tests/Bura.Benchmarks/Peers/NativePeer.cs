using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using System.Text.Json;

namespace Bura.Benchmarks;

/// <summary>A peer's seconds for all the shifts, and the size of its factor.</summary>
internal sealed record PeerResult(
    double Analyse,
    double FirstFactor,
    double Factor,
    double Apply,
    double Entries,
    double Operations,
    double PeakBytes)
{
    public double Cold => Analyse + FirstFactor + Apply;
}

/// <summary>CHOLMOD and LAPACK, through peer.c, each at its best.</summary>
internal static class NativePeer
{
    public const string Missing = "not installed (needs cc, libsuitesparse-dev and libopenblas0-pthread)";

    private static readonly Lazy<string?> Program = new(Compile);

    public static bool IsInstalled => Program.Value is not null;

    /// <summary>One thread, the widest kernels, and huge pages, as we have.</summary>
    public static IReadOnlyDictionary<string, string?> Settings { get; } = new Dictionary<string, string?>
    {
        ["OPENBLAS_NUM_THREADS"] = "1",
        ["OPENBLAS_CORETYPE"] = Avx512F.IsSupported ? "SkylakeX" : null,
        ["OPENBLAS_L2_SIZE"] = null,
        ["GLIBC_TUNABLES"] = "glibc.malloc.hugetlb=1",
    };

    /// <summary>With minimum degree, and with METIS. Each comparison takes the better one for its own figure.</summary>
    public static PeerResult[] Cholmod(Problem problem, int rounds) =>
        [Run(problem, "amd", rounds), Run(problem, "metis", rounds)];

    /// <summary>The same for the terms of a square root, checked against our solution for f = 1.</summary>
    public static IEnumerable<PeerResult> Cholmod(Problem problem, SquareRoot root, double[] ours)
    {
        foreach (string ordering in new[] { "amd", "metis" })
        {
            Bench.AwaitColdMemory();
            var result = Launch(problem, ordering, rounds: 2, root.Terms);
            Measure.AtMost(
                Measure.RelativeError(ours, [.. LastSum().Select(value => value + root.Constant)]),
                1e-7,
                $"difference from {ordering} on {problem.Name}");
            yield return result;
        }
    }

    /// <summary>The same for one matrix in a file, checked against our solution for a load of ones.</summary>
    public static IEnumerable<PeerResult> Cholmod(string matrix, double[] ours)
    {
        foreach (string ordering in new[] { "amd", "metis" })
        {
            var result = Launch([matrix], ordering, rounds: 3, [(0, 1)]);
            Measure.AtMost(Measure.RelativeError(ours, LastSum()), 1e-7, $"difference from {ordering}");
            yield return result;
        }
    }

    /// <summary>Runs a fresh process, and checks its answer against ours.</summary>
    public static PeerResult Run(Problem problem, string mode, int rounds)
    {
        var result = Launch(problem, mode, rounds, problem.Terms);
        problem.RequireAgreement(mode, LastSum());
        return result;
    }

    public static PeerResult Analyse(Problem problem, string ordering) => Launch(problem, ordering, 0, [(1, 1)]);

    private static double[] LastSum() =>
        MemoryMarshal.Cast<byte, double>(File.ReadAllBytes(Bench.Scratch.PathTo("sum"))).ToArray();

    private static PeerResult Launch(Problem problem, string mode, int rounds, (double Shift, double Weight)[] terms) =>
        Launch([.. problem.Files], mode, rounds, terms);

    private static PeerResult Launch(string[] files, string mode, int rounds, (double Shift, double Weight)[] terms)
    {
        var run = ChildProcess
            .Run(
                Program.Value!,
                [mode, $"{rounds}", SquareRoot.Write(terms), "sum", .. files],
                Bench.Scratch.Root,
                Settings,
                900)
            .EnsureSuccess();
        return JsonSerializer.Deserialize<PeerResult>(run.Output, JsonSerializerOptions.Web)!;
    }

    private static string? Compile()
    {
        string program = Bench.Scratch.PathTo("peer");
        string[] arguments =
        [
            "-O2", "-rdynamic",
            Repository.PathTo("tests/Bura.Benchmarks/Peers/peer.c"),
            "-lcholmod", "-l:libopenblas.so.0", "-lm", "-o",
            program,
        ];
        return ChildProcess.IsInstalled("cc") && ChildProcess.Run("cc", arguments).ExitCode == 0 ? program : null;
    }
}
