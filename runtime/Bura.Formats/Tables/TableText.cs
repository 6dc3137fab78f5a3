using Bura.Files;
using Bura.Formats.Input;

namespace Bura.Formats.Tables;

/// <summary>Lays a file out as a table. One of a single column is left to the reader behind VectorFile.</summary>
internal static class TableText
{
    private const byte DosEndOfFile = 0x1A;

    /// <param name="file">The file.</param>
    /// <param name="asked">The names or numbers of the columns that will be read, as far as they are known.</param>
    public static TableLayout Read(SourceFile file, string[] asked)
    {
        ReadOnlySpan<byte> text = TextOf(file);
        char? separator = Separator.Find(file, text);
        if (separator is null)
        {
            return ReadColumn(file, out _);
        }

        return (separator is ',' or ' ' ? ColumnUnderOneName(file) : null)
            ?? Arrange(CellSplitter.Split(file, text, separator.Value), asked);
    }

    public static bool HasSeparator(SourceFile file) => Separator.Find(file, TextOf(file)) is not null;

    private static ReadOnlySpan<byte> TextOf(SourceFile file)
    {
        ReadOnlySpan<byte> text = file.Bytes;

        // The decoder names what is no text, and knows UTF-16 that has no mark.
        using Stream decoded = InputDecoder.Decode(file.Open(), file.Name, out CompleteGzipStream? gzip);
        using Stream? archive = gzip;
        if (text is [0, ..] or [_, 0, ..])
        {
            using var bytes = new MemoryStream();
            decoded.CopyTo(bytes);
            text = bytes.GetBuffer().AsSpan(0, (int)bytes.Length);
        }

        file.RequireRoomFor(Math.Max(text.Count((byte)'\n'), text.Count((byte)'\r')));
        return text.TrimEnd(DosEndOfFile);
    }

    private static TableLayout Arrange(Cells cells, string[] asked)
    {
        List<ResultWarning> warnings = [];
        var shape = new TableShape(cells, asked);
        List<int> rows = shape.RowsAmongComments(warnings);
        var top = new HeadingFinder(cells, shape, rows);
        int heading = top.RemoveTop(warnings);
        bool hasTotal = TotalRow.Remove(cells, shape, rows, warnings);
        ResultWarning? dropped = hasTotal ? warnings[^1] : top.DoubtfulUnits;
        var layout = new TableLayout(cells, heading, rows) { Warnings = warnings, DroppedRow = dropped };
        if (heading >= 0 && cells.WidthOf(heading) == 1 && layout.MayBeOneColumn)
        {
            warnings.Add(cells.Warning(rows[0], $"the commas are read as parting two columns, not as decimal marks."));
        }

        return layout;
    }

    // Under a heading of one cell, rows such as 2,5 are one column with a decimal comma, if all can be read so.
    private static TableLayout? ColumnUnderOneName(SourceFile file)
    {
        try
        {
            TableLayout layout = ReadColumn(file, out bool hasOneName);
            return hasOneName ? layout : null;
        }
        catch (InvalidInputException)
        {
            return null;
        }
    }

    private static TableLayout ReadColumn(SourceFile file, out bool hasOneName)
    {
        using var lines = new LineReader(file.Open(), file.Name);
        var column = new ColumnReader(lines);
        var cells = new Cells(file, ',');
        while (lines.TryRead(out ReadOnlySpan<byte> line))
        {
            // Only a comment above the values is kept, since it may be their heading.
            bool isCell = column.Add(line, out ReadOnlySpan<byte> cell);
            if (isCell || (column.Numbers.Count == 0 && Tokens.IsComment(line)))
            {
                cells.Add(isCell ? cell : line);
                cells.EndRow((int)lines.Number, hasSign: !isCell);
            }
        }

        int count = column.ToArray().Length, first = cells.RowCount - count;
        int heading = Enumerable.Range(0, first).LastOrDefault(row => !cells.HasSign(row), first - 1);
        hasOneName = column.HasOneName;
        return new TableLayout(cells, heading, [.. Enumerable.Range(first, count)]);
    }
}
