using System.Runtime.CompilerServices;
using Bura.Vectorization;

namespace Bura.Approximations;

/// <summary>
/// Bounds |r/t^α − 1| for a near-best approximation by finding every peak, so that the bound holds for the doubles at
/// hand and trusts neither the interpolation nor the platform's exponential. It works along v = −ln t.
/// </summary>
internal readonly ref struct RelativeErrorBound(
    double alpha, double constant, ReadOnlySpan<double> shifts, ReadOnlySpan<double> weights)
{
    // The lobes crowd towards the ends no more than a cosine grid does, so each gets nearly four samples or more.
    private const int SamplesPerLobe = 6;

    // From a sample this near a peak, Newton's method needs three or four steps.
    private const int MaxNewtonSteps = 8;

    // A climb ends when a step would gain less than this share of the height, plus a gain that no double near 1 shows.
    private const double ClimbTolerance = 1e-9, InvisibleGain = 1e-18;

    // One evaluation errs by at most seven roundings. Five more cover the 8% by which the grid can miss a peak that is
    // too low to climb, because its slope is rounding noise.
    private const double EvaluationError = 12 * Rounding.Unit;
    private const double LowestClimbable = 4e-15;

    private readonly ReadOnlySpan<double> shifts = shifts;
    private readonly ReadOnlySpan<double> weights = weights;

    public double Over(double delta)
    {
        int last = SamplesPerLobe * ((2 * shifts.Length) + 1);
        double width = -Math.Log(delta);
        var before = (V: 0.0, Height: double.PositiveInfinity);
        var at = (V: 0.0, Height: Math.Abs(Error(1)));
        double highest = at.Height;
        for (int i = 1; i <= last; i++)
        {
            double v = width * (1 - Math.Cos(Math.PI * i / last)) / 2;
            double height = Math.Abs(Error(i == last ? 1 / delta : Math.Exp(v)));
            if (at.Height > LowestClimbable && at.Height >= before.Height && at.Height >= height)
            {
                highest = Math.Max(highest, Climb(at.V, before.V, v));
            }

            highest = Math.Max(highest, height);
            (before, at) = (at, (v, height));
        }

        return (highest * (1 + ClimbTolerance)) + (EvaluationError * (1 + highest));
    }

    /// <summary>
    /// Newton's method towards the peak between two values of v. Returns its height, with twice the gain still
    /// expected.
    /// </summary>
    private double Climb(double v, double low, double high)
    {
        for (int step = 1; ; step++)
        {
            double xi = Math.Exp(v);
            double height = Math.Abs(Error(xi));
            var (slope, curvature) = Derivatives(xi);
            double next = Math.Clamp(v - (slope / curvature), low, high);
            double gain = Math.Abs(slope * (next - v));
            if (!(gain > (ClimbTolerance * height) + InvisibleGain) || step == MaxNewtonSteps)
            {
                return height + (double.IsNaN(gain) ? 0 : gain);
            }

            v = next;
        }
    }

    // A program calls this a few hundred times and then never again, too few for the JIT to optimise it unasked.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Error(double xi)
    {
        // Kahan's summation keeps the rounding independent of the degree.
        double sum = constant;
        double lost = 0;
        for (int j = 0; j < shifts.Length; j++)
        {
            double term = (weights[j] / (xi + shifts[j])) - lost;
            double next = sum + term;
            lost = next - sum - term;
            sum = next;
        }

        return (sum * Math.Pow(xi, alpha)) - 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Slope, double Curvature) Derivatives(double xi)
    {
        double slope = constant * alpha;
        double curvature = slope * alpha;
        for (int j = 0; j < shifts.Length; j++)
        {
            double inverse = 1 / (xi + shifts[j]);
            double share = xi * inverse;
            double term = weights[j] * inverse;
            slope += term * (alpha - share);
            curvature += term * (((alpha - share) * (alpha - share)) - (share * shifts[j] * inverse));
        }

        double power = Math.Pow(xi, alpha);
        return (slope * power, curvature * power);
    }
}
