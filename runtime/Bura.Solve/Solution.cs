using System.Diagnostics;

namespace Bura.Solve;

/// <summary>Reads a request's files and solves its problem.</summary>
internal sealed class Solution(Request request, ProgressBar? bar, CancellationToken cancellation)
{
    // The first run gives each step this part of an equal share of the tolerance: a step may take several solves.
    private const double FirstMargin = 4;

    // A repeated run aims this far below the tolerance, because a degree more costs much less than a third run.
    private const double RepeatMargin = 30;

    public Outcome Compute()
    {
        var clock = Stopwatch.StartNew();
        HeapPages.Prepare();
        var stiffness = MatrixMarket.ReadMatrix(request.Matrix);
        var mass = request.Mass is null ? null : MatrixMarket.ReadMatrix(request.Mass);
        double[] f = ReadVector(request.RightHandSide, stiffness.Size, 1);
        double[] initial = ReadVector(request.Time?.Initial, stiffness.Size, 0);
        double readSeconds = clock.Elapsed.TotalSeconds;

        var options = request.Options with { Progress = bar, CancellationToken = cancellation };
        var a = new EllipticOperator(stiffness, mass, options);
        double trimSeconds = HeapPages.Trim();
        Outcome? best = null;
        for (int round = 0; round < request.Repeat; round++)
        {
            var outcome = request.Time is { } time ? Evolve(a, time, f, initial) : Steady(a, f);
            best = outcome with
            {
                ReadSeconds = readSeconds,
                AnalyseSeconds = a.AnalysisTime.TotalSeconds + trimSeconds,
                FactorSeconds = Math.Min(outcome.FactorSeconds, best?.FactorSeconds ?? double.MaxValue),
                ApplySeconds = Math.Min(outcome.ApplySeconds, best?.ApplySeconds ?? double.MaxValue),
            };
        }

        return best!;
    }

    private double[] ReadVector(string? path, int size, double fallback)
    {
        double[] values = path is null ? [.. Enumerable.Repeat(fallback, size)] : VectorFile.Read(path);
        if (values.Length != size)
        {
            string mismatch = $"{path} has {values.Length} values, but {request.Matrix} has {size} rows.";
            throw new InvalidInputException(InputFault.WrongSize, $"{mismatch} Give one value for each row.");
        }

        return values;
    }

    private Outcome Steady(EllipticOperator a, double[] f)
    {
        var clock = Stopwatch.StartNew();
        using var solver = request.Approximation is { } approximation
            ? a.Fractional(approximation, request.Reaction)
            : a.Fractional(AnyAlpha.Families, request.Alpha!.Value, request.Reaction, request.Tolerance);
        double factorSeconds = clock.Elapsed.TotalSeconds;
        var u = new double[a.Size];
        clock.Restart();
        var report = solver.Solve(f, u);
        return new Outcome(a, u, solver.Degree, report.ErrorBound, solver.Warnings)
        {
            FactorSeconds = factorSeconds,
            ApplySeconds = clock.Elapsed.TotalSeconds,
        };
    }

    // The tolerance is for the final state. Errors add up over the steps, and weigh more if the state decays,
    // which only a run shows.
    private Outcome Evolve(EllipticOperator a, TimeSteps time, double[] f, double[] initial)
    {
        const double Tightest = Request.TightestTolerance;
        double perSolve = Math.Max(request.Tolerance / (FirstMargin * time.Count), Tightest);
        var outcome = Evolve(a, time, f, initial, perSolve);
        while (request.Alpha is not null && outcome.ErrorBound > request.Tolerance && perSolve > Tightest)
        {
            perSolve = Math.Max(perSolve * request.Tolerance / outcome.ErrorBound / RepeatMargin, Tightest);
            outcome = Evolve(a, time, f, initial, perSolve);
        }

        // An entry of the catalogue was given no tolerance, so only a bound that says nothing is worth a warning.
        bool isUsefulEntry = request.Alpha is null && outcome.ErrorBound < 1;
        if (outcome.ErrorBound <= request.Tolerance || isUsefulEntry)
        {
            return outcome;
        }

        string warning = $"The errors of the steps add up to a bound of {outcome.ErrorBound:0.0e+0} "
            + "on the final state, which is more than was asked.";
        return outcome with { Warnings = [.. outcome.Warnings, warning] };
    }

    private Outcome Evolve(EllipticOperator a, TimeSteps time, double[] f, double[] initial, double tolerance)
    {
        var clock = Stopwatch.StartNew();
        double step = time.End / time.Count;
        using var stepper = request.Approximation is { } approximation
            ? a.Evolution(approximation, step, time.Scheme, request.Reaction)
            : a.Evolution(AnyAlpha.Families, request.Alpha!.Value, step, time.Scheme, request.Reaction, tolerance);
        double factorSeconds = clock.Elapsed.TotalSeconds;
        double[] u = [.. initial];
        clock.Restart();
        while (stepper.Steps < time.Count)
        {
            cancellation.ThrowIfCancellationRequested();
            bar?.BeginStep(stepper.Steps, time.Count);
            stepper.Step(u, f);
        }

        return new Outcome(a, u, stepper.Degree, stepper.ErrorBound, stepper.Warnings)
        {
            FactorSeconds = factorSeconds,
            ApplySeconds = clock.Elapsed.TotalSeconds,
        };
    }
}
