using System.Numerics;
using Bura.Vectorization;

namespace Bura.Functions;

/// <summary>
/// (E2) A quotient of two linear functions of μ, as a Chebyshev series in a <see cref="SeriesVariable"/>. That series
/// is known in closed form: Constant + Σ First·Ratio^(k−1)·T_k. So nothing is sampled, and nothing is aliased.
/// </summary>
internal readonly struct SimpleFraction
{
    // Of the values at the two ends, and of the constant and the first coefficient that are made from them.
    private const int ValueRoundings = 24;

    // Of the ratio, and of each multiplication by it.
    private const int RatioRoundings = 24;

    /// <param name="variable">The variable of the series.</param>
    /// <param name="numerator">Its values at μ = 1 and at the top.</param>
    /// <param name="denominator">Likewise. It has no zero between them.</param>
    public SimpleFraction(
        SeriesVariable variable, (double AtOne, double AtTop) numerator, (Complex AtOne, Complex AtTop) denominator)
    {
        Complex atOne = numerator.AtOne / denominator.AtOne;
        Complex atTop = numerator.AtTop / denominator.AtTop;
        var root = Complex.Sqrt(variable.Low / variable.High * denominator.AtTop / denominator.AtOne);
        Complex firstShare = 2 * root / ((1 + root) * (1 + root));
        Constant = atTop + ((atOne - atTop) / (1 + root));
        First = (atOne - atTop) * firstShare;
        Ratio = (root - 1) / (root + 1);
        Gap = Math.Max(1 - Ratio.Magnitude - (RatioRoundings * Rounding.Unit), Rounding.Unit * Rounding.Unit);
        Size = Constant.Magnitude + (First.Magnitude / Gap);

        double fromValues = ValueRoundings * (atOne.Magnitude + atTop.Magnitude) * (1 + (firstShare.Magnitude / Gap));
        Error = Rounding.Unit * (fromValues + (RatioRoundings * First.Magnitude / Gap / Gap));
    }

    private SimpleFraction(double constant) => (Constant, Gap, Size) = (constant, 1, constant);

    public static SimpleFraction One => new(1);

    public Complex Constant { get; }

    public Complex First { get; }

    public Complex Ratio { get; }

    /// <summary>At most 1 − |Ratio|.</summary>
    public double Gap { get; }

    /// <summary>The sum of the coefficients' magnitudes.</summary>
    public double Size { get; }

    /// <summary>Bounds the sum of their rounding errors.</summary>
    public double Error { get; }

    /// <summary>1/(constant + slope·μ).</summary>
    public static SimpleFraction Inverse(SeriesVariable variable, Complex constant, Complex slope) =>
        new(variable, (1, 1), (constant + slope, constant + (slope * variable.Top)));
}
