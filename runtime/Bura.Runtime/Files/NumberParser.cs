using System.Buffers.Text;
using System.Runtime.CompilerServices;

namespace Bura.Files;

/// <summary>
/// Parses decimal numbers as C, Fortran and spreadsheets print them, to the nearest double and in no culture.
/// </summary>
internal static class NumberParser
{
    private const int DigitsInUInt64 = 19;
    private const ulong LargestExactInteger = 1UL << 53;

    // Far beyond any double, even after the longest line of zeros, yet safe from overflow.
    private const int ExponentCap = 100_000_000;

    private static readonly double[] ExactPowersOfTen =
    [
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
        1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
    ];

    /// <summary>Parses the number that <paramref name="text"/> starts with. One too large gives an infinity.</summary>
    /// <returns>The bytes taken, or 0 if there is no number.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Parse(ReadOnlySpan<byte> text, out double value, out NumberShape shape)
    {
        int first = ReadSign(text, out bool negative), position = first;
        ulong mantissa = 0;
        int digits = ReadDigits(text, ref position, ref mantissa), decimals = 0;
        bool hasPoint = position < text.Length && text[position] == '.';
        if (hasPoint)
        {
            position++;
            decimals = ReadDigits(text, ref position, ref mantissa);
            digits += decimals;
        }

        if (digits == 0)
        {
            (value, shape) = (0, default);
            return 0;
        }

        ReadOnlySpan<byte> significand = text[first..position];
        for (int i = 0; i < significand.Length && (significand[i] is (byte)'0' or (byte)'.'); i++)
        {
            digits -= significand[i] == '0' ? 1 : 0;
        }

        int exponent = 0, exponentDigits = 0;
        if (position < text.Length)
        {
            position += ReadExponent(text[position..], hasPoint, out exponent, out exponentDigits);
        }

        // One operation on two exact doubles is correctly rounded (Clinger's fast path).
        int power = exponent - decimals;
        if (digits <= DigitsInUInt64 && mantissa <= LargestExactInteger && Math.Abs(power) < ExactPowersOfTen.Length)
        {
            value = power < 0 ? (long)mantissa / ExactPowersOfTen[-power] : (long)mantissa * ExactPowersOfTen[power];
        }
        else
        {
            value = ParseInFull(significand, exponent);
        }

        value = negative ? -value : value;
        shape = new NumberShape(digits, decimals, exponentDigits);
        return position;
    }

    /// <summary>Parses a whole token.</summary>
    public static bool TryParse(ReadOnlySpan<byte> token, out double value) =>
        Parse(token, out value, out _) == token.Length && !token.IsEmpty;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ReadSign(ReadOnlySpan<byte> text, out bool negative)
    {
        (int length, negative) = text switch
        {
            [(byte)'-', ..] => (1, true),
            [(byte)'+', ..] => (1, false),

            // U+2212, the minus sign of typeset text and of some cultures.
            [0xE2, 0x88, 0x92, ..] => (3, true),
            _ => (0, false),
        };
        return length;
    }

    // The sum may wrap round; the caller then has too many digits to use it.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ReadDigits(ReadOnlySpan<byte> text, ref int position, ref ulong sum)
    {
        int first = position;
        while (position < text.Length && (uint)(text[position] - '0') <= 9)
        {
            sum = (10 * sum) + (uint)(text[position++] - '0');
        }

        return position - first;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ReadExponent(ReadOnlySpan<byte> text, bool afterPoint, out int exponent, out int digits)
    {
        const int LowerCaseBit = 0x20;
        int letter = (text[0] | LowerCaseBit) is 'e' or 'd' or 'q' ? 1 : 0;
        int position = letter + ReadSign(text[letter..], out bool negative), first = position, size = 0;
        while (position < text.Length && (uint)(text[position] - '0') <= 9)
        {
            size = Math.Min((10 * size) + (text[position++] - '0'), ExponentCap);
        }

        // Fortran leaves the letter out to make room for a third digit: 0.15-102.
        bool valid = letter == 1 ? position > first : afterPoint && first == 1 && position == 4;
        int signedSize = negative ? -size : size;
        (exponent, digits) = valid ? (signedSize, position - first) : (0, 0);
        return valid ? position : 0;
    }

    // Respelled with a plain exponent for the framework's parser, which rounds correctly at any length.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double ParseInFull(ReadOnlySpan<byte> significand, int exponent)
    {
        const int ExponentRoom = 12, StackRoom = 64;
        int room = significand.Length + ExponentRoom;
        Span<byte> plain = room <= StackRoom ? stackalloc byte[StackRoom] : new byte[room];
        significand.CopyTo(plain);
        plain[significand.Length] = (byte)'e';
        Utf8Formatter.TryFormat(exponent, plain[(significand.Length + 1)..], out int written);
        int length = significand.Length + 1 + written;
        return Utf8Parser.TryParse(plain[..length], out double value, out _) ? value : double.NaN;
    }
}
