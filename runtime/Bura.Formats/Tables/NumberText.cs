using System.Buffers;
using System.Text;
using Bura.Files;

namespace Bura.Formats.Tables;

/// <summary>Says what the text of one cell can be.</summary>
internal static class NumberText
{
    // No program prints a double with more characters.
    private const int LongestNumber = 400;
    private const int DigitsInGroup = 3;

    private static readonly SearchValues<char> GroupMarks = SearchValues.Create(".,' \u00A0\u202F\u2019");

    public static bool IsMissing(ReadOnlySpan<char> cell) =>
        !StartsAsNumber(cell) && FieldReader.IsPlaceholder(Encoding.UTF8.GetBytes(cell.ToString()));

    public static bool StartsAsNumber(ReadOnlySpan<char> cell) =>
        cell.TrimStart("+-−.,") is [var first, ..] && char.IsDigit(first);

    public static bool IsNumber(ReadOnlySpan<char> cell) => Read(cell, '.') is not null || Read(cell, ',') is not null;

    public static bool IsDecimalPair(string whole, string fraction) =>
        fraction is [>= '0' and <= '9', ..] && Read($"{whole}.{fraction}", '.') is not null;

    /// <summary>The value with this decimal mark, and any other mark between thousands; or null.</summary>
    public static double? Read(ReadOnlySpan<char> cell, char decimalMark)
    {
        if (cell.Length > LongestNumber || !StartsAsNumber(cell))
        {
            return null;
        }

        int mark = cell.IndexOf(decimalMark);
        ReadOnlySpan<char> whole = mark < 0 ? cell : cell[..mark];
        if (whole.ContainsAny(GroupMarks) && !IsGrouped(whole.TrimStart("+-−")))
        {
            return null;
        }

        Span<byte> plain = stackalloc byte[Encoding.UTF8.GetMaxByteCount(cell.Length)];
        int length = 0;
        for (int i = 0; i < cell.Length; i++)
        {
            if (i >= whole.Length || !GroupMarks.Contains(cell[i]))
            {
                length += Encoding.UTF8.GetBytes(i == mark ? "." : cell.Slice(i, 1), plain[length..]);
            }
        }

        return NumberParser.TryParse(plain[..length], out double value) ? value : null;
    }

    // One to three digits, the first not zero, and then groups of three after one kind of mark.
    private static bool IsGrouped(ReadOnlySpan<char> digits)
    {
        int first = digits.IndexOfAny(GroupMarks);
        bool isGrouped = first is >= 1 and <= DigitsInGroup && digits[0] != '0';
        for (int i = first; isGrouped && i < digits.Length; i++)
        {
            isGrouped = (i - first) % (DigitsInGroup + 1) == 0 ? digits[i] == digits[first] : char.IsDigit(digits[i]);
        }

        return isGrouped && (digits.Length - first) % (DigitsInGroup + 1) == 0;
    }
}
