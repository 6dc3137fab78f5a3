using System.Diagnostics;

namespace Bura.Benchmarks;

/// <summary>Timing, and the Markdown tables that the benchmark prints.</summary>
internal static class Bench
{
    public static ScratchFolder Scratch { get; } = new();

    /// <summary>The least time of some rounds. Noise only ever adds time.</summary>
    public static double Best(int rounds, Action work, Action? before = null)
    {
        double best = double.PositiveInfinity;
        for (int round = 0; round < rounds; round++)
        {
            before?.Invoke();
            long start = Stopwatch.GetTimestamp();
            work();
            best = Math.Min(best, Stopwatch.GetElapsedTime(start).TotalSeconds);
        }

        return best;
    }

    /// <summary>The least of each figure over some passes. A shared machine has slow spells, so things that are compared take turns.</summary>
    public static double[] InTurn(int passes, Func<double[]> pass) =>
        Enumerable.Range(0, passes).Select(_ => pass()).Aggregate((best, next) => [.. best.Zip(next, Math.Min)]);

    public static void Table(string title, params string[] headings)
    {
        Console.WriteLine($"\n{title}\n");
        Row(headings);
        Console.WriteLine(string.Concat(headings.Select(_ => "|---")) + "|");
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    public static string Seconds(double seconds) => seconds < 1 ? $"{1000 * seconds:G3} ms" : $"{seconds:G3} s";

    public static string AtLeast(double ratio, double target) => $"{ratio:G3} ({(ratio >= target ? "" : "**missed** ")}≥ {target})";

    public static string AtMost(double ratio, double target) => $"{ratio:G3} ({(ratio <= target ? "" : "**missed** ")}≤ {target})";
}
