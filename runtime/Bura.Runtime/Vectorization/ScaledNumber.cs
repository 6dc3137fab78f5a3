namespace Bura.Vectorization;

/// <summary>Mantissa·2^Exponent, not negative: a factor that may lie far outside the range of doubles.</summary>
internal readonly record struct ScaledNumber(double Mantissa, int Exponent)
{
    /// <summary>The roundings in <see cref="Power"/>, with two for each of its calls to the platform's power.</summary>
    public const int PowerRoundings = 6;

    public static ScaledNumber One => new(1, 0);

    public double Logarithm => Math.Log(Mantissa) + (Exponent * Math.Log(2));

    public static ScaledNumber operator *(ScaledNumber x, ScaledNumber y) =>
        Of(x.Mantissa * y.Mantissa).TimesTwoTo(x.Exponent + y.Exponent);

    /// <summary>Two to a power, kept where both it and its inverse are normal doubles.</summary>
    public static double NormalPowerOfTwo(int exponent) => Math.ScaleB(1, Math.Clamp(exponent, -1000, 1000));

    public static ScaledNumber Of(double value)
    {
        int exponent = value == 0 ? 0 : Math.ILogB(value);
        return new ScaledNumber(Math.ScaleB(value, -exponent), exponent);
    }

    /// <summary>A positive value to a power of at most a few hundred in size.</summary>
    public static ScaledNumber Power(double value, double power)
    {
        var (mantissa, exponent) = Of(value);

        // The power of two may be in the thousands, so its own rounding would cost the result three digits.
        double twos = exponent * power;
        double whole = Math.Round(twos);
        double fraction = twos - whole + TwofoldSum.ProductRemainder(exponent, power);
        return Of(Math.Pow(mantissa, power) * Math.Pow(2, fraction)).TimesTwoTo((int)whole);
    }

    public ScaledNumber TimesTwoTo(int exponent) => new(Mantissa, Exponent + exponent);

    /// <summary>The value as a multiple of 2^<paramref name="unit"/>.</summary>
    public double InUnitsOfTwoTo(int unit) => Math.ScaleB(Mantissa, Exponent - unit);

    /// <summary>Multiplies a vector. Each entry is rounded once, and once more if it leaves the normal range.</summary>
    public void Multiply(ReadOnlySpan<double> x, Span<double> result)
    {
        double factor = InUnitsOfTwoTo(0);
        if (double.IsNormal(factor))
        {
            Vectors.Scale(factor, x, result);
            return;
        }

        for (int i = 0; i < result.Length; i++)
        {
            result[i] = Math.ScaleB(x[i] * Mantissa, Exponent);
        }
    }
}
