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
        double constant = Math.Sqrt(covariance.Constant);
        var terms = covariance.Shifts.Zip(covariance.Weights, (s, w) => new Component(1, 1, s, Math.Sqrt(w)));
        return covariance.Degree == 0
            ? new(covariance, covariance.Power, [new(1, 1, 0, constant)])
            : new(covariance, covariance.Power + 1, [new(1, 0, 1, constant), .. terms]);
    }

    /// <summary>
    /// The same covariance with one ring less, from 1/(λ(λ + σ)) = (1/λ − 1/(λ + σ))/σ; or null if it has none to
    /// spare. One ring in place of two is at most a third of the work, and half the memory.
    /// </summary>
    /// <remarks>
    /// The posterior precision is then indefinite, but needs no pivoting. Each negative component has a precision above
    /// the positive one's, on any set of vertices, and their weights² add up to less than its. So with the positive
    /// unknown first at each vertex, every leading block stands for a positive definite covariance. It is then regular
    /// for every noise, and so has the inertia of its prior: each pivot has the sign of its component.
    /// </remarks>
    public static LatentForm? Difference(Covariance covariance)
    {
        if (covariance.Degree == 0 || covariance.Power == 0)
        {
            return null;
        }

        double[] shares = [.. covariance.Weights.Zip(covariance.Shifts, (weight, shift) => weight / shift)];
        var terms = covariance.Shifts.Zip(shares, (shift, share) => new Component(-1, 1, shift, Math.Sqrt(share)));
        var positive = new Component(1, 1, 0, Math.Sqrt(covariance.Constant + shares.Sum()));
        return new(covariance, covariance.Power, [positive, .. terms]);
    }

    /// <summary>How much larger than their sum the components' variances are, on the constants.</summary>
    public double Cancellation
    {
        get
        {
            double[] variances = [.. Components.Select(c => c.Sign * c.Weight * c.Weight / (c.High + c.Low))];
            return variances.Sum(Math.Abs) / variances.Sum();
        }
    }
}
