using System.Buffers;
using Bura.Formats.Input;

namespace Bura.Formats.Tables;

/// <summary>The text of a table's cells, trimmed and unquoted, in one block of memory.</summary>
internal sealed class Cells(SourceFile file, char separator)
{
    private readonly ArrayBufferWriter<char> text = new();
    private readonly List<int> cellStarts = [0];
    private readonly List<int> rowStarts = [0];
    private readonly List<int> lines = [];

    public char Separator => separator;

    public int RowCount => lines.Count;

    /// <summary>The number of cells in the row that is being added.</summary>
    public int PendingCount => cellStarts.Count - 1 - rowStarts[^1];

    public string this[int row, int column] => Span(row, column).ToString();

    /// <summary>A cell's text; empty beyond the end of its row.</summary>
    public ReadOnlySpan<char> Span(int row, int column)
    {
        int cell = rowStarts[row] + column;
        return column < WidthOf(row) ? text.WrittenSpan[cellStarts[cell]..cellStarts[cell + 1]] : [];
    }

    public int WidthOf(int row) => rowStarts[row + 1] - rowStarts[row];

    /// <summary>The width without the empty cells that spreadsheets pad a row with.</summary>
    public int FilledWidthOf(int row)
    {
        int width = WidthOf(row);
        while (width > 0 && Span(row, width - 1).IsEmpty)
        {
            width--;
        }

        return width;
    }

    public int LineOf(int row) => lines[row];

    public void Add(ReadOnlySpan<char> cell)
    {
        text.Write(cell);
        cellStarts.Add(text.WrittenCount);
    }

    public void EndRow(int line)
    {
        rowStarts.Add(cellStarts.Count - 1);
        lines.Add(line);
    }

    public InvalidInputException Error(int row, FormattableString message) =>
        file.Error(FormattableString.Invariant($"line {lines[row]}"), message);
}
