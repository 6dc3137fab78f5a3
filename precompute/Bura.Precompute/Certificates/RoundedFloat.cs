using PeterO.Numbers;

namespace Bura.Precompute;

/// <summary>
/// The certificate's numbers: correctly rounded <see cref="EFloat"/> arithmetic, apart from the iteration's own.
/// </summary>
internal readonly record struct RoundedFloat(EFloat Value, EContext Context)
{
    // Every fraction that ExactNumber reads has a denominator up to this. It is a power of ten, so it splits decimals.
    private const int LargestSingleRoot = 1_000_000;

    // Bits kept beyond the stored digits, so that the certificate's own rounding never shows.
    private const int GuardBits = 64;

    // A first guess at a root is made in doubles, and fewer than half of their bits are counted on.
    private const int SignificandBits = 53;
    private const int GuessedBits = 24;

    public int Sign => Value.Sign;

    public static RoundedFloat operator +(RoundedFloat a, RoundedFloat b) => a.With(a.Value.Add(b.Value, a.Context));

    public static RoundedFloat operator +(int a, RoundedFloat b) => b.With(a) + b;

    public static RoundedFloat operator -(RoundedFloat a) => a.With(a.Value.Negate());

    public static RoundedFloat operator -(RoundedFloat a, RoundedFloat b) => a + -b;

    public static RoundedFloat operator *(RoundedFloat a, RoundedFloat b) =>
        a.With(a.Value.Multiply(b.Value, a.Context));

    public static RoundedFloat operator /(RoundedFloat a, RoundedFloat b) => a.With(a.Value.Divide(b.Value, a.Context));

    /// <summary>The precision for numbers of so many decimal digits. Three digits fit in ten bits.</summary>
    public static EContext ContextFor(int digits) =>
        EContext.ForPrecisionAndRounding((digits * 10 / 3) + GuardBits, ERounding.HalfEven);

    public static RoundedFloat From(EDecimal value, EContext context)
    {
        int tens = value.Exponent.ToInt32Checked();
        var whole = new RoundedFloat(EFloat.FromEInteger(value.Mantissa), context);
        RoundedFloat scale = whole.With(10).Pow(Math.Abs(tens));
        return tens < 0 ? whole / scale : whole * scale;
    }

    public static RoundedFloat From(ExactNumber value, EContext context) =>
        new(EFloat.FromEInteger(value.Numerator).Divide(EFloat.FromEInteger(value.Denominator), context), context);

    public RoundedFloat With(EFloat value) => new(value, Context);

    public RoundedFloat Abs() => With(Value.Abs());

    /// <summary>Whether the magnitude is within the limit. False for NaN, so that no test passes by accident.</summary>
    public bool IsWithin(RoundedFloat limit) =>
        Value.IsFinite && limit.Value.IsFinite && Value.Abs().CompareToValue(limit.Value) <= 0;

    /// <summary>
    /// A number from 0 to 1, to the power p/m. The library's own Pow is slow, and loses bits at high precision.
    /// </summary>
    public RoundedFloat Pow(EInteger p, EInteger m)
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

    private RoundedFloat Pow(int power)
    {
        if (power <= 1)
        {
            return power == 0 ? With(1) : this;
        }

        RoundedFloat half = Pow(power / 2);
        return power % 2 == 0 ? half * half : half * half * this;
    }

    private RoundedFloat Root(int order)
    {
        EFloat leading = Value.RoundToPrecision(EContext.ForPrecision(SignificandBits));
        long twos = Math.DivRem(leading.Exponent.ToInt64Checked(), order, out long rest);
        double guess = Math.Pow(2, (rest + Math.Log(leading.Mantissa.ToInt64Checked(), 2)) / order);
        RoundedFloat root = With(EFloat.FromDouble(guess).ScaleByPowerOfTwo(EInteger.FromInt64(twos)));

        // Newton's method doubles the correct bits, less those of the order.
        for (int correct = GuessedBits; correct < Context.Precision.ToInt32Checked(); correct *= 2)
        {
            root += ((this / root.Pow(order - 1)) - root) / With(order);
        }

        return root;
    }
}
