namespace Bura.Precompute;

/// <summary>
/// Rechecks a family between the values of α that it was fitted at, by sampling its error densely in doubles: the error
/// must stay within the stated one, and reach it with alternating sign 2k + 2 times, which shows that no other
/// approximation is better.
/// </summary>
public static class FamilyCertificate
{
    // With this many samples, the highest of a lobe is within half a percent of its peak.
    private const int SamplesPerLobe = 32;
    private const double SampledShare = 0.995;

    // Evaluating the series and the approximation in doubles.
    private const double Noise = 4e-15;

    // The share by which the fitted series of the error may fall short of the true error.
    private const double FitAllowance = 1e-6;

    // Uneven, so that they fall between the points of the fit, and crowded at the ends, where a fit is weakest.
    private static readonly double[] Alphas =
        [1e-9, 0.003, 0.04, 0.11, 0.2, 0.31, 0.4, 0.5, 0.62, 0.7, 0.81, 0.9, 0.97, 0.998, 1 - 1e-9];

    /// <summary>Checks order, bound and alternation at fifteen values of α.</summary>
    /// <exception cref="PrecomputeException">A check failed. The message says which.</exception>
    public static void Check(Family family, CancellationToken cancellation = default)
    {
        foreach (double alpha in Alphas)
        {
            cancellation.ThrowIfCancellationRequested();
            if (Failure(family, alpha) is { } failure)
            {
                throw PrecomputeException.Because(
                    PrecomputeFault.FailedCertificate,
                    $"The {Describe(family)} fails its certificate at alpha = {alpha}: {failure}.",
                    "Write it again with 'bura families'.");
            }
        }
    }

    private static string Describe(Family family) =>
        FormattableString.Invariant($"family for delta = 1e-{family.Decades}, k = {family.Degree}");

    /// <summary>The operator form at one α, with the scales that <see cref="Family"/> lists put back.</summary>
    private static (double Constant, double[] Shifts, double[] Weights) OperatorForm(Family family, double alpha)
    {
        double rest = 1 - alpha;
        var shifts = new double[family.Degree];
        var weights = new double[family.Degree];
        for (int j = 0; j < shifts.Length; j++)
        {
            shifts[j] = Family.Evaluate(family.Shifts[j], alpha) * (j == 0 ? rest : 1);
            double scale = j == 0 ? 1 : rest * shifts[j] * Math.Pow(shifts[j], -alpha);
            weights[j] = Family.Evaluate(family.Weights[j], alpha) * alpha * scale;
        }

        double delta = Math.Pow(10, -family.Decades);
        return (rest * Math.Pow(delta, alpha) * Family.Evaluate(family.Constant, alpha), shifts, weights);
    }

    private static string? Failure(Family family, double alpha)
    {
        var (constant, shifts, weights) = OperatorForm(family, alpha);
        if (shifts.Skip(1).Where((shift, j) => !(shift > shifts[j])).Any())
        {
            return "the shifts do not ascend";
        }

        double stated = family.ErrorAt(alpha);
        int samples = SamplesPerLobe * ((2 * family.Degree) + 1);
        int alternations = 0;
        for (int i = 0; i <= samples; i++)
        {
            double t = Math.Pow(10, -family.Decades * (1 + Math.Cos(Math.PI * i / samples)) / 2);
            double r = 0;
            for (int j = 0; j < shifts.Length; j++)
            {
                r += weights[j] * t / (1 + (shifts[j] * t));
            }

            double error = ((r + constant) / Math.Pow(t, alpha)) - 1;
            if (!(Math.Abs(error) <= (stated * (1 + FitAllowance)) + Noise))
            {
                return "the error is above the stated one";
            }

            double towardsNextPeak = alternations % 2 == 0 ? error : -error;
            alternations += towardsNextPeak >= (SampledShare * stated) - Noise ? 1 : 0;
        }

        return alternations >= (2 * family.Degree) + 2 ? null : "the error does not alternate at its stated level";
    }
}
