using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Bura.Memory;
using Bura.Vectorization;
using static Bura.Benchmarks.Bench;

namespace Bura.Benchmarks;

/// <summary>The direct solver against itself, and against the machine's limits.</summary>
internal static class ScalingSections
{
    private static IEnumerable<Problem> Problems =>
        new[] { Problem.Square, Problem.Rail, Problem.Cube }.OfType<Problem>();

    public static void Shape()
    {
        Table(
            "Threads, degree and right-hand sides.", "problem", "two threads factor faster by", "apply",
            "degree 12 over 8: factor", "apply", "eight right-hand sides over one");
        foreach (var problem in Problems)
        {
            var paired = problem.Operator(SolverMethod.Direct, threads: 2);
            double[] f = Measure.Ones(8 * problem.Size), u = new double[f.Length];
            double[] best = InTurn(6, () =>
            {
                var twelve = Problem.Time(problem.Direct, Q000.D8.A50.K12.Approximation);
                var eight = Problem.Time(problem.Direct, Problem.EightShifts);
                var twoThreads = Problem.Time(paired, Problem.EightShifts);
                using var solver = problem.Direct.Fractional(Problem.EightShifts);
                return
                [
                    eight.Factor,
                    eight.Apply,
                    twoThreads.Factor,
                    twelve.Factor,
                    twelve.Apply,
                    Best(6, () => solver.SolveMany(f, u)),
                    twoThreads.Apply,
                ];
            });
            using var shared = paired.Fractional(Problem.EightShifts);
            shared.SolveMany(f, u);
            Measure.AtMost(
                Measure.RelativeError(problem.Solution(), u[^problem.Size..]),
                0,
                "difference between one thread and two");
            var (factor, apply) = (best[0], best[1]);
            Row(
                problem.Name,
                Ratio(factor / best[2]),
                Ratio(apply / best[6]),
                Ratio(best[3] / factor),
                Ratio(best[4] / apply),
                Ratio(best[5] / apply));
        }
    }

    public static void Growth()
    {
        Table(
            "Growth at ten times the unknowns.", "from", "to", "operations", "factor time", "entries", "apply time",
            "peak memory");
        foreach (
            var (small, large) in new[]
            {
                (Problem.Laplacian(324, 2), Problem.LargeSquare),
                (Problem.Laplacian(26, 3), Problem.Laplacian(56, 3)),
            })
        {
            double? Peak(Problem problem) =>
                SolveCommand.Native.PeakBytes(
                    problem, "--approximation", "q000d8a50k8", "--method", "direct", "--repeat", "2");
            Row(
                small.Name,
                large.Name,
                $"{large.Plan.Work / small.Plan.Work:G3}",
                $"{large.Times.Factor / small.Times.Factor:G3}",
                $"{(double)large.Plan.Entries / small.Plan.Entries:G3}",
                $"{large.Times.Apply / small.Times.Apply:G3}",
                $"{Peak(large) / Peak(small):G3}");
        }
    }

    public static void Limits()
    {
        double arithmetic = Simd.VectorBits == 512 ? PeakArithmetic<Lanes8>() : PeakArithmetic<Lanes4>(),
            bandwidth = PeakBandwidth();
        Table(
            $"One core's limits: {arithmetic / 1e9:F0} GFlop/s in registers, and {bandwidth / 1e9:F1} GB/s reading 1 "
                + "GiB.",
            "problem", "factor: share of arithmetic", "apply: share of bandwidth");
        foreach (var problem in Problems.Append(Problem.LargeSquare).Append(Problem.Line))
        {
            // Eight lanes, two operations for each multiply-add, and two passes over the factor.
            Row(
                problem.Name,
                $"{16 * problem.Plan.Work / problem.Times.Factor / arithmetic:P0}",
                $"{16 * problem.Plan.FactorBytes / problem.Times.Apply / bandwidth:P0}");
        }
    }

    private static double PeakArithmetic<T>()
        where T : unmanaged, ILanes<T>
    {
        const int Rounds = 20_000_000;
        return 2.0 * 12 * T.Count * Rounds / Best(5, () => MultiplyInRegisters(T.Broadcast(1e-9), Rounds));
    }

    // Twelve independent chains cover the latency of two pipes.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static T MultiplyInRegisters<T>(T x, int rounds)
        where T : unmanaged, ILanes<T>
    {
        T a = x,
            b = a + x,
            c = b + x,
            d = c + x,
            e = d + x,
            f = e + x,
            g = f + x,
            h = g + x,
            i = h + x,
            j = i + x,
            k = j + x,
            l = k + x;
        for (int round = 0; round < rounds; round++)
        {
            (a, b, c, d) = (T.AddProduct(a, x, x), T.AddProduct(b, x, x), T.AddProduct(c, x, x), T.AddProduct(d, x, x));
            (e, f, g, h) = (T.AddProduct(e, x, x), T.AddProduct(f, x, x), T.AddProduct(g, x, x), T.AddProduct(h, x, x));
            (i, j, k, l) = (T.AddProduct(i, x, x), T.AddProduct(j, x, x), T.AddProduct(k, x, x), T.AddProduct(l, x, x));
        }

        return a + b + c + d + e + f + g + h + i + j + k + l;
    }

    public static double PeakBandwidth()
    {
        const int Count = 1 << 27;
        var block = NativeBlock.Take<double>(Count);
        block.AsSpan<double>(Count).Fill(1);
        double seconds = Best(5, () => Read(MemoryMarshal.Cast<double, Lanes4>(block.AsSpan<double>(Count))));
        block.Release();
        return 8.0 * Count / seconds;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static Lanes4 Read(ReadOnlySpan<Lanes4> values)
    {
        Lanes4 sum = default;
        for (int i = 0; i < values.Length; i += 2)
        {
            sum += values[i] + values[i + 1];
        }

        return sum;
    }
}
