using System.Buffers;
using Bura.Files;
using Bura.Formats.Input;

namespace Bura.Formats.Tables;

/// <summary>The text of a table's cells, trimmed and unquoted, in one block of memory.</summary>
internal sealed class Cells(SourceFile file, char separator)
{
    // Six times what a spreadsheet holds.
    private const int MostColumns = 100_000;

    private readonly ArrayBufferWriter<byte> text = new();
    private readonly List<int> cellStarts = [0];
    private readonly List<int> rowStarts = [0];
    private readonly List<int> lines = [];
    private readonly List<bool> signs = [];

    public SourceFile File => file;

    public char Separator => separator;

    public int RowCount => lines.Count;

    public string this[int row, int column] => UserText.Decode(Span(row, column));

    public static bool IsNumber(ReadOnlySpan<byte> cell) => NumberParser.TryParse(cell, out _)
        || (!CellText.IsWord(cell) && (CellText.Read(cell, ',') ?? CellText.Read(cell, '.')) is not null);

    /// <summary>A cell's text; empty beyond the end of its row.</summary>
    public ReadOnlySpan<byte> Span(int row, int column)
    {
        int cell = rowStarts[row] + column;
        return column < WidthOf(row) ? text.WrittenSpan[cellStarts[cell]..cellStarts[cell + 1]] : [];
    }

    public bool IsNumber(int row, int column) => IsNumber(Span(row, column));

    public bool IsWord(int row, int column) => CellText.IsWord(Span(row, column));

    /// <summary>Whether a cell is a number, or starts as one does.</summary>
    public bool IsValue(int row, int column) => !IsWord(row, column) && !FieldReader.IsPlaceholder(Span(row, column));

    public bool HasNumber(int row) => ColumnsOf(row).Any(column => IsNumber(row, column));

    /// <summary>Whether the row starts with the sign of a comment.</summary>
    public bool HasSign(int row) => signs[row];

    /// <summary>The cell as the name of a column, without the sign of a comment before it.</summary>
    public string NameAt(int row, int column) =>
        column == 0 && HasSign(row) && this[row, 0].TrimStart('#', '%', ' ') is { Length: > 0 } name
            ? name
            : this[row, column];

    public IEnumerable<int> ColumnsOf(int row) => Enumerable.Range(0, WidthOf(row));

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

    public void Add(ReadOnlySpan<byte> cell)
    {
        if (cellStarts.Count - rowStarts[^1] > MostColumns)
        {
            throw file.Error($"a row has more than the limit of {MostColumns} cells. Give one row on each line.");
        }

        file.RequireRoomFor(cellStarts.Count);
        text.Write(cell);
        cellStarts.Add(text.WrittenCount);
    }

    public void EndRow(int line, bool hasSign)
    {
        rowStarts.Add(cellStarts.Count - 1);
        lines.Add(line);
        signs.Add(hasSign);
    }

    public InvalidInputException Error(int row, FormattableString message) =>
        file.Error(FormattableString.Invariant($"line {lines[row]}"), message);

    public ResultWarning Warning(int row, FormattableString message) =>
        new(WarningCause.TableRow, $"{file.Name}, line {lines[row]}: {message}");
}
