using System.Globalization;

namespace Bura.Solve;

/// <summary>Reads option values the same way in every culture.</summary>
internal static class Numbers
{
    public static double Real(string option, string text) => TryReal(text, out double value)
        ? value
        : throw new InvalidInputException(text.Contains(',', StringComparison.Ordinal)
            ? $"{option} is '{text}', with a decimal comma. Write a point, as in 0.5."
            : $"{option} is '{text}'. Give a finite number, such as 0.5 or 1e-8.");

    public static double Fraction(string option, string text) => text.Split('/') is [var top, var bottom]
        ? TryReal(top, out double numerator) && TryReal(bottom, out double denominator) && denominator != 0
            ? numerator / denominator
            : throw new InvalidInputException($"{option} is '{text}'. Give a number or a fraction, such as 0.5 or 1/3.")
        : Real(option, text);

    public static int Count(string option, string text) => TryReal(text, out double value) && value is >= 1 and <= int.MaxValue && double.IsInteger(value)
        ? (int)value
        : throw new InvalidInputException($"{option} is '{text}'. Give a whole number, 1 or more.");

    public static long Bytes(string option, string text)
    {
        string number = text.ToUpperInvariant().TrimEnd('B').TrimEnd('I');
        int power = number.Length == 0 ? 0 : 1 + "KMGT".IndexOf(number[^1], StringComparison.Ordinal);
        return TryReal(power > 0 ? number[..^1] : number, out double value) && Math.ScaleB(value, 10 * power) is >= 1 and < 1e18 and var bytes
            ? (long)bytes
            : throw new InvalidInputException($"{option} is '{text}'. Give a size, such as 500M or 2G.");
    }

    private static bool TryReal(string text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);
}
