using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using System.Text.Json;

namespace Bura.Benchmarks;

/// <summary>A peer's seconds for all the shifts, and the size of its factor.</summary>
internal sealed record PeerResult(double Analyse, double FirstFactor, double Factor, double Apply, double Entries, double Operations, double PeakBytes)
{
    public double Cold => Analyse + FirstFactor + Apply;
}

/// <summary>CHOLMOD and LAPACK, through peer.c, each at its best.</summary>
internal static class NativePeer
{
    public const string Missing = "not installed (needs cc, libsuitesparse-dev and libopenblas0-pthread)";

    private static readonly Lazy<string?> Program = new(Compile);

    public static bool IsInstalled => Program.Value is not null;

    /// <summary>With minimum degree, and with METIS. Each comparison takes the better one for its own figure.</summary>
    public static PeerResult[] Cholmod(Problem problem, int rounds) => [Run(problem, "amd", rounds), Run(problem, "metis", rounds)];

    /// <summary>Runs a fresh process, and checks its answer against ours.</summary>
    public static PeerResult Run(Problem problem, string mode, int rounds)
    {
        var result = Launch(problem, mode, rounds, problem.Terms);
        problem.RequireAgreement(mode, MemoryMarshal.Cast<byte, double>(File.ReadAllBytes(Bench.Scratch.PathTo("sum"))).ToArray());
        return result;
    }

    public static PeerResult Analyse(Problem problem, string ordering) => Launch(problem, ordering, 0, [(1, 1)]);

    private static PeerResult Launch(Problem problem, string mode, int rounds, (double Shift, double Weight)[] terms)
    {
        File.WriteAllBytes(Bench.Scratch.PathTo("terms"), MemoryMarshal.AsBytes<double>([.. terms.SelectMany(term => new[] { term.Shift, term.Weight })]));
        var environment = new Dictionary<string, string?>
        {
            ["OPENBLAS_NUM_THREADS"] = "1",
            ["OPENBLAS_CORETYPE"] = Avx512F.IsSupported ? "SkylakeX" : null,
            ["OPENBLAS_L2_SIZE"] = null,
            ["GLIBC_TUNABLES"] = "glibc.malloc.hugetlb=1",
        };
        var run = ChildProcess.Run(Program.Value!, [mode, $"{rounds}", "terms", "sum", .. problem.Files], Bench.Scratch.Root, environment, 900).EnsureSuccess();
        return JsonSerializer.Deserialize<PeerResult>(run.Output, JsonSerializerOptions.Web)!;
    }

    private static string? Compile()
    {
        string program = Bench.Scratch.PathTo("peer");
        string[] arguments = ["-O2", "-rdynamic", Repository.PathTo("tests/Bura.Benchmarks/Peers/peer.c"), "-lcholmod", "-l:libopenblas.so.0", "-lm", "-o", program];
        return ChildProcess.IsInstalled("cc") && ChildProcess.Run("cc", arguments).ExitCode == 0 ? program : null;
    }
}
