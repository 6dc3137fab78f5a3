using Bura.Threading;

namespace Bura.Spectrum;

/// <summary>Runs Lanczos until its lowest estimate has settled. It can be paused, and its steps foretell those of conjugate gradients.</summary>
internal sealed class LowestModeSearch(Lanczos lanczos, WorkMonitor monitor)
{
    public const double Settled = 0.05;

    private int leastSteps = 20;

    public int Steps => lanczos.Steps;

    public RitzValue Lowest { get; private set; }

    public RitzValue Highest { get; private set; }

    /// <summary>True when the operator has shown itself to be singular, indefinite or not a number.</summary>
    public bool HasFailed => !(Lowest.Value > 1e-14 * Highest.Value);

    /// <returns>Whether the search has ended within the given total of steps.</returns>
    public bool RunUpTo(double steps)
    {
        while (Steps == 0 || !(lanczos.IsExhausted || HasFailed || (Steps >= leastSteps && Lowest.IsWithin(Settled))))
        {
            if (Steps >= steps)
            {
                return false;
            }

            // Solving the small eigenproblem costs as much as a step of a small matrix, so it is done ever more rarely.
            lanczos.Advance(4 + (Steps / 32));
            (Lowest, Highest) = (lanczos.Lowest, lanczos.Highest);
            monitor.Report(SolverStage.Spectrum, Steps / (3 * Math.Sqrt(Highest.Value / Lowest.Value)));
            if (Steps == 0)
            {
                break;
            }
        }

        return true;
    }

    /// <summary>
    /// Runs until the estimate has stood for half as many steps again. It can settle on the second eigenvalue when the start
    /// vector holds little of the first, but every further step magnifies that little.
    /// </summary>
    /// <inheritdoc cref="RunUpTo" path="/returns"/>
    public bool ConfirmUpTo(double steps)
    {
        double floor = double.PositiveInfinity;
        while (RunUpTo(steps))
        {
            if (HasFailed || Lowest.Value >= floor)
            {
                return true;
            }

            floor = Lowest.Value - Lowest.Residual;
            leastSteps = (int)Math.Min(1.5 * Steps, steps);
        }

        return false;
    }
}
