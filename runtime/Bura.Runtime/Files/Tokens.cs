using System.Runtime.CompilerServices;

namespace Bura.Files;

/// <summary>Splits a line at its blanks.</summary>
internal static class Tokens
{
    /// <summary>
    /// Removes blanks from both ends, with the byte-order marks and no-break spaces that look like none.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> text) =>
        !text.IsEmpty && IsVisibleAscii(text[0]) && IsVisibleAscii(text[^1]) ? text : TrimBlanks(text);

    /// <summary>Takes the next token off <paramref name="rest"/>. It is empty at the end of the line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<byte> Next(scoped ref ReadOnlySpan<byte> rest)
    {
        ReadOnlySpan<byte> text = SkipBlanks(rest);
        int length = 0;
        while (length < text.Length && !IsBlank(text[length]))
        {
            length++;
        }

        rest = text[length..];
        return text[..length];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<byte> SkipBlanks(ReadOnlySpan<byte> text)
    {
        int first = 0;
        while (first < text.Length && IsBlank(text[first]))
        {
            first++;
        }

        return text[first..];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsBlank(byte character) => character is (byte)' ' or (byte)'\t' or (byte)'\f';

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsComment(ReadOnlySpan<byte> text) => text is [(byte)'%' or (byte)'#', ..];

    private static bool IsVisibleAscii(byte character) => character is > (byte)' ' and < 0x7F;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ReadOnlySpan<byte> TrimBlanks(ReadOnlySpan<byte> text)
    {
        while (true)
        {
            int leading = text switch
            {
                [0xEF, 0xBB, 0xBF, ..] => 3,
                [0xC2, 0xA0, ..] => 2,
                [var first, ..] when IsBlank(first) => 1,
                _ => 0,
            };
            text = text[leading..];
            int trailing = text switch
            {
                [.., 0xC2, 0xA0] => 2,
                [.., var last] when IsBlank(last) => 1,
                _ => 0,
            };
            text = text[..^trailing];
            if (leading + trailing == 0)
            {
                return text;
            }
        }
    }
}
