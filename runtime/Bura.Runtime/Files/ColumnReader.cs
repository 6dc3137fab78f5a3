namespace Bura.Files;

/// <summary>Finds the heading and the cells of a table of one column, whoever reads it.</summary>
internal sealed class ColumnReader(LineReader lines)
{
    // A title, a few notes and a heading. A file with more text than this is not a column of numbers.
    private const int MostHeaderLines = 8;

    private readonly FieldReader fields = new(lines);
    private int headerLines;
    private int rowsWithIndex;

    public NumberColumn Numbers { get; private set; } = new(lines.Name);

    public bool IsEmpty { get; private set; } = true;

    /// <summary>Whether a heading without a comma shows that one below it parts no columns.</summary>
    public bool HasOneName { get; private set; }

    private static ReadOnlySpan<byte> Separators => ",;\t "u8;

    /// <summary>Takes a line, and gives its cell, which is a heading or a value. A comment has none.</summary>
    public bool Add(ReadOnlySpan<byte> line, out ReadOnlySpan<byte> cell)
    {
        // Spreadsheets pad a column with empty cells. Before a digit, a comma may instead be the decimal one of ",5".
        cell = line[^1] is (byte)',' or (byte)';' ? line.TrimEnd(Separators) : line;
        if (cell.IsEmpty || cell.StartsWith("```"u8) || (Tokens.IsComment(cell) && !FieldReader.IsPlaceholder(cell)))
        {
            return false;
        }

        bool isQuoted = cell is [(byte)'"', .. var inner, (byte)'"'] && !inner.Contains((byte)'"');
        cell = isQuoted ? Tokens.Trim(cell[1..^1]) : cell;
        if (IsEmpty && IsHeader(cell) && ++headerLines <= MostHeaderLines)
        {
            HasOneName = isQuoted || !line.Contains((byte)',');
            Numbers = new(lines.Name);
            return true;
        }

        IsEmpty &= cell.IsEmpty;
        cell = isQuoted || cell.IndexOfAny(Separators) < 0 ? cell : OnlyCell(cell, isPadded: line[^1] == ';');
        lines.RequireRoom(Numbers.Count, SymmetricMatrix.MaxSize);
        fields.RequireWhole(cell, Numbers.Add(cell, lines.Number, out NumberShape shape), shape);
        return true;
    }

    /// <summary>The values, with NaN for a missing one.</summary>
    public double[] ToArray() => this switch
    {
        { IsEmpty: true } => throw lines.Error($"the file holds no numbers. Give one value on each line."),
        _ when rowsWithIndex < Numbers.Count || (Numbers.Count == 1 && headerLines > 1) => Numbers.ToArray(() => false),
        _ => throw lines.Error($"each comma could follow an index, or be a decimal one. Write decimal points."),
    };

    private bool IsHeader(ReadOnlySpan<byte> cell)
    {
        ReadOnlySpan<byte> end = cell[Math.Max(0, cell.IndexOfAnyInRange((byte)'0', (byte)'9'))..];
        if (CellText.IsWord(cell) && end.Contains((byte)'.') && NumberParser.TryParse(end, out _))
        {
            throw lines.Error(
                $"{LineReader.Quote(cell)} could be a heading or a value.",
                "Start the line with # if it is a heading, or else leave only the number.");
        }

        // After an empty cell, a name is that of a second column.
        return CellText.IsWord(cell) && cell[0] is not ((byte)',' or (byte)';');
    }

    private ReadOnlySpan<byte> OnlyCell(ReadOnlySpan<byte> line, bool isPadded)
    {
        ReadOnlySpan<byte> rest = line, first = Tokens.Next(ref rest);
        line = Tokens.IsComment(Tokens.SkipBlanks(rest)) ? first : line;
        bool hasComma = line.Contains((byte)',');
        bool mayHoldMarks = isPadded || (HasOneName && (hasComma || Numbers.Count > 0));
        if (line.IndexOfAny(Separators) < 0 || (mayHoldMarks && CellText.Read(line, ',') is not null))
        {
            NumberParser.Parse(line, out double start, out _);
            rowsWithIndex += hasComma && !isPadded && start - Numbers.Count is 0 or 1 ? 1 : 0;
            return line;
        }

        string columns = hasComma ? "more than one column, or a decimal comma" : "more than one column";
        throw lines.Error(
            $"{LineReader.Quote(line)} has {columns}.",
            "Save only the values, one on each line, under a heading if they have decimal commas.");
    }
}
