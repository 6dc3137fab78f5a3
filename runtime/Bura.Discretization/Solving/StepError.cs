namespace Bura.Discretization.Solving;

/// <summary>Estimates the error of a run of steps by Richardson's rule, from a run with half as many.</summary>
internal static class StepError
{
    // The other run's solves aim this far below the scheme's error for a solution of ordinary smoothness.
    private const double LooseShare = 1e-4;

    // Its bound must stay below this share of the difference, or it is repeated as tightly as the first.
    private const double BoundShare = 0.2;

    /// <summary>
    /// An estimate rests on the error falling at its final rate. Above this size it is too early for that.
    /// </summary>
    public const double LargestTrusted = 0.3;

    public static ResultWarning? DoubtOf(double estimate)
    {
        const string Effect = "so the estimate of their error cannot be trusted";
        return estimate <= LargestTrusted
            ? null
            : new(WarningCause.DoubtfulEstimate, $"The steps are too long for this solution, {Effect}. Take more.");
    }

    public static int OrderOf(TimeInterval time) => time.Scheme == TimeScheme.SecondOrder ? 2 : 1;

    /// <param name="outcome">The run.</param>
    /// <param name="time">Its steps.</param>
    /// <param name="perSolve">The tolerance of its solves.</param>
    /// <param name="norm">Measures values.</param>
    /// <param name="run">Runs other steps, to a tolerance for each solve.</param>
    public static double Estimate(
        Outcome outcome,
        TimeInterval time,
        double perSolve,
        Func<double[], double> norm,
        Func<TimeInterval, double, Outcome> run)
    {
        int steps = time.Steps!.Value, otherSteps = steps == 1 ? 2 : steps / 2;
        TimeInterval otherTime = time with { Steps = otherSteps };
        double loose = Math.Max(perSolve, LooseShare * Math.Pow(steps, -1 - OrderOf(time)));
        Outcome other = run(otherTime, loose);
        double difference = Distance(other);
        if (other.Bounds.AbsoluteErrorBound > BoundShare * difference && loose > perSolve && other.CanTighten)
        {
            other = run(otherTime, perSolve);
            difference = Distance(other);
        }

        // Long steps keep too much of a decaying state, so the exact one is smaller than either.
        double own = norm(outcome.Values), theirs = norm(other.Values);
        double exact = Math.Min(own, theirs) * (own < theirs ? own / theirs : 1);
        double error = difference / Math.Abs(Math.Pow((double)steps / otherSteps, OrderOf(time)) - 1);
        return error == 0 ? 0 : error / exact;

        double Distance(Outcome to) => norm([.. outcome.Values.Zip(to.Values, (x, y) => x - y)]);
    }
}
