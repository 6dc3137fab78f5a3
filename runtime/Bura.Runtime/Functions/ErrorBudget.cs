using Bura.NullSpaces;
using Bura.Vectorization;

namespace Bura.Functions;

/// <summary>
/// The one place where an error bound is added up, for one right-hand side. The manual's page on the error bound
/// derives it, and the numbers in brackets are its equations; those with an E are on the page on evolution.
/// Norms are M-norms, in units of 2^Exponent.
/// </summary>
internal struct ErrorBudget
{
    // Norms are computed in floating point too. This is far above their error, and far below what anyone would notice.
    private const double RoundedUp = 1 + 1e-6;

    // Half the least positive double is two to this power.
    private const int UnderflowExponent = -1075;

    /// <summary>The vector at hand is the true one over two to this power.</summary>
    public int Exponent;

    /// <summary>The norm of the chain's input, as computed.</summary>
    public double InputNorm;

    /// <summary>Bounds the error of that input.</summary>
    public double InputError;

    /// <summary>The norm of the vector at hand, and in the end of the chain's result.</summary>
    public double Norm;

    /// <summary>Bounds the error that all solves and rounding so far will have left in the chain's result.</summary>
    public double Error;

    /// <summary>The part of the solution in the null space, with its own unit.</summary>
    public (RemovedMeans Means, ScaledNumber Factor) NullPart;

    /// <summary>About the norm of the whole solution, in the units of the vector at hand.</summary>
    public readonly double NormWithMeans =>
        Math.Min(Norm + Times(NullPart.Means.Norm, NullPart.Factor.InUnitsOfTwoTo(Exponent)), double.MaxValue);

    /// <summary>Charges an error that the rest of the chain can enlarge by <paramref name="gain"/>. (4)</summary>
    public void Charge(double error, double gain) => Error += Times(error, gain);

    /// <summary>(E4) Charges one term of a series. The norm of the sum is then an upper bound.</summary>
    /// <param name="termNorm">The norm of the term.</param>
    /// <param name="stepError">The error that the recurrence added in making its vector.</param>
    /// <param name="gain">What this and all later terms make of that error.</param>
    /// <param name="entryRounding">The relative error of rounding every entry once.</param>
    public void ChargeTerm(double termNorm, double stepError, double gain, double entryRounding)
    {
        Norm += termNorm;
        Charge(stepError, gain);
        Charge((2 * termNorm) + Norm, entryRounding);
    }

    /// <summary>(E3) Charges what a series, stopped at a degree, misses of its function of the exact input.</summary>
    public void ChargeSeries(
        in ErrorBudget input, double weight, ChebyshevSeries series, int degree, double argumentError)
    {
        double seriesError = series.TailAfter(degree) + series.ErrorWith(argumentError);
        Charge(input.InputNorm + input.InputError, Times(weight, seriesError));
        Charge(input.InputError, Times(weight, series.Overshoot(argumentError) * series.Size));
    }

    /// <summary>(E7) Charges a relative error in the whole solution, its means included.</summary>
    public void ChargeWhole(double share)
    {
        Charge(Norm, share);
        NullPart.Means = NullPart.Means with { Error = NullPart.Means.Error + (share * NullPart.Means.Norm) };
    }

    /// <summary>Notes that the vector at hand was divided by a power of two.</summary>
    public void Rescale(int exponent)
    {
        Exponent += exponent;
        InputNorm = Math.ScaleB(InputNorm, -exponent);
        InputError = Math.ScaleB(InputError, -exponent);
        Norm = Math.ScaleB(Norm, -exponent);
        Error = Math.ScaleB(Error, -exponent);
    }

    /// <summary>
    /// The bounds on the solution: the chain's result times its scale, plus the part in the null space.
    /// </summary>
    /// <param name="chain">How the chain compares with its function.</param>
    /// <param name="scale">The function over the chain.</param>
    /// <param name="entryRounding">The relative error of rounding every entry once.</param>
    /// <param name="normOfOnes">At least the norm of any vector whose entries are at most 1.</param>
    public readonly SolveReport Report(ChainAccuracy chain, ScaledNumber scale, double entryRounding, double normOfOnes)
    {
        var (means, meanFactor) = NullPart;
        bool hasRest = InputNorm + Error > 0;
        bool hasMeans = Times(means.Norm + means.Error, meanFactor.Mantissa) > 0;
        if (!hasRest && !hasMeans)
        {
            return default;
        }

        // Both parts are brought to the larger of their units, or to that of underflow.
        var restFactor = scale.TimesTwoTo(Exponent);
        bool isRestLarger = hasRest && (!hasMeans || restFactor.Exponent > meanFactor.Exponent);
        int unit = Math.Max(isRestLarger ? restFactor.Exponent : meanFactor.Exponent, UnderflowExponent);
        double rest = hasRest ? restFactor.InUnitsOfTwoTo(unit) : 0;
        double mean = hasMeans ? meanFactor.InUnitsOfTwoTo(unit) : 0;

        double approximation = Times(rest, ApproximationError(chain));
        double rounding = Times(rest, Error) + (mean * means.Error);

        // (8) Scaling the means and adding them, and entries that underflow.
        const int MeanRoundings = ScaledNumber.PowerRoundings + 3;
        rounding += hasMeans ? entryRounding * ((rest * Norm) + (MeanRoundings * mean * means.Norm)) : 0;
        rounding += Math.ScaleB(normOfOnes, UnderflowExponent + 1 - unit);

        // (9) The two parts are orthogonal.
        double least = Hypotenuse(rest * LeastExactNorm(chain), mean * Math.Max(0, means.Norm - means.Error));
        double perLeast = RoundedUp / least;
        double relative = Math.Min(chain.Relative, Times(approximation, perLeast)) + Times(rounding, perLeast);
        return new SolveReport(relative, Math.ScaleB(RoundedUp * (approximation + rounding), unit) + double.Epsilon);
    }

    // A bound that has overflowed is still true, and nothing times it is still nothing.
    private static double Times(double x, double y) => x == 0 || y == 0 ? 0 : x * y;

    private static double Hypotenuse(double x, double y)
    {
        var (larger, smaller) = (Math.Max(x, y), Math.Min(x, y));
        return larger == 0 ? 0 : larger * Math.Sqrt(1 + (smaller / larger * (smaller / larger)));
    }

    /// <summary>(6) The distance between the exact chain's result and the exact function's.</summary>
    private readonly double ApproximationError(ChainAccuracy chain)
    {
        double fromInput = Times(chain.Absolute, InputNorm + InputError);
        return chain.Relative < 1
            ? Math.Min(fromInput, Times(chain.Relative, Norm + Error) / (1 - chain.Relative))
            : fromInput;
    }

    /// <summary>(7) The best of three lower bounds on the norm of the exact function's result.</summary>
    private readonly double LeastExactNorm(ChainAccuracy chain)
    {
        double leastChain = Math.Max(0, (Norm / RoundedUp) - Error);
        double byRelative = leastChain / (1 + chain.Relative);
        double byAbsolute = leastChain - ApproximationError(chain);
        double byInput = double.IsFinite(InputNorm + InputError) ? chain.LeastGain * (InputNorm - InputError) : 0;
        return Math.Max(byRelative, Math.Max(byAbsolute, byInput));
    }
}
