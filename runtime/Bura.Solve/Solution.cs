using System.Diagnostics;
using Bura.Solve.Equations;
using Bura.Solve.Options;
using Bura.Solve.Output;

namespace Bura.Solve;

/// <summary>Solves an equation as a request asks, tightly enough for the final values to meet the tolerance.</summary>
internal sealed class Solution(
    Request request, IEquation equation, SolutionWriter writer, ProgressBar? bar, CancellationToken cancellation)
{
    // The first run gives each step this part of an equal share of the tolerance: a step may take several solves.
    private const double FirstMargin = 4;

    // A repeated run aims this far below the tolerance, because a degree more costs much less than a third run.
    private const double RepeatMargin = 30;

    private readonly FactorClock factoring = new(bar);

    private double Alpha => request.Alpha!.Value;

    public Outcome Compute()
    {
        if (equation.FixedSolution is { } values)
        {
            return new Outcome(values, Degree: 0, Bounds: default, equation.Warnings);
        }

        var a = equation.Analyse(request.Options with { Progress = factoring, CancellationToken = cancellation });
        Outcome? best = null;
        for (int round = 0; round < request.Repeat; round++)
        {
            Outcome outcome = MeetTolerance(a);
            best = outcome with
            {
                Operator = a,
                Warnings = [.. equation.Warnings, .. outcome.Warnings],
                AnalyseSeconds = a.AnalysisTime.TotalSeconds,
                FactorSeconds = Math.Min(outcome.FactorSeconds, best?.FactorSeconds ?? double.MaxValue),
                ApplySeconds = Math.Min(outcome.ApplySeconds, best?.ApplySeconds ?? double.MaxValue),
            };
        }

        return best!;
    }

    // The errors of steps and of the boundary data add up, and weigh more if the result decays or cancels, which only
    // a run shows.
    private Outcome MeetTolerance(EllipticOperator a)
    {
        if (request.Time?.Steps is null && !equation.HasBoundaryData)
        {
            return Run(a, request.Tolerance);
        }

        const double Tightest = Request.TightestTolerance;
        double perSolve = Math.Max(request.Tolerance / (FirstMargin * (request.Time?.Steps ?? 1)), Tightest);
        Outcome outcome = Run(a, perSolve);
        while (request.Alpha is not null && outcome.ErrorBound > request.Tolerance && perSolve > Tightest)
        {
            perSolve = Math.Max(perSolve * request.Tolerance / outcome.ErrorBound / RepeatMargin, Tightest);
            outcome = Run(a, perSolve);
        }

        // An entry of the catalogue was given no tolerance, so only a bound that says nothing is worth a warning.
        bool isUsefulEntry = request.Alpha is null && outcome.ErrorBound < 1;
        if (outcome.ErrorBound <= request.Tolerance || isUsefulEntry)
        {
            return outcome;
        }

        string warning = $"The errors of the {(request.Time?.Steps is null ? "solves" : "steps")} add up to a bound of "
            + $"{outcome.ErrorBound:0.0e+0} on the final state, which is more than was asked.";
        return outcome with { Warnings = [.. outcome.Warnings, warning] };
    }

    private Outcome Run(EllipticOperator a, double tolerance)
    {
        var clock = Stopwatch.StartNew();
        PosedProblem problem = equation.Pose(a, tolerance);
        double poseSeconds = clock.Elapsed.TotalSeconds;
        Outcome outcome = request.Time switch
        {
            null => Steady(a, problem, tolerance),
            { Steps: { } steps } time => Step(a, problem, time, steps, tolerance),
            var time => Evolve(a, problem, time, tolerance),
        };
        return outcome with { U = problem.ToValues(outcome.U), FactorSeconds = outcome.FactorSeconds + poseSeconds };
    }

    private Outcome Steady(EllipticOperator a, PosedProblem problem, double tolerance)
    {
        var clock = Stopwatch.StartNew();
        using var solver = request switch
        {
            { Approximation: { } approximation } => a.Fractional(approximation, request.Reaction),
            { Plus: var (weight, exponent) } => a.SumOfPowers(AnyAlpha.Families, Alpha, weight, exponent, tolerance),
            _ => a.Fractional(AnyAlpha.Families, Alpha, request.Reaction, tolerance),
        };
        double factorSeconds = clock.Elapsed.TotalSeconds;
        var u = new double[a.Size];
        SolveReport Apply() =>
            problem.Load is null ? solver.Solve(problem.Source, u) : solver.SolveLoad(problem.Source, u);
        if (request.Repeat > 1)
        {
            // A solver's first solve also pays for touching its work vectors.
            Apply();
        }

        clock.Restart();
        factoring.Reset();
        var report = Apply();
        double inTurns = factoring.Seconds;
        return new Outcome(u, solver.Degree, problem.BoundError(u, report), solver.Warnings)
        {
            FactorSeconds = factorSeconds + inTurns,
            ApplySeconds = clock.Elapsed.TotalSeconds - inTurns,
        };
    }

    private Outcome Evolve(EllipticOperator a, PosedProblem problem, TimeRequest time, double tolerance)
    {
        var clock = Stopwatch.StartNew();
        double[] times = writer.ExactTimes(time.End);
        using var evolution = a.EvolutionAt(AnyAlpha.Families, Alpha, times, time.Order, request.Reaction, tolerance);
        double factorSeconds = clock.Elapsed.TotalSeconds;
        var states = new double[(long)times.Length * a.Size];
        clock.Restart();
        _ = problem.Load is null
            ? evolution.Evolve(problem.Initial, problem.Source, states)
            : evolution.EvolveLoad(problem.Initial, problem.Source, states);
        double applySeconds = clock.Elapsed.TotalSeconds;
        for (int i = 0; times.Length > 1 && i < times.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            writer.AddState(times[i], problem.ToValues(states[(i * a.Size)..((i + 1) * a.Size)]));
        }

        double[] u = states[^a.Size..];
        return new Outcome(u, evolution.Degree, problem.BoundError(u, evolution.Reports[^1]), evolution.Warnings)
        {
            FactorSeconds = factorSeconds,
            ApplySeconds = applySeconds,
        };
    }

    private Outcome Step(EllipticOperator a, PosedProblem problem, TimeRequest time, int steps, double tolerance)
    {
        var clock = Stopwatch.StartNew();
        double step = time.End / steps;
        using var stepper = request.Approximation is { } approximation
            ? a.Evolution(approximation, step, time.Scheme, request.Reaction)
            : a.CaputoEvolution(AnyAlpha.Families, Alpha, time.Order, step, time.Scheme, request.Reaction, tolerance);
        double factorSeconds = clock.Elapsed.TotalSeconds;
        double[] u = [.. problem.Initial];
        clock.Restart();
        for (Record(); stepper.Steps < steps; Record())
        {
            cancellation.ThrowIfCancellationRequested();
            bar?.BeginStep(stepper.Steps, steps);
            if (problem.Load is { } load)
            {
                stepper.StepLoad(u, load);
            }
            else
            {
                stepper.Step(u, problem.Source);
            }
        }

        var bounds = problem.BoundError(u, new SolveReport(stepper.ErrorBound, stepper.AbsoluteErrorBound));
        return new Outcome(u, stepper.Degree, bounds, stepper.Warnings)
        {
            FactorSeconds = factorSeconds,
            ApplySeconds = clock.Elapsed.TotalSeconds,
        };

        void Record()
        {
            if (writer.WantsState(stepper.Steps, steps))
            {
                writer.AddState(time.End * stepper.Steps / steps, problem.ToValues(u));
            }
        }
    }
}
