using System.Diagnostics;

namespace Bura.Discretization.Solving;

/// <summary>One run from the data to the values, with every solve in it held to one tolerance.</summary>
internal sealed class Attempt(
    IDiscreteSystem system, EllipticOperator a, FractionalEquation equation, SolveSettings settings, StageClock clock)
{
    private readonly Stopwatch watch = new();
    private TimeSpan factorTime;

    /// <summary>What the last run solved, and its unknowns.</summary>
    public (IPosedSystem System, double[] Unknowns) Last { get; private set; }

    /// <summary>Whether several solves share the tolerance, as steps and boundary data make them.</summary>
    public bool IsShared => equation.Time?.Steps is not null || system.HasBoundaryData;

    private ApproximationFamilies Families => equation.Families;

    public Outcome Run(double tolerance)
    {
        clock.Reset();
        watch.Restart();
        IPosedSystem posed = system.Pose(a, equation, tolerance);
        Outcome rest = equation.Time switch
        {
            null => Steady(posed, tolerance),
            { Steps: { } steps } time => Step(posed, time, steps, tolerance),
            var time => Evolve(posed, time, tolerance),
        };

        Last = (posed, rest.Values);

        // Where rounding has stopped a solve, or a state has decayed into it, a tighter tolerance changes nothing.
        bool isStopped = rest.Warnings.Any(warning => warning.Cause == WarningCause.ToleranceMissed);
        return new Outcome(
            posed.ToValues(rest.Values),
            posed.BoundValues(rest.Values, rest.Bounds),
            [.. posed.Warnings, .. rest.Warnings],
            rest.Summary)
        {
            Steps = equation.Time?.Steps ?? 0,
            CanTighten = equation.Approximation is null && (IsShared || (!isStopped && rest.Bounds.ErrorBound < 1)),
        };
    }

    private Outcome Steady(IPosedSystem posed, double tolerance)
    {
        using var solver = equation switch
        {
            { Approximation: { } approximation } => a.Fractional(approximation, equation.Reaction),
            { Plus: { } term } => a.SumOfPowers(Families, equation.Alpha, term.Weight, term.Exponent, tolerance),
            _ => a.Fractional(Families, equation.Alpha, equation.Reaction, tolerance),
        };
        EndFactoring();
        var u = new double[a.Size];
        if (settings.Rounds > 1)
        {
            // A solver's first solve also pays for touching its work vectors.
            Apply();
            clock.Reset();
            watch.Restart();
        }

        SolveReport bounds = Apply();
        return new Outcome(u, bounds, solver.DetailedWarnings, Summarise(solver.Degree));

        SolveReport Apply() => posed.Load is null ? solver.Solve(posed.Source, u) : solver.SolveLoad(posed.Source, u);
    }

    private Outcome Evolve(IPosedSystem posed, TimeInterval time, double tolerance)
    {
        double[] times = settings.OnState is not null && time.End > 0
            ? [.. Enumerable.Range(0, time.StateCount).Select(i => time.End * (i / (time.StateCount - 1.0)))]
            : [time.End];
        using var evolution = a.EvolutionAt(Families, equation.Alpha, times, time.Order, equation.Reaction, tolerance);
        EndFactoring();
        var states = new double[(long)times.Length * a.Size];
        _ = posed.Load is not null
            ? evolution.EvolveLoad(posed.Initial, posed.Source, states)
            : evolution.Evolve(posed.Initial, posed.Source, states);
        SolveSummary summary = Summarise(evolution.Degree);
        for (int i = 0; i < times.Length; i++)
        {
            Show(posed, times[i], states.AsSpan(i * a.Size, a.Size));
        }

        return new Outcome(states[^a.Size..], evolution.Reports[^1], evolution.DetailedWarnings, summary);
    }

    private Outcome Step(IPosedSystem posed, TimeInterval time, int steps, double tolerance)
    {
        double step = time.End / steps;
        using var stepper = equation.Approximation is { } approximation
            ? a.Evolution(approximation, step, time.Scheme, equation.Reaction)
            : a.CaputoEvolution(Families, equation.Alpha, time.Order, step, time.Scheme, equation.Reaction, tolerance);
        EndFactoring();
        double[] u = [.. posed.Initial];
        Show(posed, 0, u);
        while (stepper.Steps < steps)
        {
            settings.Solver.CancellationToken.ThrowIfCancellationRequested();
            clock.BeginStep(stepper.Steps, steps);
            if (posed.Load is { } load)
            {
                stepper.StepLoad(u, load);
            }
            else
            {
                stepper.Step(u, posed.Source);
            }

            if (stepper.Steps == steps || stepper.Steps % time.Stride == 0)
            {
                Show(posed, time.End * stepper.Steps / steps, u);
            }
        }

        var bounds = new SolveReport(stepper.ErrorBound, stepper.AbsoluteErrorBound);
        return new Outcome(u, bounds, stepper.DetailedWarnings, Summarise(stepper.Degree));
    }

    private void Show(IPosedSystem posed, double time, ReadOnlySpan<double> unknowns)
    {
        settings.Solver.CancellationToken.ThrowIfCancellationRequested();
        settings.OnState?.Invoke(new Snapshot(time, posed.ToValues(unknowns), posed.Mesh));
    }

    private void EndFactoring()
    {
        factorTime = watch.Elapsed;
        clock.Reset();
        watch.Restart();
    }

    private SolveSummary Summarise(int degree) => new()
    {
        Size = a.Size,
        Method = a.SolverName,
        Degree = degree,
        Spectrum = a.Spectrum,
        AnalysisTime = a.AnalysisTime,
        SpectrumTime = a.SpectrumTime,
        FactorTime = factorTime + clock.Factoring,
        ApplyTime = watch.Elapsed - clock.Factoring,
    };
}
