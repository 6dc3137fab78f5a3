using System.Runtime.CompilerServices;

namespace Bura.Approximations;

/// <summary>
/// g(ξ) = a₀ + (ξ − z₀)/(a₁ + (ξ − z₁)/(a₂ + …)), which equals ξ^α at an odd number of ascending nodes z. Every a is
/// positive, so the fraction is stable in doubles, and 1/g is a sum of terms with positive shifts and weights.
/// </summary>
internal readonly struct ThieleFraction
{
    // The shifts of any approximation that doubles can tell from its function lie well between these.
    private const double LeastShift = 1e-30, LargestShift = 1e60;

    private readonly double[] nodes;
    private readonly double[] terms;

    private ThieleFraction(double alpha, double[] nodes)
    {
        this.nodes = nodes;
        terms = new double[nodes.Length];
        for (int j = 0; j < nodes.Length; j++)
        {
            double difference = Math.Pow(nodes[j], alpha);
            for (int i = 0; i < j; i++)
            {
                difference = (nodes[j] - nodes[i]) / (difference - terms[i]);
            }

            terms[j] = difference;
        }
    }

    /// <summary>
    /// The relative approximation of t^α on [δ, 1] that is exact where 1/t is a node, with its measured error. Null if
    /// rounding has spoilt it, as it does once that error nears 1e-15.
    /// </summary>
    public static RationalApproximation? Interpolate(double alpha, double delta, double[] nodes)
    {
        var fraction = new ThieleFraction(alpha, nodes);
        double atInfinity = 0;
        for (int i = 0; i < nodes.Length; i++)
        {
            if (fraction.terms[i] is not (> 0 and <= double.MaxValue))
            {
                return null;
            }

            atInfinity += i % 2 == 0 ? fraction.terms[i] : 0;
        }

        double[] shifts = new double[nodes.Length / 2], weights = new double[nodes.Length / 2];
        for (int j = 0; j < shifts.Length; j++)
        {
            double previous = j == 0 ? LeastShift : shifts[j - 1];
            shifts[j] = fraction.Shift(j);
            weights[j] = 1 / fraction.Slope(-shifts[j]);
            if (!(shifts[j] > previous && weights[j] is > 0 and <= double.MaxValue))
            {
                return null;
            }
        }

        double constant = 1 / atInfinity;
        double error = new RelativeErrorBound(alpha, constant, shifts, weights).Over(delta);
        return error < 1 ? new(new(alpha, 0, delta, ErrorMeasure.Relative, error, constant, shifts, weights)) : null;
    }

    /// <summary>
    /// Minus one zero of g, by bisection on the bits. The fraction's tails are a Sturm sequence: at −s, as many of them
    /// are negative as there are shifts below s.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Shift(int index)
    {
        long low = BitConverter.DoubleToInt64Bits(LeastShift), high = BitConverter.DoubleToInt64Bits(LargestShift);
        while (high - low > 1)
        {
            long middle = low + ((high - low) / 2);
            double shift = BitConverter.Int64BitsToDouble(middle);
            double tail = terms[^1];
            int negatives = 0;
            for (int i = terms.Length - 2; i >= 0; i--)
            {
                tail = terms[i] - ((shift + nodes[i]) / tail);
                negatives += tail < 0 ? 1 : 0;
            }

            (low, high) = negatives > index ? (low, middle) : (middle, high);
        }

        return BitConverter.Int64BitsToDouble(low);
    }

    private double Slope(double xi)
    {
        double tail = terms[^1];
        double slope = 0;
        for (int i = terms.Length - 2; i >= 0; i--)
        {
            double quotient = (xi - nodes[i]) / tail;
            slope = (1 - (quotient * slope)) / tail;
            tail = terms[i] + quotient;
        }

        return slope;
    }
}
