namespace Bura.Precompute;

/// <summary>Operations on coefficient arrays in ascending powers.</summary>
internal static class Polynomial
{
    // A Newton step doubles the correct bits, so one this far beyond half the precision is the last that is needed.
    private const int SpareBits = 8;

    /// <summary>1, t, …, t to the <paramref name="degree"/>.</summary>
    public static BigFloat[] Powers(BigFloat t, int degree)
    {
        var powers = new BigFloat[degree + 1];
        powers[0] = 1;
        for (int i = 1; i <= degree; i++)
        {
            powers[i] = powers[i - 1] * t;
        }

        return powers;
    }

    public static Jet Evaluate(BigFloat[] coefficients, BigFloat[] powers)
    {
        // Running sums of running sums weigh term i by i and by i(i + 1)/2, with no further product.
        BigFloat value = 0;
        BigFloat slope = 0;
        BigFloat triangular = 0;
        for (int i = coefficients.Length - 1; i >= 1; i--)
        {
            value += coefficients[i] * powers[i];
            slope += value;
            triangular += slope;
        }

        return new Jet(value + coefficients[0], slope, triangular.TimesPowerOfTwo(1) - slope);
    }

    /// <summary>The roots of a polynomial whose roots are all negative, nearest zero first.</summary>
    public static BigFloat[] NegativeRoots(BigFloat[] coefficients, int bits, CancellationToken cancellation)
    {
        BigFloat[] remaining = [.. coefficients.Select(coefficient => coefficient.WithBits(bits))];
        var roots = new BigFloat[coefficients.Length - 1];
        BigFloat root = 0;
        for (int j = 0; j < roots.Length; j++)
        {
            // From the right of every root, Newton's method moves steadily to the nearest one. It stops when the next
            // step would be lost in rounding, or when rounding turns it back.
            BigFloat step;
            do
            {
                cancellation.ThrowIfCancellationRequested();
                BigFloat[] quotient = Deflate(remaining, root, out BigFloat value);
                Deflate(quotient, root, out BigFloat derivative);
                step = value / derivative;
                root -= step;
            }
            while (step.Sign > 0 && step.Order > root.Order - (bits / 2) - SpareBits);

            // Dividing out the smallest root first keeps the others accurate.
            roots[j] = root;
            remaining = Deflate(remaining, root, out _);
        }

        return roots;
    }

    private static BigFloat[] Deflate(BigFloat[] coefficients, BigFloat root, out BigFloat remainder)
    {
        var quotient = new BigFloat[coefficients.Length - 1];
        remainder = coefficients[quotient.Length];
        for (int i = quotient.Length - 1; i >= 0; i--)
        {
            quotient[i] = remainder;
            remainder = coefficients[i] + (remainder * root);
        }

        return quotient;
    }
}
