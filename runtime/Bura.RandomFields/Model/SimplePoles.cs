namespace Bura.RandomFields.Model;

/// <summary>
/// Trades the second power of K for one more term, so that a precision needs one ring of neighbours in place of two.
/// In the plane that is about a third of the work.
/// </summary>
/// <remarks>
/// K² becomes (K − e)(K + e), which raises the variance of an eigenvalue λ by the factor 1/(1 − e²/λ²). The first
/// factor, divided by 1 − e, is the new K, and the rest is split into partial fractions.
/// </remarks>
internal static class SimplePoles
{
    // This changes the lowest mode by 1%, and most others by next to nothing.
    private const double WidestParting = 0.1;

    // Towards a whole exponent e shrinks, so that the likelihood has no step there. Below this, too much would cancel.
    private const double NarrowestParting = 0.003;

    /// <summary>The same covariance if its power is not 2, or if it is whole and so has no terms.</summary>
    public static Covariance WithSimplePoles(this Covariance covariance)
    {
        if (covariance.Power != 2 || covariance.Degree == 0)
        {
            return covariance;
        }

        double e = PartingOf(covariance), unit = 1 - e;
        double[] residues = [.. covariance.Weights.Zip(covariance.Shifts, (weight, shift) => weight / (e - shift))];
        double[] weights = [covariance.Constant - residues.Sum(), .. residues], shifts = [e, .. covariance.Shifts];
        return new(
            covariance.Diffusivity / unit,
            Power: 1,
            Constant: 0,
            Array.ConvertAll(weights, weight => weight / (unit * unit)),
            Array.ConvertAll(shifts, shift => (shift + e) / unit),
            ((1 + covariance.Error) / (1 - (e * e))) - 1);
    }

    /// <summary>Smooth in the parameters, and below half the least shift, so that no two poles meet.</summary>
    private static double PartingOf(Covariance covariance)
    {
        double terms = covariance.Weights.Zip(covariance.Shifts, (weight, shift) => weight / (1 + shift)).Sum();
        double wanted = double.Lerp(NarrowestParting, WidestParting, terms / (terms + covariance.Constant));
        return 1 / ((1 / wanted) + (2 / covariance.Shifts.Min()));
    }
}
