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
        string[] ends = [.. BelowTitles(LinesOf(text[Math.Max(0, text.Length - SampledBytes)..])).Where(HasDigit)];
        string[] tail = [.. ends.Where(line => !IsProse(line)).TakeLast(SampledLines)];

        // Commas and blanks come last: beside another separator they are decimal marks, or part of a text.
        Fit? best = null;
        foreach (char separator in ";\t, ")
        {
            if ((separator != ' ' || best?.Separator is null or ',')
                && Try(file, separator, head, tail) is { } fit
                && (best is null || (fit.Numbers > best.Numbers && fit.EvenLines >= best.EvenLines)))
            {
                best = fit;
            }
        }

        return best?.Separator;
    }

    private static string[] LinesOf(ReadOnlySpan<byte> text) =>
        Encoding.Latin1.GetString(text).Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);

    // In a short table, the titles above the heading would outvote the rows.
    private static string[] BelowTitles(string[] lines)
    {
        static bool MayBeTitle(string line) => line[0] is '#' or '%' || (char.IsLetter(line[0]) && HasDigit(line));
        int titles = lines.TakeWhile(MayBeTitle).Count();
        bool hasHeading = titles < Math.Min(lines.Length - 1, SampledLines)
            && lines[titles].Any(char.IsLetter)
            && !HasDigit(lines[titles])
            && HasDigit(lines[titles + 1]);
        return hasHeading ? lines[titles..] : lines;
    }

    // A blank after the sign shows a comment. Without one, the sign may start the name of a row.
    private static bool IsProse(string line) =>
        line.TrimStart() is ['#' or '%', ..] and var text && text.TrimStart('#', '%').StartsWith(' ');

    private static bool HasDigit(string line) => line.Any(char.IsAsciiDigit);

    private static Fit? Try(SourceFile file, char separator, string[] head, string[] tail)
    {
        Cells Split(string[] lines) =>
            CellSplitter.Split(file, Encoding.Latin1.GetBytes(string.Join('\n', lines)), separator, isSample: true);
        Cells top = Split(head), bottom = Split(tail);
        int[] parted = [.. Enumerable.Range(0, bottom.RowCount).Where(row => bottom.WidthOf(row) > 1)];

        // Half of the lines will do if the last is among them, or if a heading agrees.
        bool isInHeading = separator != ' ' && head.Any(line => line.Contains(separator) && !HasDigit(line));
        int castingVote = isInHeading || parted.Contains(bottom.RowCount - 1) ? 1 : 0;
        if (parted.Length == 0 || (2 * parted.Length) + castingVote <= bottom.RowCount)
        {
            return null;
        }

        int width = parted.OrderDescending().GroupBy(bottom.WidthOf).MaxBy(rows => rows.Count())!.Key;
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
