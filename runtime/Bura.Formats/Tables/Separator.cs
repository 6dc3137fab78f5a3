using System.Text;
using Bura.Files;
using Bura.Formats.Input;

namespace Bura.Formats.Tables;

/// <summary>Finds what parts the columns of a table, from its first lines and its last.</summary>
internal static class Separator
{
    private const int SampledLines = 20;
    private const int SampledBytes = 1 << 20;

    /// <summary>Null if the table has one column.</summary>
    public static char? Find(SourceFile file, ReadOnlySpan<byte> text)
    {
        text = text.TrimEnd("\r\n"u8);
        string[] head = [.. LinesOf(text[..Math.Min(text.Length, SampledBytes)]).Take(SampledLines)];
        string[] ends = [.. LinesOf(text[Math.Max(0, text.Length - SampledBytes)..]).Where(HasDigit)];
        string[] plain = Array.FindAll(ends, line => !CellSplitter.HasSign(Encoding.Latin1.GetBytes(line)));
        string[] tail = [.. (plain.Length > 1 ? plain : ends).TakeLast(SampledLines)];

        // Commas and blanks come last: beside another separator they are decimal marks, or part of a text.
        Fit? best = null;
        foreach (char separator in ";\t, ")
        {
            if (Try(file, separator, head, tail) is { } fit
                && (best is null || (fit.Numbers > best.Numbers && fit.EvenLines >= best.EvenLines)))
            {
                best = fit;
            }
        }

        return best?.Separator;
    }

    private static string[] LinesOf(ReadOnlySpan<byte> text) =>
        Encoding.Latin1.GetString(text).Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);

    private static bool HasDigit(string line) => line.Any(char.IsAsciiDigit);

    private static Fit? Try(SourceFile file, char separator, string[] head, string[] tail)
    {
        Cells Split(string[] lines) =>
            CellSplitter.Split(file, Encoding.Latin1.GetBytes(string.Join('\n', lines)), separator, isSample: true);
        Cells top = Split(head), bottom = Split(tail);
        int[] parted = [.. Enumerable.Range(0, bottom.RowCount).Where(row => bottom.WidthOf(row) > 1)];
        if (parted.Length == 0 || 2 * parted.Length < bottom.RowCount)
        {
            return null;
        }

        int width = parted.GroupBy(bottom.WidthOf).MaxBy(rows => rows.Count())!.Key;
        int evenLines = Enumerable.Range(0, top.RowCount).Count(row => top.WidthOf(row) == width);
        int numbers = parted.Sum(row => bottom.ColumnsOf(row).Sum(column => Worth(bottom, row, column)));
        return new Fit(separator, numbers, evenLines);
    }

    // A wrong separator leaves pieces such as "5;2" and "1,".
    private static int Worth(Cells cells, int row, int column) => cells.Span(row, column) switch
    {
        var cell when CellText.IsWord(cell) || FieldReader.IsPlaceholder(cell) => 0,
        [.., not (byte)','] when cells.IsNumber(row, column) => 1,
        var cell => cell.IndexOfAny(",;\t "u8) >= 0 ? -1 : 0,
    };

    private sealed record Fit(char Separator, int Numbers, int EvenLines);
}
