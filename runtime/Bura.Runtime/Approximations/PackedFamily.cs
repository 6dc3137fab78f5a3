namespace Bura.Approximations;

/// <summary>
/// The relative approximations for one δ and degree, as Chebyshev series in 2α − 1 for the logarithms of their scaled
/// coefficients. The series stay packed, and are decoded as they are summed, so that an unused family costs nothing.
/// </summary>
internal readonly struct PackedFamily(int decades, int degree, ReadOnlyMemory<byte> body)
{
    // The terms of a series are stored as whole numbers of 1e-17, which is finer than a double's rounding.
    private const long UnitsInOne = 100_000_000_000_000_000;

    // At seven bits a byte, this holds any long.
    private const int LongestTerm = 10;

    // The weights are proportional to α. For any α below this, t^α is 1 in doubles, and they must not underflow.
    private const double SmallestAlpha = 1e-30;

    /// <summary>δ is 10 to the minus this.</summary>
    public int Decades => decades;

    public static void Require(bool isIntact) => InvalidInputException.Require(
        isIntact,
        InputFault.BadSetting,
        "The packed families are damaged, or come from another release. "
        + "Use Bura.AnyAlpha.Families, and rebuild with matching packages.");

    /// <summary>The best error at this degree, which the interpolated approximation has up to rounding.</summary>
    public double BestError(double alpha)
    {
        ReadOnlySpan<byte> bytes = body.Span;
        return alpha * (1 - alpha) * Next(ref bytes, alpha);
    }

    public RationalApproximation At(double alpha, double delta)
    {
        ReadOnlySpan<byte> bytes = body.Span;
        Next(ref bytes, alpha);
        double rest = 1 - alpha;
        double constant = rest * Math.Pow(delta, alpha) * Next(ref bytes, alpha);
        Span<double> shifts = stackalloc double[degree];
        Span<double> weights = stackalloc double[degree];
        for (int j = 0; j < degree; j++)
        {
            shifts[j] = Next(ref bytes, alpha) * (j == 0 ? rest : 1);
            double weightScale = j == 0 ? 1 : rest * shifts[j] * Math.Pow(shifts[j], -alpha);
            weights[j] = Next(ref bytes, alpha) * Math.Max(alpha, SmallestAlpha) * weightScale;
        }

        Require(bytes.IsEmpty);
        double error = new RelativeErrorBound(alpha, constant, shifts, weights).Over(delta);
        var view = new ApproximationView(alpha, 0, delta, ErrorMeasure.Relative, error, constant, shifts, weights);
        return new RationalApproximation(view);
    }

    /// <summary>
    /// Reads one series, highest term first, sums it by Clenshaw's recurrence, and returns the exponential.
    /// </summary>
    private static double Next(ref ReadOnlySpan<byte> bytes, double alpha)
    {
        Require(!bytes.IsEmpty && bytes[0] > 0);
        int count = bytes[0];
        bytes = bytes[1..];
        double x = (2 * alpha) - 1;
        var (current, previous) = (0.0, 0.0);
        for (int n = count - 1; n > 0; n--)
        {
            double term = (double)ReadTerm(ref bytes) / UnitsInOne;
            (current, previous) = (term + (2 * x * current) - previous, current);
        }

        // The whole part of the logarithm stays apart, or its size would cost the result several bits.
        var (whole, fraction) = Math.DivRem(ReadTerm(ref bytes), UnitsInOne);
        return Math.Exp(whole) * Math.Exp(((double)fraction / UnitsInOne) - previous + (x * current));
    }

    /// <summary>Reads a signed integer: seven bits a byte, lowest first, with the sign in the lowest bit.</summary>
    private static long ReadTerm(ref ReadOnlySpan<byte> bytes)
    {
        ulong zigzag = 0;
        int length = 0;
        do
        {
            Require(length < bytes.Length && length < LongestTerm);
            zigzag |= (ulong)(bytes[length] & 0x7F) << (7 * length);
        }
        while (bytes[length++] >= 0x80);

        bytes = bytes[length..];
        return (long)(zigzag >> 1) ^ -(long)(zigzag & 1);
    }
}
