using PeterO.Numbers;

namespace Bura.Precompute;

/// <summary>The certificate's numbers: correctly rounded <see cref="EFloat"/> arithmetic, apart from the iteration's own.</summary>
internal readonly record struct Wide(EFloat Value, EContext Context)
{
    private const int LargestSingleRoot = 1_000_000;

    public int Sign => Value.Sign;

    public static Wide operator +(Wide a, Wide b) => a.With(a.Value.Add(b.Value, a.Context));

    public static Wide operator +(int a, Wide b) => b.With(a) + b;

    public static Wide operator -(Wide a) => a.With(a.Value.Negate());

    public static Wide operator -(Wide a, Wide b) => a + -b;

    public static Wide operator *(Wide a, Wide b) => a.With(a.Value.Multiply(b.Value, a.Context));

    public static Wide operator /(Wide a, Wide b) => a.With(a.Value.Divide(b.Value, a.Context));

    public static EContext ContextFor(int digits) => EContext.ForPrecisionAndRounding((digits * 10 / 3) + 64, ERounding.HalfEven);

    public static Wide From(EDecimal value, EContext context)
    {
        int tens = value.Exponent.ToInt32Checked();
        var whole = new Wide(EFloat.FromEInteger(value.Mantissa), context);
        Wide scale = whole.With(10).Pow(Math.Abs(tens));
        return tens < 0 ? whole / scale : whole * scale;
    }

    public static Wide From(ExactNumber value, EContext context) =>
        new(EFloat.FromEInteger(value.Numerator).Divide(EFloat.FromEInteger(value.Denominator), context), context);

    public Wide With(EFloat value) => new(value, Context);

    public Wide Abs() => With(Value.Abs());

    /// <summary>Whether the magnitude is within the limit. False for NaN, so that no test passes by accident.</summary>
    public bool IsWithin(Wide limit) => Value.IsFinite && limit.Value.IsFinite && Value.Abs().CompareToValue(limit.Value) <= 0;

    /// <summary>A number from 0 to 1, to the power p/m. The library's own Pow is slow, and loses bits at high precision.</summary>
    public Wide Pow(EInteger p, EInteger m)
    {
        if (Sign == 0)
        {
            return this;
        }

        if (m.CompareTo(LargestSingleRoot) <= 0)
        {
            return Pow(p.ToInt32Checked()).Root(m.ToInt32Checked());
        }

        // A larger denominator comes from a decimal, so it splits into small factors.
        EInteger outer = m.Gcd(LargestSingleRoot);
        EInteger inner = m / outer;
        return (Pow((p / inner).ToInt32Checked()) * Pow(p % inner, inner)).Root(outer.ToInt32Checked());
    }

    private Wide Pow(int power)
    {
        if (power <= 1)
        {
            return power == 0 ? With(1) : this;
        }

        Wide half = Pow(power / 2);
        return power % 2 == 0 ? half * half : half * half * this;
    }

    private Wide Root(int order)
    {
        EFloat leading = Value.RoundToPrecision(EContext.ForPrecision(53));
        long twos = Math.DivRem(leading.Exponent.ToInt64Checked(), order, out long rest);
        double guess = Math.Pow(2, (rest + Math.Log(leading.Mantissa.ToInt64Checked(), 2)) / order);
        Wide root = With(EFloat.FromDouble(guess).ScaleByPowerOfTwo(EInteger.FromInt64(twos)));

        // Newton's method doubles the correct bits, less those of the order.
        for (int correct = 24; correct < Context.Precision.ToInt32Checked(); correct *= 2)
        {
            root += ((this / root.Pow(order - 1)) - root) / With(order);
        }

        return root;
    }
}
