using PeterO.Numbers;

namespace Bura.Precompute;

/// <summary>
/// A binary floating-point number whose operations truncate to the precision of the more precise operand.
/// It is <see cref="EFloat"/> without contexts, flags and exact rounding, which cost more than the arithmetic does.
/// </summary>
internal readonly struct BigFloat
{
    // A double's significand, and the precision given to doubles and small integers: theirs with some to spare.
    private const int SignificandBits = 53;
    private const int DoubleBits = 62;

    // A little inside a double's range of exponents, so that a converted value is never subnormal or infinite.
    private const int LargestOrder = 1000;

    private readonly EInteger magnitude;
    private readonly int length;
    private readonly int exponent;

    private BigFloat(int sign, EInteger magnitude, int exponent, int bits)
    {
        int fullLength = (int)magnitude.GetUnsignedBitLengthAsInt64();
        int excess = Math.Max(0, fullLength - bits);
        this.magnitude = excess > 0 ? magnitude.ShiftRight(excess) : magnitude;
        this.exponent = exponent + excess;
        length = fullLength - excess;
        Sign = fullLength == 0 ? 0 : sign;
        Bits = bits;
    }

    public int Sign { get; }

    public int Bits { get; }

    /// <summary>The least n with |value| &lt; 2ⁿ, for a value that is not zero.</summary>
    public int Order => exponent + length;

    public static implicit operator BigFloat(int value) => From(EInteger.FromInt32(value), DoubleBits);

    public static BigFloat operator -(BigFloat a) => new(-a.Sign, a.magnitude, a.exponent, a.Bits);

    public static BigFloat operator +(BigFloat a, BigFloat b) => Add(a, b, b.Sign);

    public static BigFloat operator -(BigFloat a, BigFloat b) => Add(a, b, -b.Sign);

    public static BigFloat operator *(BigFloat a, BigFloat b) =>
        new(a.Sign * b.Sign, a.magnitude * b.magnitude, a.exponent + b.exponent, Math.Max(a.Bits, b.Bits));

    public static BigFloat operator /(BigFloat a, BigFloat b)
    {
        int bits = Math.Max(a.Bits, b.Bits);
        int shift = bits + b.length - a.length;
        return new(a.Sign * b.Sign, a.magnitude.ShiftLeft(shift) / b.magnitude, a.exponent - shift - b.exponent, bits);
    }

    public static BigFloat From(EInteger value, int bits) => new(value.Sign, value.Abs(), 0, bits);

    public static BigFloat From(ExactNumber value, int bits) => value.Denominator.Equals(EInteger.One)
        ? From(value.Numerator, bits)
        : From(value.Numerator, bits) / From(value.Denominator, bits);

    public static BigFloat From(double value)
    {
        EFloat exact = EFloat.FromDouble(value);
        return new(exact.Sign, exact.UnsignedMantissa, exact.Exponent.ToInt32Checked(), DoubleBits);
    }

    /// <summary>eˣ for any finite x. Near zero, its distance from 1 has a double's relative accuracy.</summary>
    public static BigFloat Exp(double x, int bits)
    {
        int twos = (int)Math.Round(x / PortableMath.Ln2);
        return (From(PortableMath.ExpMinusOne(x - (twos * PortableMath.Ln2))).WithBits(bits) + 1).TimesPowerOfTwo(twos);
    }

    public BigFloat WithBits(int bits) => new(Sign, magnitude, exponent, bits);

    public BigFloat Abs() => new(1, magnitude, exponent, Bits);

    public BigFloat TimesPowerOfTwo(int power) => new(Sign, magnitude, exponent + power, Bits);

    /// <summary>The value to a positive whole power. It loses about as many bits as the power has.</summary>
    public BigFloat Pow(EInteger power)
    {
        BigFloat result = this;
        for (int bit = (int)power.GetUnsignedBitLengthAsInt64() - 2; bit >= 0; bit--)
        {
            result *= result;
            result = power.GetUnsignedBit(bit) ? result * this : result;
        }

        return result;
    }

    /// <summary>The value as a double, with magnitudes beyond 2^±1000 brought back to those.</summary>
    public double ToDouble()
    {
        int order = Math.Max(-LargestOrder, Math.Min(LargestOrder, Order));
        return Sign == 0 ? 0 : Sign * Fraction() * PortableMath.PowerOfTwo(order);
    }

    /// <summary>ln |value|, at any magnitude.</summary>
    public double Log() =>
        Sign == 0 ? double.NegativeInfinity : PortableMath.Log(Fraction()) + (Order * PortableMath.Ln2);

    /// <summary>The quotient to a double's accuracy, without the cost of a full division.</summary>
    public double RatioTo(BigFloat other) => (WithBits(DoubleBits) / other.WithBits(DoubleBits)).ToDouble();

    public EDecimal ToDecimal(int digits)
    {
        if (Sign == 0)
        {
            return EDecimal.Zero;
        }

        // The scaling truncates, so it keeps digits beyond those wanted. Four bits hold a digit, and the power of
        // ten loses fewer bits than an int has.
        const int GuardDigits = 15, BitsInDigit = 4, BitsLostInPower = 32;
        int tens = digits + GuardDigits - (int)(Order * PortableMath.Ln2 / PortableMath.Ln10);
        BigFloat ten = From(EInteger.Ten, (BitsInDigit * (digits + GuardDigits)) + BitsLostInPower);
        BigFloat scaled = tens switch
        {
            > 0 => this * ten.Pow(tens),
            < 0 => this / ten.Pow(-tens),
            _ => this,
        };
        EInteger whole = scaled.magnitude.ShiftLeft(scaled.exponent);
        return Decimals.Round(EDecimal.Create(Sign < 0 ? -whole : whole, -tens), digits);
    }

    private static BigFloat Add(BigFloat a, BigFloat b, int signOfB)
    {
        int bits = Math.Max(a.Bits, b.Bits);
        if (a.Sign == 0 || signOfB == 0)
        {
            return a.Sign == 0 ? new(signOfB, b.magnitude, b.exponent, bits) : a.WithBits(bits);
        }

        // Bits below the result's last are dropped before the sum, so a huge gap in size costs nothing.
        int last = Math.Max(Math.Min(a.exponent, b.exponent), Math.Max(a.Order, b.Order) - bits);
        EInteger left = a.AlignedTo(last);
        EInteger right = b.AlignedTo(last);
        if (a.Sign == signOfB)
        {
            return new(a.Sign, left + right, last, bits);
        }

        return left.CompareTo(right) >= 0
            ? new(a.Sign, left - right, last, bits)
            : new(signOfB, right - left, last, bits);
    }

    private EInteger AlignedTo(int last) => Order <= last ? EInteger.Zero : magnitude.ShiftLeft(exponent - last);

    private double Fraction() =>
        magnitude.ShiftLeft(SignificandBits - length).ToInt64Checked() * PortableMath.PowerOfTwo(-SignificandBits);
}
