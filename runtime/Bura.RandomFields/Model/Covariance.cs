using Bura.Approximations;

namespace Bura.RandomFields.Model;

/// <summary>
/// The covariance at the nodes for σ = 1. With K = I + Diffusivity · A, where Diffusivity is 1/κ² in the units of A,
/// it is K^−Power (Constant + Σ Weights[j] (K + Shifts[j])⁻¹) C⁻¹, which is within a factor 1 ± Error of Matérn's
/// g K^−α C⁻¹ on every eigenvector.
/// </summary>
internal sealed record Covariance(
    double Diffusivity, int Power, double Constant, double[] Weights, double[] Shifts, double Error)
{
    // Zolotarev's nodes are computed for spectra between these widths.
    private const double LargestDelta = 0.1, SmallestDelta = 1e-16;

    // The rest of the tolerance is left for rounding.
    private const double ShareOfTolerance = 0.95;

    // The nearest whole exponent serves if its error is within this share of the tolerance.
    private const double WholeShare = 0.01;

    // Rounding an exponent by so little changes no variance by more than the tightest tolerance.
    private const double AsGoodAsWhole = 1e-10;

    // The widest spectrum at the tightest tolerance needs 39.
    private const int HighestDegree = 48;

    public int Degree => Shifts.Length;

    /// <summary>Whether some weights are negative, as <see cref="SimplePoles"/> leaves them.</summary>
    public bool IsSigned => Array.Exists(Weights, weight => weight < 0);

    /// <summary>The approximation of least degree within a tolerance.</summary>
    public static Covariance Within(Laplacian laplacian, double smoothness, double range, double tolerance)
    {
        if (!IsInRange(laplacian, smoothness, range))
        {
            throw InvalidInputException.Because(
                InputFault.BeyondDoubles,
                $"The range, {range:G3}, is out of all proportion to the mesh. Give it in the coordinates' units.");
        }

        Covariance best = OfDegree(laplacian, smoothness, range, 0);
        double goal = WholeShare * tolerance;
        for (int degree = 1; best.Error > goal && degree <= HighestDegree; degree++)
        {
            best = OfDegree(laplacian, smoothness, range, degree);
            goal = ShareOfTolerance * tolerance;
        }

        return best;
    }

    /// <summary>At a fixed degree the result is smooth in the parameters, as a search needs.</summary>
    public static Covariance OfDegree(Laplacian laplacian, double smoothness, double range, int degree) =>
        Interpolate(
            laplacian, smoothness, range, degree, (diffusivity, k) => new ZolotarevNodes(DeltaOf(diffusivity)).For(k));

    /// <summary>
    /// For the likelihood of dense data on an even mesh. That sums over the eigenvectors, nearly all of which are near
    /// the top of the spectrum, so nodes that crowd there save a degree. The error at the bottom is large.
    /// </summary>
    public static Covariance Tapered(Laplacian laplacian, double smoothness, double range, int degree) =>
        Interpolate(laplacian, smoothness, range, degree, TaperedNodes);

    /// <summary>Whether doubles can hold both ends of the spectrum of K.</summary>
    public static bool IsInRange(Laplacian laplacian, double smoothness, double range) =>
        DiffusivityOf(laplacian, smoothness, range) is > SmallestDelta * SmallestDelta and < 1 / SmallestDelta;

    /// <summary>
    /// A fit to the nodes of least Kullback-Leibler divergence on a plane grid. Their logarithms fall from the top as
    /// squares do, to a depth that is a smooth minimum of what the degree affords and what the spectrum needs.
    /// </summary>
    private static double[] TaperedNodes(double diffusivity, int degree)
    {
        int count = (2 * degree) + 1;
        double afforded = 2 * count, needed = 1.5 + Math.Log(1 + diffusivity);
        double depth = 1 / Math.Cbrt(Math.Pow(afforded, -3) + Math.Pow(needed, -3));
        var shares = Enumerable.Range(0, count).Select(i => 1 - ((double)i / count));
        return [.. shares.Select(share => 1 + (diffusivity * Math.Exp(-depth * share * share)))];
    }

    private static Covariance Interpolate(
        Laplacian laplacian, double smoothness, double range, int degree, Func<double, int, double[]> nodes)
    {
        double half = laplacian.Mesh.Dimension / 2.0, alpha = smoothness + half;
        double diffusivity = DiffusivityOf(laplacian, smoothness, range), delta = DeltaOf(diffusivity);

        // g = Γ(α) (4π/κ²)^(d/2) / Γ(ν).
        double volume = Math.Pow(4 * Math.PI * diffusivity / laplacian.LargestEigenvalue, half) / laplacian.MeanMass;
        double scale = volume * Math.Exp(LogGamma(alpha) - LogGamma(smoothness));

        // Very near a whole exponent, a high degree is lost in rounding, and a lower one is as good.
        int power = (int)alpha, whole = (int)Math.Round(alpha);
        for (; degree > 0 && Math.Abs(alpha - whole) > AsGoodAsWhole; degree--)
        {
            if (ThieleFraction.Interpolate(alpha - power, delta, nodes(diffusivity, degree)) is { } found)
            {
                double[] weights = Array.ConvertAll(found.Weights.ToArray(), weight => scale * weight);
                return new(diffusivity, power, scale * found.Constant, weights, found.Shifts.ToArray(), found.Error);
            }
        }

        return new(diffusivity, whole, scale, [], [], Math.Pow(1 + diffusivity, Math.Abs(alpha - whole)) - 1);
    }

    // κ² = 8ν/range².
    private static double DiffusivityOf(Laplacian laplacian, double smoothness, double range) =>
        laplacian.LargestEigenvalue * range * range / (8 * smoothness);

    private static double DeltaOf(double diffusivity) => Math.Clamp(1 / (1 + diffusivity), SmallestDelta, LargestDelta);

    /// <summary>Stirling's series, whose next term is below 1e-15 once Γ(x + 1) = x Γ(x) has raised x to 24.</summary>
    private static double LogGamma(double x)
    {
        const int Steps = 24;
        double product = 1;
        for (int step = 0; step < Steps; step++)
        {
            product *= x++;
        }

        double y = 1 / (x * x);
        double series = ((1.0 / 12) - (y * ((1.0 / 360) - (y * ((1.0 / 1260) - (y / 1680)))))) / x;
        return ((x - 0.5) * Math.Log(x)) - x + (0.5 * Math.Log(2 * Math.PI)) + series - Math.Log(product);
    }
}
