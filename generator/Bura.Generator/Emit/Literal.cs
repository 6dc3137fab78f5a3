using System.Globalization;

namespace Bura.Generator.Emit;

/// <summary>Numbers as text, the same in every culture.</summary>
internal static class Literal
{
    /// <summary>
    /// C# for exactly this double. "R" would be shorter, but it loses bits when the compiler runs on .NET Framework.
    /// </summary>
    public static string Of(double value)
    {
        string digits = value.ToString("G17", CultureInfo.InvariantCulture);
        return digits.IndexOfAny(['.', 'E']) < 0 ? digits + ".0" : digits;
    }

    public static string Of(int value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>An error for people to read, rounded up to three digits so that it stays a bound.</summary>
    public static string ReadableBound(double error)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(error)) - 2);
        return (Math.Ceiling(error / unit) * unit).ToString("0.00e0", CultureInfo.InvariantCulture);
    }
}
