using Bura.Shifted;
using Bura.Vectorization;

namespace Bura.Solvers.Multigrid;

/// <summary>
/// Tells when the iteration in floats is done, lane by lane and as a whole, or that it has failed. It decides only how
/// long the iteration runs: the error bound is measured afterwards.
/// </summary>
internal struct StoppingRule<T>(ShiftLanes<T> shifts, double rowRounding, double tolerance, double knownNorm)
    where T : unmanaged, ILanes<T>
{
    // The size of the solutions is measured early, and may still change by this much.
    private const double Margin = 0.97;
    private const double SettledChange = 0.01;
    private const int StepsBetweenMeasurements = 8;

    // The check in plain doubles adds its own rounding. Beyond this share of the tolerance, an exact check is cheaper.
    private const double MostHidden = 0.8;

    // A lane whose error is this share of the goal stands still, before it runs into its own rounding.
    private const double NegligibleShare = 1e-4;

    // Storing a solution leaves a residual of about one rounding of its products, and close to that the iteration turns
    // unstable. So a lane that must be refined anyway, or has stalled, stops this many row roundings short of it.
    private const double SafeRoundings = 30;

    // But not before it has made this much progress, which the refinement needs.
    private const double LeastProgress = 0.01;

    // A cycle that suits its matrix halves the error in every step or two.
    private const int MostStepsToHalve = 8;

    private T firstErrors;
    private T earlierErrors;
    private double norm;
    private double errorToHalve = double.PositiveInfinity;
    private int steps;
    private int stepsWithoutHalving;

    public double RelativeError { get; private set; }

    /// <summary>Whether the solutions should be measured again after the next move.</summary>
    public bool WantsSizes { get; private set; }

    public readonly bool HasStalled => stepsWithoutHalving > MostStepsToHalve;

    /// <summary>Takes the measurements of one more step, and stops the lanes that are finished.</summary>
    public bool IsMet(in IterateSizes<T> sizes, ref LaneRecurrence<T> recurrence)
    {
        T errors = shifts.ErrorPerResidual * T.Sqrt(sizes.Residual);
        T perRounding = shifts.ErrorsPerShare(sizes.ByStiffness, sizes.ByMass);
        double error = Lanes.Sum(errors);
        double earlierNorm = norm;
        norm = Math.Max(knownNorm, Math.Sqrt(Math.Abs(sizes.Sum)));
        RelativeError = error / norm;
        firstErrors = steps == 0 ? errors : firstErrors;
        WantsSizes = steps++ % StepsBetweenMeasurements == 0 || Math.Abs(norm - earlierNorm) > SettledChange * norm;
        if (!double.IsFinite(error))
        {
            stepsWithoutHalving = int.MaxValue;
            return false;
        }

        double allowed = Margin * tolerance * norm;
        double hidden = rowRounding * Lanes.Sum(perRounding);
        double goal = hidden < MostHidden * allowed ? allowed - hidden : allowed;
        StopFinishedLanes(ref recurrence, errors, perRounding, goal);
        NoteProgress(errors, recurrence);
        return error <= goal || recurrence.AllStand;
    }

    private readonly void StopFinishedLanes(ref LaneRecurrence<T> recurrence, T errors, T perRounding, double goal)
    {
        bool mustRefine = Rounding.Unit * Lanes.Sum(perRounding) > goal;
        for (int lane = 0; lane < T.Count; lane++)
        {
            var (error, size) = (Lanes.Get(errors, lane), Lanes.Get(perRounding, lane));
            double safe = Math.Min(SafeRoundings * rowRounding * size, LeastProgress * Lanes.Get(firstErrors, lane));
            bool stopsEarly = (mustRefine || error >= Lanes.Get(earlierErrors, lane)) && error <= safe;
            if (stopsEarly || error <= Math.Max(NegligibleShare * goal, Rounding.Unit * size))
            {
                recurrence.Stop(lane);
            }
        }
    }

    // The first step raises the residual, since it makes the error rough as well as small.
    private void NoteProgress(T errors, in LaneRecurrence<T> recurrence)
    {
        double moving = 0;
        for (int lane = 0; lane < T.Count; lane++)
        {
            moving += Lanes.Get(recurrence.ResidualScale, lane) > 0 ? Lanes.Get(errors, lane) : 0;
        }

        bool hasHalved = steps <= 2 || moving <= errorToHalve / 2;
        (errorToHalve, stepsWithoutHalving) = hasHalved ? (moving, 0) : (errorToHalve, stepsWithoutHalving + 1);
        earlierErrors = errors;
    }
}
