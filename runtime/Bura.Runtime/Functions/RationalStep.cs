using Bura.Vectorization;

namespace Bura.Functions;

/// <summary>
/// Constant + Σ weight/(x + shift), which takes one shifted sum to apply. The error bound needs it to be positive and
/// to fall as x grows, and its terms not to cancel, so the constructor refuses any negative coefficient.
/// </summary>
internal sealed class RationalStep
{
    // A term whose shift is moved off zero is split into two, which are together at most this much larger than it.
    private const double SplitCancellation = 3;

    // Of the shift, the weight, the constant's product and its addition, and two for the lanes' own scaling.
    private const int CoefficientRoundings = 6;

    private readonly double[] shifts;
    private readonly double[] weights;

    public RationalStep(double constant, double[] shifts, double[] weights)
    {
        bool areTermsPositive = Array.TrueForAll(shifts, x => x >= 0) && Array.TrueForAll(weights, x => x > 0);
        if (!(constant >= 0) || !areTermsPositive || shifts.Length != weights.Length)
        {
            throw new ArgumentException("A step needs a positive weight for each shift, and nothing negative.");
        }

        (Constant, this.shifts, this.weights) = (constant, shifts, weights);
    }

    public double Constant { get; }

    public int Degree => shifts.Length;

    public static RationalStep Of(RationalApproximation r) => new(r.Constant, r.Shifts.ToArray(), r.Weights.ToArray());

    public static RationalStep Multiple(double factor) => new(factor, [], []);

    public static RationalStep Inverse(double shift) => new(0, [shift], [1]);

    public double At(double x)
    {
        double sum = Constant;
        for (int j = 0; j < shifts.Length; j++)
        {
            sum += weights[j] / (x + shifts[j]);
        }

        return sum;
    }

    /// <summary>This step of x/<paramref name="unit"/> as a step of x, divided by a power of two.</summary>
    public RationalStep Rescaled(double unit, int exponent)
    {
        double[] newShifts = Array.ConvertAll(shifts, shift => unit * shift);
        double[] newWeights = Array.ConvertAll(weights, weight => unit * Math.ScaleB(weight, -exponent));
        if (Vectors.IndexOfNonFinite(newShifts) >= 0 || !Array.TrueForAll(newWeights, double.IsNormal))
        {
            throw new InvalidInputException(
                InputFault.BeyondDoubles,
                "The approximation's largest shift overflows at this operator's scale. Use one with a positive delta.");
        }

        return new RationalStep(Math.ScaleB(Constant, -exponent), newShifts, newWeights);
    }

    /// <summary>
    /// The terms for a solver that needs every shift to be at least s, as it does with a null space. A term 1/x with a
    /// smaller one becomes 2/(x + s) − 1/(x + 2s).
    /// </summary>
    public (double[] Shifts, double[] Weights) TermsFrom(double s)
    {
        if (!IsSplitAt(s))
        {
            return (shifts, weights);
        }

        List<double> newShifts = [], newWeights = [];
        for (int j = 0; j < shifts.Length; j++)
        {
            bool isSplit = shifts[j] < s;
            newShifts.AddRange(isSplit ? [shifts[j] + s, shifts[j] + (2 * s)] : [shifts[j]]);
            newWeights.AddRange(isSplit ? [2 * weights[j], -weights[j]] : [weights[j]]);
        }

        (double[] Shifts, double[] Weights) terms = ([.. newShifts], [.. newWeights]);
        Array.Sort(terms.Shifts, terms.Weights);
        return terms;
    }

    /// <summary>
    /// The share by which <see cref="TermsFrom"/> falls short of this step, from <paramref name="low"/> on.
    /// </summary>
    public double SplitError(double s, double low) => IsSplitAt(s) ? 2 * s / (low + s) * s / (low + (2 * s)) : 0;

    /// <summary>How many roundings of its result forming the weighted sum can cost.</summary>
    /// <remarks>
    /// Positive terms have positive inner products. So no partial sum is larger than the whole, and the norms of k
    /// terms add up to at most √k times the whole.
    /// </remarks>
    public double Roundings(double s)
    {
        int terms = TermsFrom(s).Shifts.Length;
        return (terms + Math.Sqrt(terms) + CoefficientRoundings) * Cancellation(s);
    }

    /// <summary>How many times larger than this step the magnitudes of <see cref="TermsFrom"/> can add up to.</summary>
    public double Cancellation(double s) => IsSplitAt(s) ? SplitCancellation : 1;

    private bool IsSplitAt(double s) => shifts.Length > 0 && shifts.Min() < s;
}
