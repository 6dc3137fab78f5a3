using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using Bura.Memory;
using Bura.Samples;
using static Bura.Benchmarks.Bench;

namespace Bura.Benchmarks;

/// <summary>
/// The exact state of u′ + A^α u = 0 from noise on 512², against time steps and against SciPy. One thread, fresh
/// memory.
/// </summary>
internal static class EvolutionSection
{
    private const int Side = 512;
    private const double Tolerance = 1e-8;
    private const string Python = "/usr/bin/python3";

    // All the steps would take many minutes. Each costs the same, so this many are timed.
    private const int TimedSteps = 10;

    private static readonly double[] Initial = Measure.Noise(Side * Side, 1);

    public static void Run()
    {
        Table(
            "The exact state for α = ½ from noise on 512², with analysis and factors. The steps' time is that of "
                + $"their set-up, and the best of {TimedSteps} steps times the number that reaches 1e-8.",
            "t", "exact", "solves", "degree", "factors", "bound", "error", "second-order steps", "their time", "ratio");
        foreach (double time in new[] { 0.1, 1 })
        {
            var (seconds, details) = Exact(0.5, time);
            int steps = StepsNeeded(time);
            double stepping = SecondsForSteps(time, steps);
            Row([
                $"{time}",
                Seconds(seconds),
                .. details,
                $"{steps:N0}",
                $"{stepping:N0} s",
                Ratio(stepping / seconds),
            ]);
        }

        Table(
            "The same for α = 1, against SciPy's expm_multiply. That has no tolerance but aims at all digits, and its "
                + "time grows with t.",
            "t", "exact", "solves", "degree", "factors", "bound", "error", "SciPy", "ratio");
        bool hasSciPy = File.Exists(Python) && ChildProcess.Run(Python, ["-c", "import scipy"]).ExitCode == 0;
        foreach (double time in new[] { 1e-4, 1e-3 })
        {
            var (seconds, details) = Exact(1, time);
            double? theirs = hasSciPy ? SciPySeconds(time) : null;
            Row([
                $"{time}",
                Seconds(seconds),
                .. details,
                theirs is null ? "not installed (needs python3-scipy)" : Seconds(theirs.Value),
                $"{theirs / seconds:G3}",
            ]);
        }
    }

    private static EllipticOperator Operator(int solves)
    {
        NativeBlock.FreeSpares();
        return new(Problem.Square.Stiffness, null, new() { Threads = 1, ExpectedSolves = solves });
    }

    private static double[] Reference(double alpha, double time) =>
        SineTransform.Apply(lambda => Math.Exp(-time * Math.Pow(lambda, alpha)), Initial, Side);

    private static (double Seconds, string[] Details) Exact(double alpha, double time)
    {
        var u = new double[Problem.Square.Size];
        var clock = Stopwatch.StartNew();
        var a = Operator(ExactEvolution.TypicalSolves);
        using var evolution = a.EvolutionAt(AnyAlpha.Families, alpha, [time], tolerance: Tolerance);
        double bound = evolution.Evolve(Initial, [], u).ErrorBound, seconds = clock.Elapsed.TotalSeconds;
        double error = Measure.RelativeError(Reference(alpha, time), u);
        Measure.AtMost(error, bound, "error of the exact state");
        Measure.AtMost(bound, Tolerance, "bound of the exact state");
        string memory = $"{a.MemoryNeeded(Math.Max(1, evolution.Degree)) >> 20} MiB, {a.SolverName}";
        return (seconds, [$"{evolution.Solves}", $"{evolution.Degree}", memory, $"{bound:0.0e+0}", $"{error:0.0e+0}"]);
    }

    /// <summary>What steps of the second-order scheme give with the exact power.</summary>
    private static double[] Stepped(double length, int steps)
    {
        double gamma = 1 - Math.Sqrt(0.5);
        double Growth(double z) => (1 - ((1 - (2 * gamma)) * z)) / Math.Pow(1 + (gamma * z), 2);
        return SineTransform.Apply(lambda => Math.Pow(Growth(length * Math.Sqrt(lambda)), steps), Initial, Side);
    }

    // The error falls as the square of the step.
    private static int StepsNeeded(double time)
    {
        const int Trial = 2000;
        return (int)
            Math.Ceiling(
                Trial
                    * Math.Sqrt(Measure.RelativeError(Reference(0.5, time), Stepped(time / Trial, Trial)) / Tolerance));
    }

    // Each solve is allowed the whole tolerance, which favours the steps.
    private static double SecondsForSteps(double time, int steps)
    {
        double[] u = [.. Initial];
        var clock = Stopwatch.StartNew();
        using var stepper = Operator(2 * steps)
            .Evolution(AnyAlpha.Families, 0.5, time / steps, TimeScheme.SecondOrder, tolerance: Tolerance);
        double setUp = clock.Elapsed.TotalSeconds, step = Best(TimedSteps, () => stepper.Step(u));
        Measure.AtMost(
            Measure.RelativeError(Stepped(time / steps, TimedSteps), u), stepper.ErrorBound, "error of the steps");
        return setUp + (steps * step);
    }

    private static double SciPySeconds(double time)
    {
        File.WriteAllBytes(Scratch.PathTo("initial"), MemoryMarshal.AsBytes<double>(Initial));
        string[] arguments =
        [
            Repository.PathTo("tests/Bura.Benchmarks/Peers/expm_peer.py"),
            Problem.Square.Files[0],
            $"{time:R}",
            "initial", "state",
        ];
        var run = ChildProcess
            .Run(Python, arguments, Scratch.Root, new Dictionary<string, string?> { ["OPENBLAS_NUM_THREADS"] = "1" })
            .EnsureSuccess();
        double[] theirs = MemoryMarshal.Cast<byte, double>(File.ReadAllBytes(Scratch.PathTo("state"))).ToArray();
        Measure.AtMost(Measure.RelativeError(Reference(1, time), theirs), Tolerance, "error of SciPy");
        return double.Parse(run.Output, CultureInfo.InvariantCulture);
    }
}
