namespace Bura.Shifted;

/// <summary>
/// The loop by which every solver corrects its solutions from their true residuals. Its branches depend only on
/// what the systems return, so processes that agree on those numbers stay in step.
/// </summary>
internal static class Refinement
{
    // Enough for the slowest progress that is accepted to gain fifteen digits.
    private const int MaxRounds = 100;

    // A round that leaves more than this share of the error has met the limit of its solver.
    private const double SlowestProgress = 0.7;

    // Below this share of the hidden error, the visible one is not worth another solve.
    private const double NegligibleShare = 0.25;

    // Each round weighs, folds and adds its corrections into the sum.
    private const int RoundingsPerRound = 8;

    /// <summary>Corrects while the tolerance is missed and corrections still help.</summary>
    /// <returns>A bound on the M-norm of the sum's error. Rounding may keep it above the tolerance.</returns>
    public static double Run(
        IRefinable systems,
        ResidualBound bound,
        ShiftedTerms terms,
        ReadOnlySpan<double> load,
        Span<double> sum,
        double tolerance)
    {
        double roundingShare = RoundingsPerRound * terms.Mass.EntryRounding;
        double sumRounding = 0;
        for (int round = 0; round < MaxRounds; round++)
        {
            double norm = systems.NormOf(sum);
            if (!(bound.Total > tolerance * norm) || bound.Visible <= NegligibleShare * bound.Hidden)
            {
                break;
            }

            var before = bound;
            bound = systems.Correct(load, sum, tolerance, before);
            sumRounding += roundingShare * Math.Max(norm, systems.NormOf(sum));
            if (!(bound.Visible < SlowestProgress * before.Visible))
            {
                break;
            }
        }

        return bound.Total + sumRounding;
    }
}
