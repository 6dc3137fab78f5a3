using Bura.Vectorization;

namespace Bura.Approximations;

/// <summary>Forms r/(1 + q₁ r) from r: the 0-URA or 1-URA for a larger q, with no Remez.</summary>
internal static class Reaction
{
    // Far above any reaction that matters, and low enough that no square in the secular equation overflows.
    public const double MaxQ = 1e100;

    // The roundings in a pole and its weight, besides two for each term of the secular equation.
    private const int PoleRoundings = 16;

    public static RationalApproximation Raise(RationalApproximation r, double q)
    {
        if (!(q >= r.Q && q <= MaxQ))
        {
            throw InvalidInputException.Because(
                InputFault.BadSetting, $"q is {q}. It must lie between the approximation's own, {r.Q}, and {MaxQ}.");
        }

        double added = q - r.Q, top = r.Evaluate(1);
        if (added == 0)
        {
            return r;
        }

        double[] shifts = r.Shifts.ToArray(), weights = r.Weights.ToArray();
        for (int j = 0; added * top > Rounding.Unit && j < shifts.Length; j++)
        {
            (shifts[j], weights[j]) = Pole(r, j, added);
        }

        // Each pole is exact for weights that differ by a rounding error for each term.
        double rounding = ((2 * r.Degree) + PoleRoundings) * Rounding.Unit, error = r.Error + rounding;
        if (r.Measure == ErrorMeasure.Absolute)
        {
            // R − G = (r − g)/((1 + q₁r)(1 + q₁g)), and both r and g increase.
            double leastValue = r.Evaluate(r.Delta), leastTarget = SpectrumError.Target(r.View, r.Delta);
            double damping = (1 + (added * leastValue)) * (1 + (added * leastTarget));
            error = (r.Error / damping * (1 + rounding)) + (rounding * top / (1 + (added * top)));
        }

        double constant = r.Constant / (1 + (added * r.Constant));
        var view = new ApproximationView(r.Alpha, q, r.Delta, r.Measure, error, constant, shifts, weights);
        return new RationalApproximation(view);
    }

    /// <summary>
    /// Solves the secular equation 1/q₁ + constant + Σ weightᵢ/(shiftᵢ − x) = 0 between shift j and the next. The
    /// unknown is the distance to the nearer of the two, since the new weight depends on that distance to full relative
    /// accuracy.
    /// </summary>
    private static (double Shift, double Weight) Pole(RationalApproximation r, int j, double added)
    {
        var shifts = r.Shifts;
        double level = (1 / added) + r.Constant, origin = shifts[j], direction = 1, reach = 0;
        if (j + 1 < shifts.Length)
        {
            reach = (shifts[j + 1] - origin) / 2;
            (origin, direction) = Secular(r, level, origin, reach) < 0 ? (shifts[j + 1], -1) : (origin, 1);
        }
        else
        {
            foreach (double weight in r.Weights)
            {
                reach += 2 * weight / level;
            }
        }

        // Positive doubles are ordered as their bits are, so this ends in 63 steps at any magnitude.
        long near = 0, far = BitConverter.DoubleToInt64Bits(Math.Min(reach, double.MaxValue));
        while (far - near > 1)
        {
            long middle = near + ((far - near) / 2);
            double trial = direction * BitConverter.Int64BitsToDouble(middle);
            bool rootIsFarther = direction * Secular(r, level, origin, trial) < 0;
            (near, far) = rootIsFarther ? (middle, far) : (near, middle);
        }

        double offset = direction * BitConverter.Int64BitsToDouble(far), slope = 0;
        for (int i = 0; i < shifts.Length; i++)
        {
            double ratio = added / (shifts[i] - origin - offset);
            slope += r.Weights[i] * ratio * ratio;
        }

        return (origin + offset, 1 / slope);
    }

    private static double Secular(RationalApproximation r, double level, double origin, double offset)
    {
        ReadOnlySpan<double> shifts = r.Shifts, weights = r.Weights;
        for (int i = 0; i < shifts.Length; i++)
        {
            level += weights[i] / (shifts[i] - origin - offset);
        }

        return level;
    }
}
