namespace Bura.Discretization.Solving;

/// <summary>The one way from a discrete system to its solution. It tightens the solves until they suffice.</summary>
internal sealed class SolvePath(IDiscreteSystem system, FractionalEquation equation, SolveSettings settings)
{
    // The first run gives each step this part of an equal share of the tolerance: a step may take several solves.
    private const double FirstMargin = 4;

    // A repeated run aims this far below the tolerance, because a degree more costs much less than a third run.
    private const double RepeatMargin = 30;

    private const double Tightest = SolveSettings.TightestTolerance;

    private readonly StageClock clock = new(settings.Solver.Progress);

    private int? Steps => equation.Time?.Steps;

    private bool SharesTolerance => Steps is not null || system.HasBoundaryData;

    public Outcome Solve()
    {
        equation.RequireConsistent();
        settings.RequireInRange();
        EllipticOperator a = system.Analyse(equation, settings.Solver with { Progress = clock });
        Outcome best = MeetTolerance(a);
        for (int round = 1; round < settings.Rounds; round++)
        {
            Outcome next = MeetTolerance(a);
            TimeSpan factor = new[] { best.Summary.FactorTime, next.Summary.FactorTime }.Min();
            TimeSpan apply = new[] { best.Summary.ApplyTime, next.Summary.ApplyTime }.Min();
            best = next with { Summary = next.Summary with { FactorTime = factor, ApplyTime = apply } };
        }

        return best;
    }

    // The errors of steps and of the boundary data add up, and weigh more if the result decays or cancels, which only
    // a run shows.
    private Outcome MeetTolerance(EllipticOperator a)
    {
        double tolerance = settings.Tolerance;
        double perSolve = SharesTolerance ? Math.Max(tolerance / (FirstMargin * (Steps ?? 1)), Tightest) : tolerance;
        var attempt = new Attempt(system, a, equation, settings, clock);
        Outcome outcome = attempt.Run(perSolve);
        while (outcome.Bounds.ErrorBound > tolerance && outcome.CanTighten && perSolve > Tightest)
        {
            perSolve = Math.Max(perSolve * tolerance / outcome.Bounds.ErrorBound / RepeatMargin, Tightest);
            outcome = attempt.Run(perSolve);
        }

        return outcome with { Warnings = WarningsOf(outcome) };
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
        string errors = Steps is null ? "Rounding and the errors of the solves" : "The errors of the steps";
        FormattableString total = $"{errors} add up to a bound of {bound:0.0e+0} on the final state";
        return bound switch
        {
            _ when bound <= settings.Tolerance => [.. others],
            < 1 => [.. others, new(WarningCause.ToleranceMissed, $"{total}, which is more than was asked.")],
            _ => [.. others, Bura.Problems.CommonWarnings.OnlyAbsolute],
        };
    }
}
