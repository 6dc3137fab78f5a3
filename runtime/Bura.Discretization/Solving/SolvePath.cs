using System.Diagnostics;

namespace Bura.Discretization.Solving;

/// <summary>The one way from a discrete system to its solution. It tightens the solves until they suffice.</summary>
internal sealed class SolvePath(IDiscreteSystem system, FractionalEquation equation, SolveSettings settings)
{
    // The first run gives each step this part of an equal share of the tolerance: a step may take several solves.
    private const double FirstMargin = 4;

    // A repeated run aims this far below the tolerance, because a degree more costs much less than a third run.
    private const double RepeatMargin = 30;

    // A long way from the answer the estimate is poor, so the steps are halved only so often before the next one.
    private const int MostHalvings = 4;
    private const int MostSteps = 1 << 17;

    private const double Tightest = SolveSettings.TightestTolerance;

    private readonly StageClock clock = new(settings.Solver.Progress);

    /// <summary>For a warning, where <see cref="StepAccuracy"/> was not reached.</summary>
    public static string StepLimit(TimeInterval time) => FormattableString.Invariant(
        $"{MostSteps} steps{(time.Scheme == TimeScheme.SecondOrder ? "" : " (the second-order scheme needs fewer)")}");

    /// <summary>If set, the steps are halved until the estimate of their error is no more than this.</summary>
    public double? StepAccuracy { get; init; }

    public Outcome Solve()
    {
        equation.RequireConsistent();
        settings.RequireInRange();
        EllipticOperator a = system.Analyse(equation, settings.Solver with { Progress = clock });
        Run run = MeetTolerance(a, equation);
        for (int round = 1; round < settings.Rounds; round++)
        {
            run = MeetTolerance(a, equation).WithBestTimesOf(run);
        }

        if (!settings.EstimatesErrors)
        {
            return run.Outcome;
        }

        long started = Stopwatch.GetTimestamp();
        double? timeError = EstimateSteps(a, run);
        while (timeError > StepAccuracy && run.Outcome.Steps < MostSteps)
        {
            TimeInterval time = run.Equation.Time!;
            double wanted = Math.Pow(timeError.Value / StepAccuracy.Value, 1.0 / StepError.OrderOf(time));
            if (wanted * run.Outcome.Steps > MostSteps && timeError <= StepError.LargestTrusted)
            {
                break;
            }

            int halvings = (int)Math.Clamp(Math.Ceiling(Math.Log2(wanted)), 1, MostHalvings);
            int steps = (int)Math.Min((long)run.Outcome.Steps << halvings, MostSteps);
            run = MeetTolerance(a, equation with { Time = time with { Steps = steps } });
            started = Stopwatch.GetTimestamp();
            timeError = EstimateSteps(a, run);
        }

        MeshEstimate? mesh = run.Posed.EstimateMesh(run.Unknowns, run.Outcome.Values);
        ResultWarning?[] doubts = [mesh?.Doubt, timeError is { } error ? StepError.DoubtOf(error) : null];
        return run.Outcome with
        {
            Mesh = mesh,
            TimeError = timeError,
            Warnings = [.. run.Outcome.Warnings, .. doubts.OfType<ResultWarning>()],
            Summary = run.Outcome.Summary with { EstimateTime = Stopwatch.GetElapsedTime(started) },
        };
    }

    // The errors of steps and of the boundary data add up, and weigh more if the result decays or cancels, which only
    // a run shows.
    private Run MeetTolerance(EllipticOperator a, FractionalEquation posed)
    {
        int steps = posed.Time?.Steps ?? 1;
        double tolerance = settings.Tolerance;
        var attempt = new Attempt(system, a, posed, settings, clock);
        double perSolve = attempt.IsShared ? Math.Max(tolerance / (FirstMargin * steps), Tightest) : tolerance;
        Outcome outcome = attempt.Run(perSolve);
        while (outcome.Bounds.ErrorBound > tolerance && outcome.CanTighten && perSolve > Tightest)
        {
            perSolve = Math.Max(perSolve * tolerance / outcome.Bounds.ErrorBound / RepeatMargin, Tightest);
            outcome = attempt.Run(perSolve);
        }

        var (last, unknowns) = attempt.Last;
        return new Run(posed, perSolve, last, unknowns, outcome with { Warnings = WarningsOf(outcome) });
    }

    private double? EstimateSteps(EllipticOperator a, Run run)
    {
        if (run.Equation.Time is not { Steps: not null } time)
        {
            return null;
        }

        SolveSettings quiet = settings with { OnState = null };
        return StepError.Estimate(run.Outcome, time, run.PerSolve, run.Posed.Norm, (other, tolerance) =>
            new Attempt(system, a, equation with { Time = other }, quiet, clock).Run(tolerance));
    }

    // What a solve says of its own share of the tolerance gives way to what holds for the values.
    private ResultWarning[] WarningsOf(Outcome outcome)
    {
        double bound = outcome.Bounds.ErrorBound;
        var distinct = outcome.Warnings.DistinctBy(warning => warning.Message);

        // A given approximation was asked for no tolerance, so only a bound that says nothing is worth a warning.
        if (equation.Approximation is not null && bound < 1)
        {
            return [.. distinct];
        }

        var others = distinct.Where(
            warning => warning.Cause is not (WarningCause.ToleranceMissed or WarningCause.OnlyAbsoluteBound));
        string errors = outcome.Steps == 0 ? "Rounding and the errors of the solves" : "The errors of the steps";
        FormattableString total = $"{errors} add up to a bound of {bound:0.0e+0} on the final state";
        return bound switch
        {
            _ when bound <= settings.Tolerance => [.. others],
            < 1 => [.. others, new(WarningCause.ToleranceMissed, $"{total}, which is more than was asked.")],
            _ => [.. others, Bura.Problems.CommonWarnings.OnlyAbsolute],
        };
    }

    /// <summary>The attempt that met the tolerance, with what the estimates need of it.</summary>
    private sealed record Run(
        FractionalEquation Equation, double PerSolve, IPosedSystem Posed, double[] Unknowns, Outcome Outcome)
    {
        public Run WithBestTimesOf(Run earlier)
        {
            SolveSummary own = Outcome.Summary, other = earlier.Outcome.Summary;
            TimeSpan factor = own.FactorTime < other.FactorTime ? own.FactorTime : other.FactorTime;
            TimeSpan apply = own.ApplyTime < other.ApplyTime ? own.ApplyTime : other.ApplyTime;
            return this with
            {
                Outcome = Outcome with { Summary = own with { FactorTime = factor, ApplyTime = apply } },
            };
        }
    }
}
