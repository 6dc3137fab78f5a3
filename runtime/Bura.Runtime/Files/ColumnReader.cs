using System.Runtime.CompilerServices;
using System.Text;

namespace Bura.Files;

/// <summary>Reads one column of text or CSV, line by line. Whatever could be read in two ways is refused.</summary>
internal sealed class ColumnReader(LineReader lines)
{
    // A title, a few notes and a heading. A file with more text than this is not a column of numbers.
    private const int MostHeaderLines = 8;

    private readonly FieldReader fields = new(lines);
    private readonly List<double> values = [];
    private int headerLines;

    // An empty cell above the first value is a missing value, unless a heading follows it.
    private InvalidInputException? missingFirstValue;

    public bool IsEmpty => values.Count == 0;

    private static ReadOnlySpan<byte> Separators => ",;\t "u8;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<byte> line)
    {
        // Spreadsheets pad a column with empty cells. Before a digit, a comma may instead be the decimal one of ",5".
        ReadOnlySpan<byte> cell = line[^1] is (byte)',' or (byte)';' ? line.TrimEnd(Separators) : line;
        if (cell.IsEmpty || (Tokens.IsComment(cell) && !FieldReader.IsPlaceholder(cell)))
        {
            return;
        }

        if (cell is [(byte)'"', .. var inner, (byte)'"'] && !inner.Contains((byte)'"'))
        {
            cell = Tokens.Trim(inner);
        }

        if (IsEmpty && (cell.IsEmpty || IsHeader(cell)) && ++headerLines <= MostHeaderLines)
        {
            missingFirstValue = cell.IsEmpty ? EmptyCell() : null;
            return;
        }

        if (cell.IsEmpty || missingFirstValue is not null)
        {
            throw missingFirstValue ?? EmptyCell();
        }

        if (cell.IndexOfAny(Separators) >= 0)
        {
            cell = OnlyCell(cell);
        }

        if (values.Count == SymmetricMatrix.MaxSize)
        {
            throw lines.Error(
                $"the vector has more than the limit of {SymmetricMatrix.MaxSize} values.",
                "Use Bura.Hypre, with a block of rows for each process.");
        }

        values.Add(fields.ReadValue(ref cell));
    }

    public double[] ToArray() =>
        IsEmpty ? throw lines.Error($"the file holds no numbers. Give one value on each line.") : [.. values];

    // A mistyped first value must not be skipped as a heading, so a heading may not start as a number does, in any
    // script.
    private bool IsHeader(ReadOnlySpan<byte> cell)
    {
        ReadOnlySpan<byte> start = cell.TrimStart("\"'([$=,;\t "u8);
        Rune.DecodeFromUtf8(start.TrimStart("+-."u8), out Rune first, out _);
        if (Rune.IsDigit(first) || NumberParser.Parse(start, out _, out _) > 0 || FieldReader.IsPlaceholder(cell))
        {
            return false;
        }

        int digit = cell.IndexOfAnyInRange((byte)'0', (byte)'9');
        if (digit >= 0 && cell[digit..].Contains((byte)'.') && NumberParser.TryParse(cell[digit..], out _))
        {
            throw lines.Error(
                $"{LineReader.Quote(cell)} could be a heading or a value.",
                "Start the line with # if it is a heading, or else leave only the number.");
        }

        return true;
    }

    private InvalidInputException EmptyCell() =>
        lines.Error($"the cell is empty, which marks a missing value. Put a number in its place.");

    private ReadOnlySpan<byte> OnlyCell(ReadOnlySpan<byte> line)
    {
        ReadOnlySpan<byte> rest = line, first = Tokens.Next(ref rest);
        if (Tokens.IsComment(Tokens.SkipBlanks(rest)))
        {
            return first;
        }

        bool oneComma = line.Count((byte)',') == 1 && FieldReader.HasCommaInNumber(line);
        bool plainText = line.IndexOfAny(",;\t"u8) < 0 && NumberParser.Parse(line, out _, out _) == 0;
        if (oneComma || plainText)
        {
            throw fields.BadValue(line);
        }

        string otherReading = line.Contains((byte)',') ? ", or a decimal comma" : "";
        throw lines.Error(
            $"{LineReader.Quote(line)} has more than one column{otherReading}.",
            "Save only the values, one on each line, with a decimal point and no separator of thousands.");
    }
}
