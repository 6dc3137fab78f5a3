using Bura.RandomFields.Fronts;

namespace Bura.RandomFields.Model;

/// <summary>
/// A covariance as Σ weight² Q⁻¹ over components with the sparse precisions Q = sign · C (high K + low) K^(Rings − 1).
/// </summary>
internal sealed record LatentForm(Covariance Covariance, int Rings, Component[] Components)
{
    /// <summary>The sum of independent fields (Bolin, Simas and Xiong, 2024).</summary>
    public static LatentForm Sum(Covariance covariance)
    {
        if (covariance.Degree == 0)
        {
            return new(covariance, covariance.Power, [Term(covariance.Constant, 0)]);
        }

        Component[] constant = covariance.IsSigned ? [] : [new(1, 0, 1, Math.Sqrt(covariance.Constant))];
        return new(covariance, covariance.Power + 1, [.. constant, .. covariance.Weights.Zip(covariance.Shifts, Term)]);
    }

    /// <summary>
    /// The same covariance with one ring less, from 1/(λ(λ + σ)) = (1/λ − 1/(λ + σ))/σ; or null if it has none to
    /// spare. One ring in place of two is at most a third of the work, and half the memory.
    /// </summary>
    /// <remarks>
    /// The posterior precision is then indefinite, but needs no pivoting. On any set of vertices, the components'
    /// covariances add up to a positive one, and each grows with the set. So with the positive unknowns first at each
    /// vertex, every leading block stands for a positive definite covariance. It is then regular for every noise, and
    /// so has the inertia of its prior: each pivot has the sign of its component.
    /// </remarks>
    public static LatentForm? Difference(Covariance covariance)
    {
        if (covariance.Degree == 0 || covariance.Power == 0)
        {
            return null;
        }

        double[] shares = [.. covariance.Weights.Zip(covariance.Shifts, (weight, shift) => weight / shift)];
        var terms = shares.Zip(covariance.Shifts, (share, shift) => Term(-share, shift));
        Component unshifted = Term(covariance.Constant + shares.Sum(), 0);
        return new(covariance, covariance.Power, [unshifted, .. terms.OrderByDescending(term => term.Sign)]);
    }

    /// <summary>How many rings fewer it has than a sum of positive terms. Each is paid for by cancellation.</summary>
    public int SparedRings => Covariance.Power + Math.Sign(Covariance.Degree) + (Covariance.IsSigned ? 1 : 0) - Rings;

    /// <summary>How much larger than their sum the components' variances are, on the constants.</summary>
    public double Cancellation
    {
        get
        {
            double[] variances = [.. Components.Select(c => c.Sign * c.Weight * c.Weight / (c.High + c.Low))];
            return variances.Sum(Math.Abs) / Math.Abs(variances.Sum());
        }
    }

    private static Component Term(double variance, double shift) =>
        new(variance < 0 ? -1 : 1, 1, shift, Math.Sqrt(Math.Abs(variance)));
}
