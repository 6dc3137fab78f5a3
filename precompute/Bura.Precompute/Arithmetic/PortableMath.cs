namespace Bura.Precompute;

/// <summary>
/// Exponential and logarithm from the four operations that IEEE 754 fixes. The platform's own differ in the last bit
/// between machines, and data files must be the same bytes everywhere. Good to a few units in the last place.
/// </summary>
internal static class PortableMath
{
    public const double Ln2 = 0.6931471805599453;
    public const double Ln10 = 2.302585092994046;

    // ln 2 in two parts; the first has so few bits that its multiples are exact.
    private const double Ln2High = 0.693147180369123816490;
    private const double Ln2Low = 1.90821492927058770002e-10;

    // The layout of a double.
    private const int FractionBits = 52;
    private const int ExponentBias = 1023;
    private const int ExponentMask = 0x7FF;

    // e to plus or minus this is still a normal double.
    private const double LargestLog = 708;

    // Reduction leaves |x| ≤ ½ ln 2, where so many terms of Taylor's series reach a double's last bit.
    private const double ExpSeriesRadius = 0.35;
    private const int ExpSeriesTerms = 14;

    // Reduction leaves 1 + x within about √2 of 1, where the series of atanh reaches the last bit at this power.
    private const double RoughRootTwo = 1.4;
    private const double LogSeriesLow = -0.3;
    private const double LogSeriesHigh = 0.45;
    private const int LogSeriesPower = 23;

    /// <summary>2 to a power from −1022 to 1023.</summary>
    public static double PowerOfTwo(int exponent) =>
        BitConverter.Int64BitsToDouble((long)(exponent + ExponentBias) << FractionBits);

    /// <summary>The power of two of a normal double's leading bit.</summary>
    public static int Exponent(double x) =>
        (int)((BitConverter.DoubleToInt64Bits(x) >> FractionBits) & ExponentMask) - ExponentBias;

    public static double Exp(double x)
    {
        if (!(Math.Abs(x) < LargestLog))
        {
            return x < 0 ? 0 : x * double.PositiveInfinity;
        }

        int twos = (int)Math.Round(x / Ln2);
        return (1 + ExpMinusOne(x - (twos * Ln2High) - (twos * Ln2Low))) * PowerOfTwo(twos);
    }

    public static double ExpMinusOne(double x)
    {
        if (Math.Abs(x) > ExpSeriesRadius)
        {
            return Exp(x) - 1;
        }

        double sum = 1;
        for (int n = ExpSeriesTerms; n >= 2; n--)
        {
            sum = 1 + (sum * (x / n));
        }

        return sum * x;
    }

    /// <summary>The logarithm of zero or of a positive normal double.</summary>
    public static double Log(double x)
    {
        if (!(x > 0))
        {
            return x == 0 ? double.NegativeInfinity : double.NaN;
        }

        int twos = Exponent(x * RoughRootTwo);
        return (twos * Ln2High) + (LogOnePlus((x / PowerOfTwo(twos)) - 1) + (twos * Ln2Low));
    }

    public static double LogOnePlus(double x)
    {
        if (x is < LogSeriesLow or > LogSeriesHigh)
        {
            return Log(1 + x);
        }

        double s = x / (2 + x);
        double sum = 0;
        for (int n = LogSeriesPower; n >= 1; n -= 2)
        {
            sum = (1.0 / n) + (sum * s * s);
        }

        return 2 * s * sum;
    }
}
