namespace Bura.Precompute;

/// <summary>Operations on coefficient arrays in ascending powers.</summary>
internal static class Polynomial
{
    /// <summary>1, t, …, t to the <paramref name="degree"/>.</summary>
    public static Real[] Powers(Real t, int degree)
    {
        var powers = new Real[degree + 1];
        powers[0] = 1;
        for (int i = 1; i <= degree; i++)
        {
            powers[i] = powers[i - 1] * t;
        }

        return powers;
    }

    public static Jet Evaluate(Real[] coefficients, Real[] powers)
    {
        // Running sums of running sums weigh term i by i and by i(i + 1)/2, with no further product.
        Real value = 0;
        Real slope = 0;
        Real triangular = 0;
        for (int i = coefficients.Length - 1; i >= 1; i--)
        {
            value += coefficients[i] * powers[i];
            slope += value;
            triangular += slope;
        }

        return new Jet(value + coefficients[0], slope, triangular.TimesPowerOfTwo(1) - slope);
    }

    /// <summary>The roots of a polynomial whose roots are all negative, nearest zero first.</summary>
    public static Real[] NegativeRoots(Real[] coefficients, int bits, CancellationToken cancellation)
    {
        Real[] remaining = [.. coefficients.Select(coefficient => coefficient.WithBits(bits))];
        var roots = new Real[coefficients.Length - 1];
        Real root = 0;
        for (int j = 0; j < roots.Length; j++)
        {
            // From the right of every root, Newton's method moves steadily to the nearest one. It stops when the next
            // step would be lost in rounding, or when rounding turns it back.
            Real step;
            do
            {
                cancellation.ThrowIfCancellationRequested();
                Real[] quotient = Deflate(remaining, root, out Real value);
                Deflate(quotient, root, out Real derivative);
                step = value / derivative;
                root -= step;
            }
            while (step.Sign > 0 && step.Order > root.Order - (bits / 2) - 8);

            // Dividing out the smallest root first keeps the others accurate.
            roots[j] = root;
            remaining = Deflate(remaining, root, out _);
        }

        return roots;
    }

    private static Real[] Deflate(Real[] coefficients, Real root, out Real remainder)
    {
        var quotient = new Real[coefficients.Length - 1];
        remainder = coefficients[quotient.Length];
        for (int i = quotient.Length - 1; i >= 0; i--)
        {
            quotient[i] = remainder;
            remainder = coefficients[i] + (remainder * root);
        }

        return quotient;
    }
}
