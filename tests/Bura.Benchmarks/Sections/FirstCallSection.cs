using System.Runtime;
using System.Text.Json;
using static Bura.Benchmarks.Bench;

namespace Bura.Benchmarks;

/// <summary>What a program's first calls cost beside its later ones.</summary>
internal static class FirstCallSection
{
    /// <summary>
    /// Makes this program the fresh process that is measured. A method and the grid's side follow it.
    /// </summary>
    public const string ChildFlag = "--first-calls";

    private const int Passes = 2, FewCalls = 4, ManyCalls = 30;

    // A slow method gets fewer calls.
    private const double PatienceSeconds = 2;

    public static void Run()
    {
        var problem = Problem.Laplacian(Scaled(480), 2);
        Table(
            $"Solves on {problem.Name} in a fresh process, through the library, on one thread, with the JIT's default "
                + "settings.",
            "method", "first", "of which compiling", "second",
            $"best of {FewCalls}",
            $"best of up to {ManyCalls}",
            "first over best", "compiling during set-up");
        foreach (var method in Enum.GetValues<SolverMethod>().Where(method => method != SolverMethod.Automatic))
        {
            string[] arguments = [typeof(Bench).Assembly.Location, ChildFlag, $"{method}", $"{Scaled(480)}"];
            var environment = new Dictionary<string, string?> { ["DOTNET_TieredPGO"] = "1" };
            double[] best = InTurn(
                Passes,
                () =>
                    JsonSerializer.Deserialize<double[]>(
                        ChildProcess.Run("dotnet", arguments, environment: environment).EnsureSuccess().Output)!);
            Row([$"{method}", .. best[..5].Select(Seconds), Ratio(best[0] / best[4]), Seconds(best[5])]);
        }

        Table(
            "Eight shifts by the direct method: what bura-solve --repeat 4 reports, over the warm times.",
            "problem", "factor", "apply", "reported", "warm");
        foreach (var each in new[] { problem, Problem.Rail }.OfType<Problem>())
        {
            double[] best = InTurn(Passes, () =>
            {
                var (reported, warm) = (SolveCommand.Installed.EightShifts(each, "--repeat", "4"), each.TimeAgain());
                return [reported.Factor, reported.Apply, warm.Factor, warm.Apply];
            });
            Row(
                each.Name,
                Ratio(best[0] / best[2]),
                Ratio(best[1] / best[3]),
                $"{Seconds(best[0])} / {Seconds(best[1])}",
                $"{Seconds(best[2])} / {Seconds(best[3])}");
        }
    }

    public static void RunAsChild(SolverMethod method, int side)
    {
        var stiffness = Problem.Laplacian(side, 2).Stiffness;
        double[] f = Measure.Ones(stiffness.Size), u = Measure.Ones(stiffness.Size);
        double start = Compiling();
        using var solver = new EllipticOperator(
            stiffness, options: new() { Method = method, Threads = 1 }).Fractional(AnyAlpha.Families, 0.5);
        double ready = Compiling();
        List<double> calls = [Best(1, () => solver.Solve(f, u))];
        double inFirst = Compiling() - ready;
        while (calls.Count < FewCalls || (calls.Count < ManyCalls && calls.Sum() < PatienceSeconds))
        {
            calls.Add(Best(1, () => solver.Solve(f, u)));
        }

        Console.WriteLine(
            JsonSerializer.Serialize<double[]>([
                calls[0],
                inFirst,
                calls[1],
                calls[..FewCalls].Min(),
                calls.Min(),
                ready - start,
            ]));
    }

    private static double Compiling() => JitInfo.GetCompilationTime(currentThread: true).TotalSeconds;
}
