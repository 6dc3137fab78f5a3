using PeterO.Numbers;

namespace Bura.Precompute;

/// <summary>
/// A binary floating-point number whose operations truncate to the precision of the more precise operand.
/// It is <see cref="EFloat"/> without contexts, flags and exact rounding, which cost more than the arithmetic does.
/// </summary>
internal readonly struct Real
{
    private const int DoubleBits = 62;

    private readonly EInteger magnitude;
    private readonly int length;
    private readonly int exponent;

    private Real(int sign, EInteger magnitude, int exponent, int bits)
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

    public static implicit operator Real(int value) => From(EInteger.FromInt32(value), DoubleBits);

    public static Real operator -(Real a) => new(-a.Sign, a.magnitude, a.exponent, a.Bits);

    public static Real operator +(Real a, Real b) => Add(a, b, b.Sign);

    public static Real operator -(Real a, Real b) => Add(a, b, -b.Sign);

    public static Real operator *(Real a, Real b) => new(a.Sign * b.Sign, a.magnitude * b.magnitude, a.exponent + b.exponent, Math.Max(a.Bits, b.Bits));

    public static Real operator /(Real a, Real b)
    {
        int bits = Math.Max(a.Bits, b.Bits);
        int shift = bits + b.length - a.length;
        return new(a.Sign * b.Sign, a.magnitude.ShiftLeft(shift) / b.magnitude, a.exponent - shift - b.exponent, bits);
    }

    public static Real From(EInteger value, int bits) => new(value.Sign, value.Abs(), 0, bits);

    public static Real From(ExactNumber value, int bits) =>
        value.Denominator.Equals(EInteger.One) ? From(value.Numerator, bits) : From(value.Numerator, bits) / From(value.Denominator, bits);

    public static Real From(double value)
    {
        EFloat exact = EFloat.FromDouble(value);
        return new(exact.Sign, exact.UnsignedMantissa, exact.Exponent.ToInt32Checked(), DoubleBits);
    }

    /// <summary>eˣ for any finite x. Near zero, its distance from 1 has a double's relative accuracy.</summary>
    public static Real Exp(double x, int bits)
    {
        int twos = (int)Math.Round(x / PortableMath.Ln2);
        return (From(PortableMath.ExpMinusOne(x - (twos * PortableMath.Ln2))).WithBits(bits) + 1).TimesPowerOfTwo(twos);
    }

    public Real WithBits(int bits) => new(Sign, magnitude, exponent, bits);

    public Real Abs() => new(1, magnitude, exponent, Bits);

    public Real TimesPowerOfTwo(int power) => new(Sign, magnitude, exponent + power, Bits);

    /// <summary>The value to a positive whole power. It loses about as many bits as the power has.</summary>
    public Real Pow(EInteger power)
    {
        Real result = this;
        for (int bit = (int)power.GetUnsignedBitLengthAsInt64() - 2; bit >= 0; bit--)
        {
            result *= result;
            result = power.GetUnsignedBit(bit) ? result * this : result;
        }

        return result;
    }

    /// <summary>The value as a double, with magnitudes beyond 2^±1000 brought back to those.</summary>
    public double ToDouble() => Sign == 0 ? 0 : Sign * Fraction() * PortableMath.PowerOfTwo(Math.Max(-1000, Math.Min(1000, Order)));

    /// <summary>ln |value|, at any magnitude.</summary>
    public double Log() => Sign == 0 ? double.NegativeInfinity : PortableMath.Log(Fraction()) + (Order * PortableMath.Ln2);

    /// <summary>The quotient to a double's accuracy, without the cost of a full division.</summary>
    public double RatioTo(Real other) => (WithBits(DoubleBits) / other.WithBits(DoubleBits)).ToDouble();

    public EDecimal ToDecimal(int digits)
    {
        if (Sign == 0)
        {
            return EDecimal.Zero;
        }

        const int GuardDigits = 15;
        int tens = digits + GuardDigits - (int)(Order * PortableMath.Ln2 / PortableMath.Ln10);
        Real ten = From(EInteger.Ten, (4 * (digits + GuardDigits)) + 32);
        Real scaled = tens == 0 ? this : tens > 0 ? this * ten.Pow(tens) : this / ten.Pow(-tens);
        EInteger whole = scaled.magnitude.ShiftLeft(scaled.exponent);
        return Decimals.Round(EDecimal.Create(Sign < 0 ? -whole : whole, -tens), digits);
    }

    private static Real Add(Real a, Real b, int signOfB)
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

        return left.CompareTo(right) >= 0 ? new(a.Sign, left - right, last, bits) : new(signOfB, right - left, last, bits);
    }

    private EInteger AlignedTo(int last) => Order <= last ? EInteger.Zero : magnitude.ShiftLeft(exponent - last);

    private double Fraction() => magnitude.ShiftLeft(53 - length).ToInt64Checked() * PortableMath.PowerOfTwo(-53);
}
