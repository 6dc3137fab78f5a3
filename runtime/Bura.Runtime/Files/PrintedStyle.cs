using System.Runtime.CompilerServices;
using Bura.Vectorization;

namespace Bura.Files;

/// <summary>
/// Learns how a file prints its values, which tells how far they are rounded and whether the last one is whole.
/// </summary>
internal sealed class PrintedStyle
{
    // The latest values, which the last is compared with. A power of two, so that a mask finds the oldest.
    private const int Window = 8;

    // %g's six digits are the fewest that programs print by default. With fewer, the values were typed and are exact.
    private const int FewestRoundedDigits = 6;

    // Shortest round-trip printing gives 15 to 17 digits, so only a number well below that stands out.
    private const int FullDigits = 14;
    private const int ClearlyFewerDigits = 12;

    private readonly NumberShape[] recent = new NumberShape[Window];
    private long count;
    private int mostDigits;
    private long countWithMostDigits;
    private int fewestDecimals = int.MaxValue;
    private int mostDecimals;

    /// <summary>
    /// One unit in the last printed digit, relative to a value; 0 unless most values are printed to one length.
    /// </summary>
    public double Rounding =>
        mostDigits >= FewestRoundedDigits && 2 * countWithMostDigits > count ? Math.Pow(10, 1 - mostDigits) : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(NumberShape shape)
    {
        recent[count++ & (Window - 1)] = shape;
        fewestDecimals = Math.Min(fewestDecimals, shape.Decimals);
        mostDecimals = Math.Max(mostDecimals, shape.Decimals);
        if (shape.Digits > mostDigits)
        {
            (mostDigits, countWithMostDigits) = (shape.Digits, 0);
        }

        countWithMostDigits += shape.Digits == mostDigits ? 1 : 0;
    }

    /// <summary>
    /// Whether a number that ends the file, with no line break after it, lacks what all those before it have.
    /// </summary>
    public bool LooksCut(NumberShape last)
    {
        if (count < 2)
        {
            return false;
        }

        NumberShape[] before = recent[..(int)Math.Min(count, Window)];
        bool longFormat = before.All(shape => shape.Decimals >= FewestRoundedDigits);
        bool isConvincing = count >= Window ? mostDecimals >= 2 : longFormat && mostDigits < FullDigits;
        bool fixedDecimals = fewestDecimals == mostDecimals && isConvincing;

        // Shortest printing drops the exponent of 0.000123, which cutting 1.23e-04 cannot produce.
        bool plainFraction = last.ExponentDigits == 0 && last.Decimals > last.Digits && last.Digits > 0;
        bool longerExponents = before.All(shape => shape.ExponentDigits > last.ExponentDigits);
        bool fullPrecision = count >= Window && before.All(shape => shape.Digits >= FullDigits);
        bool lostExponent = longFormat && !plainFraction && longerExponents;
        bool lostDecimals = fixedDecimals && last.Decimals < fewestDecimals;
        bool lostDigits = fullPrecision && last.Digits < ClearlyFewerDigits;
        return lostExponent || (last.ExponentDigits == 0 && (lostDecimals || lostDigits));
    }
}
