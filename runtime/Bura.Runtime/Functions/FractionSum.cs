using System.Numerics;
using Bura.Vectorization;

namespace Bura.Functions;

/// <summary>
/// (E2) Adds up the Chebyshev coefficients of Re Σ weight·f·g, for simple fractions f and g, and bounds all that they
/// miss. A product is not split into partial fractions, which would cancel where its two poles are close.
/// </summary>
internal sealed class FractionSum
{
    // A series that needs more than this is cut off, and its bound says so.
    private const int MostTerms = 2048;

    // A fraction's coefficients are followed until the rest is this small. The sums here have a size near 1.
    private const double Negligible = 1e-18;

    private readonly List<double> coefficients = [0];
    private double error;

    /// <param name="weight">The factor before the product.</param>
    /// <param name="f">One fraction.</param>
    /// <param name="g">The other.</param>
    /// <param name="roundings">The relative error of the term as given and of adding it, in roundings.</param>
    public void Add(Complex weight, SimpleFraction f, SimpleFraction g, double roundings)
    {
        double ownError = (f.Error * g.Size) + ((f.Size + f.Error) * g.Error);
        error += weight.Magnitude * (ownError + (roundings * Rounding.Unit * f.Size * g.Size));

        // The coefficient of T_k has a part that falls by each ratio, and the first feeds the second.
        Complex feed = weight * f.First * g.First / 2;
        Complex overlap = feed / (1 - (f.Ratio * g.Ratio));
        Complex byF = (weight * g.Constant * f.First) + (overlap * f.Ratio);
        Complex byG = (weight * f.Constant * g.First) + (overlap * g.Ratio);
        coefficients[0] += ((weight * f.Constant * g.Constant) + overlap).Real;
        for (int k = 1; ; k++)
        {
            double rest = (AtLeast(byF) / f.Gap) + ((AtLeast(byG) + (AtLeast(feed) / f.Gap)) / g.Gap);
            if (!(rest > Negligible) || k == MostTerms)
            {
                error += rest;
                return;
            }

            if (k == coefficients.Count)
            {
                coefficients.Add(0);
            }

            coefficients[k] += byF.Real + byG.Real;
            byG = (byG * g.Ratio) + feed;
            byF *= f.Ratio;
            feed *= f.Ratio;
        }
    }

    /// <param name="furtherError">Bounds the distance of the sum of fractions from the function that is meant.</param>
    public ChebyshevSeries ToSeries(double furtherError) => new([.. coefficients], error + furtherError);

    private static double AtLeast(Complex z) => Math.Abs(z.Real) + Math.Abs(z.Imaginary);
}
