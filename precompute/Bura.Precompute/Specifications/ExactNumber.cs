using System.Globalization;
using System.Text.RegularExpressions;
using PeterO.Numbers;

namespace Bura.Precompute;

/// <summary>
/// A parameter as the user meant it: 0.37 is 37/100, not the nearest double. Equal values are equal, however they were
/// written.
/// </summary>
public sealed record ExactNumber : IFormattable
{
    // A quotient is rounded to decimal on its way to a double. With so many digits, the first rounding does no harm.
    private const int DigitsBeforeDouble = 60;

    // From 0.001 to 999999 a value is written without an exponent.
    private const int LeastPlainMagnitude = -3;
    private const int GreatestPlainMagnitude = 5;

    // The lengths are limited, so that no text can ask for a huge integer.
    private static readonly Regex DecimalSyntax =
        new(@"\A[+-]?([0-9]{1,400}(\.[0-9]{0,400})?|\.[0-9]{1,400})([eE][+-]?[0-9]{1,4})?\z");

    private static readonly Regex FractionSyntax = new(@"\A([+-]?[0-9]{1,6})/([0-9]{1,6})\z");

    private ExactNumber(EInteger numerator, EInteger denominator)
    {
        EInteger common = numerator.Gcd(denominator);
        Numerator = numerator / common;
        Denominator = denominator / common;
    }

    /// <summary>The number 0.</summary>
    public static ExactNumber Zero { get; } = FromInteger(0);

    /// <summary>Whether this is 0.</summary>
    public bool IsZero => Numerator.IsZero;

    internal EInteger Numerator { get; }

    internal EInteger Denominator { get; }

    /// <summary>A whole number.</summary>
    public static ExactNumber FromInteger(long value) => new(EInteger.FromInt64(value), EInteger.One);

    /// <summary>
    /// The shortest decimal that rounds to <paramref name="value"/>, which is what a C# literal said.
    /// </summary>
    /// <exception cref="PrecomputeException">The value is not finite.</exception>
    public static ExactNumber FromDouble(double value)
    {
        if (double.IsNaN(value) || double.IsInfinity(value))
        {
            throw new PrecomputeException(
                PrecomputeFault.BadNumber,
                "A parameter is NaN or infinite. Give a finite number.");
        }

        // The platform's own shortest form loses bits on .NET Framework, where the compiler may run.
        EDecimal exact = EDecimal.FromDouble(value);
        var candidates = Enumerable.Range(1, Decimals.DoubleDigits).Select(digits => Decimals.Round(exact, digits));
        return FromDecimal(candidates.First(candidate => candidate.ToDouble() == value));
    }

    /// <summary>Reads <c>0.25</c>, <c>1e-8</c> or <c>1/3</c>.</summary>
    /// <exception cref="PrecomputeException">The text is none of those.</exception>
    public static ExactNumber Parse(string text)
    {
        string trimmed = text.Trim();
        if (DecimalSyntax.IsMatch(trimmed))
        {
            return FromDecimal(EDecimal.FromString(trimmed));
        }

        Match fraction = FractionSyntax.Match(trimmed);
        if (fraction.Success && EInteger.FromString(fraction.Groups[2].Value) is { IsZero: false } denominator)
        {
            return new(EInteger.FromString(fraction.Groups[1].Value.TrimStart('+')), denominator);
        }

        throw PrecomputeException.Because(
            PrecomputeFault.BadNumber,
            $"{PrecomputeException.Quote(text)} is not a number.",
            "Write it like 0.25, 1e-8 or 1/3, with a decimal point, "
            + "and at most six digits on each side of a fraction.");
    }

    /// <summary>The correctly rounded double.</summary>
    public double ToDouble() => ToDecimal(DigitsBeforeDouble).ToDouble();

    /// <summary>The value, rounded to so many significant digits if it has more.</summary>
    public EDecimal ToDecimal(int digits) =>
        EDecimal.FromEInteger(Numerator).Divide(EDecimal.FromEInteger(Denominator), Decimals.ContextFor(digits));

    /// <summary>Compares two values exactly.</summary>
    public bool IsBelow(ExactNumber other) =>
        (Numerator * other.Denominator).CompareTo(other.Numerator * Denominator) < 0;

    /// <summary>
    /// The one spelling of the value, which <see cref="Parse"/> reads back: <c>0.25</c>, <c>1e-8</c>, <c>400</c> or
    /// <c>1/3</c>.
    /// </summary>
    public override string ToString()
    {
        EDecimal value = AsFiniteDecimal();
        if (!value.IsFinite)
        {
            return Numerator + "/" + Denominator;
        }

        int exponent = Decimals.Magnitude(value);
        if (exponent is >= LeastPlainMagnitude and <= GreatestPlainMagnitude)
        {
            return value.ToPlainString();
        }

        string mantissa = value.ScaleByPowerOfTen(-exponent).ToPlainString();
        return mantissa + "e" + exponent.ToString(CultureInfo.InvariantCulture);
    }

    /// <inheritdoc/>
    string IFormattable.ToString(string? format, IFormatProvider? formatProvider) => ToString();

    internal static ExactNumber FromDecimal(EDecimal value)
    {
        ERational ratio = ERational.FromEDecimal(value);
        return new(ratio.Numerator, ratio.Denominator);
    }

    /// <summary>The value without trailing zeros, or NaN if its decimal expansion does not end.</summary>
    internal EDecimal AsFiniteDecimal() =>
        EDecimal.FromEInteger(Numerator).Divide(EDecimal.FromEInteger(Denominator)).Reduce(null);

    internal ExactNumber Minus(ExactNumber other) =>
        new((Numerator * other.Denominator) - (other.Numerator * Denominator), Denominator * other.Denominator);
}
