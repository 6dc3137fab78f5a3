using System.Globalization;
using PeterO.Numbers;

namespace Bura.Precompute;

/// <summary>Rounds and prints decimal numbers, the same way in every culture.</summary>
public static class Decimals
{
    /// <summary>So many significant digits tell any two doubles apart.</summary>
    public const int DoubleDigits = 17;

    /// <summary>
    /// Prints so many significant digits in the form <c>-1.250e-07</c>, which C, Fortran, Python and JSON all read.
    /// </summary>
    public static string Format(EDecimal value, int digits)
    {
        EDecimal rounded = Round(value, digits);
        string mantissa = rounded.UnsignedMantissa.ToString().PadRight(digits, '0');
        string exponent = Magnitude(rounded).ToString("+00;-00", CultureInfo.InvariantCulture);
        string sign = rounded.Sign < 0 ? "-" : "";
        string point = digits > 1 ? "." : "";
        return sign + mantissa.Substring(0, 1) + point + mantissa.Substring(1) + "e" + exponent;
    }

    /// <summary>The power of ten of the leading digit, or 0 for zero.</summary>
    public static int Magnitude(EDecimal value) =>
        value.IsZero ? 0 : value.Exponent.ToInt32Checked() + value.Precision().ToInt32Checked() - 1;

    internal static EDecimal Round(EDecimal value, int digits) => value.RoundToPrecision(ContextFor(digits));

    internal static EContext ContextFor(int digits) => EContext.ForPrecisionAndRounding(digits, ERounding.HalfEven);
}
