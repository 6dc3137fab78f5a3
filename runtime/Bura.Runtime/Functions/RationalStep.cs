namespace Bura.Functions;

/// <summary>Constant + Σ weight/(ξ + shift), a function of ξ = A/λ, where λ is the lower spectral bound. It takes one shifted sum to apply.</summary>
internal sealed record RationalStep(double Constant, double[] Shifts, double[] Weights)
{
    public static RationalStep Of(RationalApproximation r) => new(r.Constant, r.Shifts.ToArray(), r.Weights.ToArray());

    public static RationalStep Multiple(double factor) => new(factor, [], []);

    public static RationalStep Inverse(double shift) => new(0, [shift], [1]);

    /// <summary>The relative change that <see cref="AwayFromZero"/> has made to the function, and the error that a null space leaks into it.</summary>
    public double NullSpaceError { get; private init; }

    public double At(double xi)
    {
        double sum = Constant;
        for (int j = 0; j < Shifts.Length; j++)
        {
            sum += Weights[j] / (xi + Shifts[j]);
        }

        return sum;
    }

    /// <summary>
    /// Where rounding leaves null eigenvalues as large as <paramref name="defect"/>, a smaller shift gives a singular system.
    /// Such a term, 1/ξ, becomes 2/(ξ + s) − 1/(ξ + 2s), which differs from it by under 2s², relatively.
    /// </summary>
    public RationalStep AwayFromZero(double defect)
    {
        // A null vector that is off by the defect leaks defect²/shift into the rest; this s balances the two errors.
        double s = Math.Max(64 * defect, Math.Cbrt(defect * defect / 4));
        var terms = Shifts.Zip(Weights, (shift, weight) => (Shift: shift, Weight: weight))
            .SelectMany(term => term.Shift < s ? [(term.Shift + s, 2 * term.Weight), (term.Shift + (2 * s), -term.Weight)] : new[] { term })
            .OrderBy(term => term.Shift)
            .ToArray();
        return terms.Length == 0 ? this : new RationalStep(Constant, [.. terms.Select(term => term.Shift)], [.. terms.Select(term => term.Weight)])
        {
            NullSpaceError = (terms.Length > Shifts.Length ? 2 * s * s : 0) + (3 * defect * defect / terms[0].Shift),
        };
    }
}
