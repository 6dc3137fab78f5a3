using System.Diagnostics;
using static Bura.Benchmarks.Bench;

namespace Bura.Benchmarks;

/// <summary>What samples/Embedded costs over a Native AOT program that does nothing.</summary>
internal static class EmbeddedSection
{
    public static void Run()
    {
        string empty = Publishing.EmptyProgram(Scratch),
            embedded = Path.Combine(
                Publishing.Publish(Repository.PathTo("samples/Embedded"), Scratch, "embedded"), "Embedded");

        // In turn, so that both meet the same noise.
        var runs = Enumerable.Range(0, 401).Select(_ => (Empty: Time(empty), Embedded: Time(embedded))).ToArray();
        double emptyTime = Median(runs.Select(run => run.Empty)),
            embeddedTime = Median(runs.Select(run => run.Embedded));
        Table(
            "samples/Embedded under Native AOT; the median time from start to exit, solve included.",
            "KB above an empty program", "time over the empty program's", "empty", "Embedded");
        Row(
            Ratio((new FileInfo(embedded).Length - new FileInfo(empty).Length) / 1000.0),
            Ratio(embeddedTime / emptyTime),
            Seconds(emptyTime),
            Seconds(embeddedTime));
    }

    private static double Median(IEnumerable<double> values) => values.Order().ElementAt(200);

    private static double Time(string program) => Best(1, () =>
    {
        using var process = Process.Start(new ProcessStartInfo(program) { RedirectStandardOutput = true })!;
        process.WaitForExit();
    });
}
