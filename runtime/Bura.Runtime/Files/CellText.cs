using System.Text;
using System.Text.Unicode;

namespace Bura.Files;

/// <summary>Says what the text of one cell of a table can be.</summary>
internal static class CellText
{
    // No program prints a double with more characters.
    private const int LongestNumber = 400;

    /// <summary>Whether a cell can be a name. A mistyped value is none, so a name starts as no number does.</summary>
    public static bool IsWord(ReadOnlySpan<byte> cell)
    {
        Rune.DecodeFromUtf8(cell.TrimStart("\"'([$=<>~,;\t +-−."u8), out Rune first, out _);
        return !Rune.IsDigit(first) && !FieldReader.IsPlaceholder(cell);
    }

    /// <summary>The value with this decimal mark, and any other mark between thousands; or null.</summary>
    public static double? Read(ReadOnlySpan<byte> cell, char decimalMark)
    {
        Encoding encoding = Utf8.IsValid(cell) ? Encoding.UTF8 : Encoding.Latin1;
        string[] parts = encoding.GetString(cell.Length > LongestNumber ? [] : cell).Split(decimalMark, 2);
        char mark = parts[0].FirstOrDefault(".,' \u00A0\u202F\u2019".Contains);
        string[] groups = mark == default ? [parts[0]] : parts[0].Split(mark);
        bool isGrouped = groups[0].TrimStart('+', '-', '−') is { Length: <= 3 } and [>= '1' and <= '9', ..]
            && groups.Skip(1).All(group => group.Length == 3 && group.All(char.IsAsciiDigit));
        parts[0] = string.Concat(groups);
        byte[] plain = Encoding.UTF8.GetBytes(string.Join('.', parts));
        return (groups.Length == 1 || isGrouped) && NumberParser.TryParse(plain, out double value) ? value : null;
    }
}
