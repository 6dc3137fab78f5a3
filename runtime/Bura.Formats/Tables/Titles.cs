using Bura.Files;

namespace Bura.Formats.Tables;

/// <summary>Finds the titles that hold a number, as "Report, May 2020" does, and so may pass for a row.</summary>
internal sealed class Titles
{
    private readonly Cells cells;
    private readonly int[] top;
    private readonly HashSet<int> found = [];

    public Titles(Cells cells)
    {
        this.cells = cells;
        top = [.. Enumerable.Range(0, cells.RowCount).Where(row => !cells.HasSign(row)).Take(TableShape.SampledRows)];
        int[] text = [.. top.TakeWhile(row => IsAllWords(row) || IsProse(row))];
        int[] wordy = Array.FindAll(text, IsAllWords);
        foreach (int row in text.Where(IsProse))
        {
            bool isAboveWords = wordy.Any(other => other > row && other != top[^1]);
            bool isBelowNames = wordy.Any(other => other < row && cells.WidthOf(other) >= cells.WidthOf(row) - 1);

            // Below a heading, a row must not be lost because the next has a word for its value.
            bool isTitle = isBelowNames
                ? isAboveWords && HasOddYear(row)
                : isAboveWords || (HasOddYear(row) && HasWordOverNumbers(row));
            if (isTitle)
            {
                found.Add(row);
            }
        }
    }

    /// <summary>Whether a row is such a title, or is like "Year: 2020" while the last row is not.</summary>
    public bool Contains(int row) => found.Contains(row)
        || (cells.Span(row, 0).EndsWith(":"u8) && !cells.Span(cells.RowCount - 1, 0).EndsWith(":"u8));

    private IEnumerable<int> FilledColumnsOf(int row) => Enumerable.Range(0, cells.FilledWidthOf(row));

    // The index column has no name.
    private bool IsAllWords(int row) =>
        FilledColumnsOf(row).All(column => cells.IsWord(row, column) || (column == 0 && cells.Span(row, 0).IsEmpty));

    private bool IsProse(int row) => cells.IsWord(row, 0)
        && !IsAllWords(row)
        && FilledColumnsOf(row).All(column => cells.IsWord(row, column) || IsWhole(cells.Span(row, column)));

    private static bool IsWhole(ReadOnlySpan<byte> cell) =>
        !cell.IsEmpty && !cell.ContainsAnyExceptInRange((byte)'0', (byte)'9');

    private static bool IsYear(ReadOnlySpan<byte> cell) => NumberParser.TryParse(cell, out double value)
        && IsWhole(cell)
        && value is >= 1900 and < 2100;

    // A year where the last row has none.
    private bool HasOddYear(int row) =>
        FilledColumnsOf(row).Any(column => IsYear(cells.Span(row, column)) && !IsYear(cells.Span(top[^1], column)));

    private bool HasWordOverNumbers(int row) => FilledColumnsOf(row).Any(column =>
        cells.IsWord(row, column) && top.Any(other => other > row && cells.IsNumber(other, column)));
}
