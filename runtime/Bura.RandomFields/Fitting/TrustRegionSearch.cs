namespace Bura.RandomFields.Fitting;

/// <summary>
/// Newton's method in a trust region, within limits. A likelihood can take seconds, so a curvature is kept for as long
/// as it predicts well, even from one degree to the next. General optimisers need several times as many evaluations.
/// </summary>
/// <param name="axes">The limits.</param>
/// <param name="likelihood">What is maximised.</param>
/// <param name="report">Told of each point that is reached.</param>
internal sealed class TrustRegionSearch(SearchAxis[] axes, ILikelihood likelihood, Action<Trial> report)
{
    // Fits take from 3 to 25 steps.
    private const int MostSteps = 60;

    // Creeping up to where the likelihood cannot be computed gains next to nothing.
    private const int MostBlockedSteps = 3;

    // A step changes the smoothness by at most 1, and the other parameters by a factor e.
    private const double WidestRadius = 1, NarrowestRadius = 1e-4;

    // A curvature is kept if the gain was within this share of what it predicted.
    private const double TrustedMiss = 0.3;

    // A flattening tail, such as that towards no noise, gives 1.26 times the predicted gain. Longer steps pay there.
    private const double TailExcess = 1.2;

    // The loss of log likelihood at one standard error from the maximum.
    private const double WithinOneError = 0.5;

    private double radius;
    private bool isTrusted;

    /// <summary>Around the best point.</summary>
    public LikelihoodDifferences Around { get; private set; } = null!;

    public Quadratic? Model { get; private set; }

    /// <summary>Whether a step from the best point led to where the likelihood cannot be computed.</summary>
    public bool IsBlocked { get; private set; }

    /// <summary>Climbs until less than a tolerance is left to gain.</summary>
    /// <param name="start">The first point.</param>
    /// <param name="tolerance">In units of log likelihood.</param>
    /// <param name="endsFresh">Whether the curvature must be measured at the top, and not borrowed.</param>
    /// <returns>Whether it got there.</returns>
    public bool Climb(Trial start, double tolerance, bool endsFresh)
    {
        (radius, isTrusted) = (WidestRadius, true);
        for (int step = 0, blocked = 0; ; step++)
        {
            report(start);
            blocked = step > 0 && IsBlocked ? blocked + 1 : 0;
            IsBlocked = blocked == MostBlockedSteps;
            Around = ReferenceEquals(start, Around?.Centre)
                ? Around!
                : new(axes, start, Model, point => likelihood.At(point, isNeighbour: true));
            Model = (isTrusted ? Around.Borrowed() : null) ?? Around.Measured();
            if (step == MostSteps || IsBlocked || Advance(tolerance, endsFresh) is not { } next)
            {
                // At a whole exponent the likelihood has a slight kink, where no step gains what was promised.
                return Promise() < (IsBlocked ? tolerance : Math.Max(tolerance, WithinOneError));
            }

            start = next;
        }
    }

    /// <summary>A better point, or null once none is worth a step.</summary>
    private Trial? Advance(double tolerance, bool endsFresh)
    {
        while (true)
        {
            bool isWorthwhile = Promise() >= tolerance && radius >= NarrowestRadius;
            if (isWorthwhile && TryStep() is { } better)
            {
                return better;
            }

            if (!isWorthwhile && (Model!.IsFresh || !endsFresh))
            {
                return null;
            }

            Model = Model!.IsFresh ? Model : Around.Measured();
        }
    }

    private Trial? TryStep()
    {
        double[] step = StepWithin(radius, (axis, x) => axis.Ceiling(x));
        double length = step.Max(Math.Abs);
        Trial? trial = Moved(step, 1);
        IsBlocked |= trial is null;
        double share = (trial?.Value - Around.Centre.Value) / Model!.GainOf(step) ?? double.NegativeInfinity;
        isTrusted = Math.Abs(share - 1) < TrustedMiss;
        if (share > 1 - TrustedMiss)
        {
            radius = Math.Clamp(2 * length, radius, WidestRadius);
        }
        else if (Model.IsFresh && !(share > TrustedMiss))
        {
            radius = length / 3;
        }

        return share > TailExcess ? Extended(trial!, step) : (share > 0 ? trial : null);
    }

    private Trial Extended(Trial best, double[] step)
    {
        for (double stretch = 2; stretch * step.Max(Math.Abs) <= 4 * WidestRadius; stretch *= 2)
        {
            if (Moved(step, stretch) is not { } further || further.Value <= best.Value)
            {
                break;
            }

            (best, isTrusted) = (further, false);
        }

        return best;
    }

    // A halt just ahead must not pass for the top.
    private double Promise() => Model!.GainOf(StepWithin(WidestRadius, (axis, _) => axis.Upper));

    private double[] StepWithin(double radius, Func<SearchAxis, double, double> ceiling) => Model!.BestStep(
        [.. axes.Zip(Around.Centre.Point, (axis, x) => Math.Max(axis.Lower - x, -radius))],
        [.. axes.Zip(Around.Centre.Point, (axis, x) => Math.Min(ceiling(axis, x) - x, radius))]);

    private Trial? Moved(double[] step, double stretch)
    {
        // A step to a limit must end on it exactly, whatever the rounding of the sum.
        double[] from = Around.Centre.Point;
        double MovedAlong(SearchAxis axis, int i)
        {
            double ceiling = axis.Ceiling(from[i]), length = stretch * step[i];
            double within = length >= ceiling - from[i] ? ceiling : from[i] + length;
            return length <= axis.Lower - from[i] ? axis.Lower : within;
        }

        return likelihood.At([.. axes.Select(MovedAlong)], isNeighbour: false);
    }
}
