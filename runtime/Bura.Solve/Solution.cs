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

    public Outcome Compute()
    {
        if (equation.FixedSolution is { } values)
        {
            return new Outcome(values, Degree: 0, ErrorBound: 0, equation.Warnings);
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
        if (request.Time is null && !equation.HasBoundaryData)
        {
            return Run(a, request.Tolerance);
        }

        const double Tightest = Request.TightestTolerance;
        double perSolve = Math.Max(request.Tolerance / (FirstMargin * (request.Time?.Count ?? 1)), Tightest);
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

        string warning = $"The errors of the {(request.Time is null ? "solves" : "steps")} add up to a bound of "
            + $"{outcome.ErrorBound:0.0e+0} on the final state, which is more than was asked.";
        return outcome with { Warnings = [.. outcome.Warnings, warning] };
    }

    private Outcome Run(EllipticOperator a, double tolerance)
    {
        var clock = Stopwatch.StartNew();
        PosedProblem problem = equation.Pose(a, tolerance);
        double poseSeconds = clock.Elapsed.TotalSeconds;
        Outcome outcome = request.Time is { } time
            ? Evolve(a, problem, time, tolerance)
            : Steady(a, problem, tolerance);
        return outcome with { U = problem.ToValues(outcome.U), FactorSeconds = outcome.FactorSeconds + poseSeconds };
    }

    private Outcome Steady(EllipticOperator a, PosedProblem problem, double tolerance)
    {
        var clock = Stopwatch.StartNew();
        using var solver = request.Approximation is { } approximation
            ? a.Fractional(approximation, request.Reaction)
            : a.Fractional(AnyAlpha.Families, request.Alpha!.Value, request.Reaction, tolerance);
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
        double bound = problem.BoundError(u, (report.ErrorBound, report.AbsoluteErrorBound));
        double inTurns = factoring.Seconds;
        return new Outcome(u, solver.Degree, bound, solver.Warnings)
        {
            FactorSeconds = factorSeconds + inTurns,
            ApplySeconds = clock.Elapsed.TotalSeconds - inTurns,
        };
    }

    private Outcome Evolve(EllipticOperator a, PosedProblem problem, TimeSteps time, double tolerance)
    {
        var clock = Stopwatch.StartNew();
        double step = time.End / time.Count;
        using var stepper = request.Approximation is { } approximation
            ? a.Evolution(approximation, step, time.Scheme, request.Reaction)
            : a.Evolution(AnyAlpha.Families, request.Alpha!.Value, step, time.Scheme, request.Reaction, tolerance);
        double factorSeconds = clock.Elapsed.TotalSeconds;
        double[] u = [.. problem.Initial];
        clock.Restart();
        for (Record(); stepper.Steps < time.Count; Record())
        {
            cancellation.ThrowIfCancellationRequested();
            bar?.BeginStep(stepper.Steps, time.Count);
            if (problem.Load is { } load)
            {
                stepper.StepLoad(u, load);
            }
            else
            {
                stepper.Step(u, problem.Source);
            }
        }

        double bound = problem.BoundError(u, (stepper.ErrorBound, stepper.AbsoluteErrorBound));
        return new Outcome(u, stepper.Degree, bound, stepper.Warnings)
        {
            FactorSeconds = factorSeconds,
            ApplySeconds = clock.Elapsed.TotalSeconds,
        };

        void Record()
        {
            if (writer.WantsState(stepper.Steps, time.Count))
            {
                writer.AddState(time.End * stepper.Steps / time.Count, problem.ToValues(u));
            }
        }
    }
}
