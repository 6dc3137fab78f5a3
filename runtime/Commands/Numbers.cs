using System.Globalization;

namespace Bura.Commands;

/// <summary>Reads the values of options, the same way in every culture.</summary>
public static class Numbers
{
    // Each prefix of a size multiplies it by 2^10.
    private const string SizePrefixes = "KMGT";
    private const int BitsInPrefix = 10;

    // More than any machine has, and small enough that sums of sizes fit a long.
    private const double LargestSize = 1e18;

    public static double Real(string option, string text)
    {
        if (TryReal(text, out double value))
        {
            return value;
        }

        throw text.Contains(',', StringComparison.Ordinal)
            ? new UsageException($"{option} is '{text}', with a decimal comma. Write a point, as in 0.5.")
            : Mistake(option, text, "a finite number, such as 0.5 or 1e-8");
    }

    /// <summary>A number, or a quotient such as 1/3.</summary>
    public static double Fraction(string option, string text)
    {
        if (text.Split('/') is not [var top, var bottom])
        {
            return Real(option, text);
        }

        return TryReal(top, out double numerator) && TryReal(bottom, out double denominator) && denominator != 0
            ? numerator / denominator
            : throw Mistake(option, text, "a number or a fraction, such as 0.5 or 1/3");
    }

    public static int Count(string option, string text) =>
        Whole(text, 1, int.MaxValue) ?? throw Mistake(option, text, "a whole number, 1 or more");

    /// <summary>A whole number in a range, which may be written as 1e6; or null.</summary>
    public static int? Whole(string text, int least, int most) =>
        TryReal(text, out double value) && double.IsInteger(value) && value >= least && value <= most
            ? (int)value
            : null;

    /// <summary>A size such as 500M, 2GB or 2GiB, all in powers of two.</summary>
    public static long Bytes(string option, string text)
    {
        string size = text.ToUpperInvariant().TrimEnd('B').TrimEnd('I');
        int prefix = size.Length == 0 ? 0 : 1 + SizePrefixes.IndexOf(size[^1], StringComparison.Ordinal);
        bool isNumber = TryReal(prefix > 0 ? size[..^1] : size, out double value);
        double bytes = Math.ScaleB(value, BitsInPrefix * prefix);
        return isNumber && bytes is >= 1 and < LargestSize
            ? (long)bytes
            : throw Mistake(option, text, "a size, such as 500M or 2G");
    }

    private static bool TryReal(string text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);

    private static UsageException Mistake(string option, string text, string wanted) =>
        new($"{option} is '{text}'. Give {wanted}.");
}
