using System.Diagnostics;
using Bura.Memory;

namespace Bura.Benchmarks;

/// <summary>Timing, and the Markdown tables that the benchmark prints.</summary>
internal static class Bench
{
    /// <summary>Shrinks the largest problems, to try the benchmark itself.</summary>
    public const string TrialFlag = "--trial";

    private const int TrialDivisor = 5;

    // Linux tells a virtual machine's host of free pages after two seconds.
    private static readonly TimeSpan ColdAfter = TimeSpan.FromSeconds(2.5);

    public static ScratchFolder Scratch => LazyScratch.Value;

    public static bool IsTrial { get; } = Environment.GetCommandLineArgs().Contains(TrialFlag);

    private static Lazy<ScratchFolder> LazyScratch { get; } = new(() => new());

    public static int Scaled(int size) => IsTrial ? size / TrialDivisor : size;

    /// <summary>
    /// In a virtual machine, memory that was freed a moment ago is ten times cheaper to touch than the rest. Waiting
    /// keeps a run from living off the one before it.
    /// </summary>
    public static void AwaitColdMemory()
    {
        NativeBlock.FreeSpares();
        Thread.Sleep(IsTrial ? TimeSpan.Zero : ColdAfter);
    }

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

    /// <summary>
    /// The least of each figure over some passes. A shared machine has slow spells, so things that are compared take
    /// turns.
    /// </summary>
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

    public static string Ratio(double ratio) => $"{ratio:G3}";
}
