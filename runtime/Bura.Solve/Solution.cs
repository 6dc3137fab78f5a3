using System.Diagnostics;

namespace Bura.Solve;

internal sealed record Outcome(EllipticOperator Operator, double[] U, int Degree, double ErrorBound, IReadOnlyList<string> Warnings)
{
    public double ReadSeconds { get; init; }

    public double AnalyseSeconds { get; init; }

    public double FactorSeconds { get; init; }

    public double ApplySeconds { get; init; }
}

/// <summary>Reads a request's files and solves its problem.</summary>
internal sealed class Solution(Request request, ProgressBar? bar, CancellationToken cancellation)
{
    private const double TightestTolerance = 1e-12;

    public Outcome Compute()
    {
        var clock = Stopwatch.StartNew();
        HeapPages.Prepare();
        var stiffness = MatrixMarket.ReadMatrix(request.Matrix);
        var mass = request.Mass is null ? null : MatrixMarket.ReadMatrix(request.Mass);
        double[] f = ReadVector(request.RightHandSide, stiffness.Size, 1), initial = ReadVector(request.Time?.Initial, stiffness.Size, 0);
        double readSeconds = clock.Elapsed.TotalSeconds;

        var a = new EllipticOperator(stiffness, mass, request.Options with { Progress = bar, CancellationToken = cancellation });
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
        return values.Length == size
            ? values
            : throw new InvalidInputException($"{path} has {values.Length} values, but {request.Matrix} has {size} rows. Give one value for each row.");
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
        return new Outcome(a, u, solver.Degree, report.ErrorBound, solver.Warnings) { FactorSeconds = factorSeconds, ApplySeconds = clock.Elapsed.TotalSeconds };
    }

    // The tolerance is for the final state. Errors add up over the steps, and weigh more if the state decays, which only a run shows.
    private Outcome Evolve(EllipticOperator a, TimeSteps time, double[] f, double[] initial)
    {
        double perSolve = Math.Max(request.Tolerance / (4.0 * time.Count), TightestTolerance);
        var outcome = Evolve(a, time, f, initial, perSolve);
        while (request.Alpha is not null && outcome.ErrorBound > request.Tolerance && perSolve > TightestTolerance)
        {
            perSolve = Math.Max(perSolve * request.Tolerance / outcome.ErrorBound / 30, TightestTolerance);
            outcome = Evolve(a, time, f, initial, perSolve);
        }

        return outcome.ErrorBound <= request.Tolerance || (request.Alpha is null && outcome.ErrorBound < 1)
            ? outcome
            : outcome with { Warnings = [.. outcome.Warnings, $"The errors of the steps add up to a bound of {outcome.ErrorBound:0.0e+0} on the final state, which is more than was asked."] };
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

        return new Outcome(a, u, stepper.Degree, stepper.ErrorBound, stepper.Warnings) { FactorSeconds = factorSeconds, ApplySeconds = clock.Elapsed.TotalSeconds };
    }
}
