namespace Bura.Files;

/// <summary>Reads the cells of any table's column. One such as 1,234 is read as the others show, or refused.</summary>
internal sealed class NumberColumn(string file)
{
    private readonly List<double> values = [];
    private readonly Mark point = new(), comma = new();

    public int Count => values.Count;

    /// <summary>The refusal of the first missing value, for a caller that can use none.</summary>
    public InvalidInputException? Gap { get; private set; }

    /// <summary>Takes a cell, and returns the length and the shape of the plain number that it starts with.</summary>
    public int Add(ReadOnlySpan<byte> cell, long line, out NumberShape shape)
    {
        int length = NumberParser.Parse(cell, out double value, out shape);
        bool isPlain = length > 0 && length == cell.Length && (point.Proof is not null || !cell.Contains((byte)'.'));
        value = isPlain ? value : ReadMarked(cell, line);
        if (double.IsInfinity(value) || (double.IsNaN(value) && !FieldReader.IsMissing(cell)))
        {
            throw Error(line, FieldReader.Diagnose(cell));
        }

        Gap ??= double.IsNaN(value) ? Error(line, FieldReader.Diagnose(cell)) : null;
        values.Add(value);
        return length;
    }

    /// <summary>The values, NaN where missing. If no cell shows the decimal mark, the table is asked.</summary>
    public double[] ToArray(Func<bool> tableHasCommas)
    {
        if (point.Proof is { } first && comma.Proof is { } other)
        {
            throw Error(other.Line, $"{other.Text} has a decimal comma, but {first.Text} has a point. Use only one.");
        }

        bool asks = (point.Proof ?? comma.Proof) is null && (point.Doubt ?? comma.Doubt) is not null;
        Mark thousands = comma.Proof is not null || (asks && tableHasCommas()) ? point : comma;
        if (asks && thousands.Doubt is var (line, text))
        {
            throw Error(line, $"{text} could hold a decimal mark, or a mark between thousands. Save without marks.");
        }

        double[] result = [.. values];
        thousands.DoubtfulRows.ForEach(row => result[row] = Math.Round(1000 * result[row]));
        return result;
    }

    // A cell that can be read both ways is taken to hold a decimal mark, until the whole column has been seen.
    private double ReadMarked(ReadOnlySpan<byte> cell, long line)
    {
        double? withPoint = CellText.Read(cell, '.'), withComma = CellText.Read(cell, ',');
        Mark mark = withComma is null || (withPoint is not null && cell.Contains((byte)'.')) ? point : comma;
        if (withPoint is null != withComma is null)
        {
            mark.Proof ??= (line, LineReader.Quote(cell));
        }
        else if (withPoint != withComma)
        {
            mark.Doubt ??= (line, LineReader.Quote(cell));
            mark.DoubtfulRows.Add(Count);
        }

        return (mark == point ? withPoint : withComma) ?? double.NaN;
    }

    private InvalidInputException Error(long line, FormattableString message) =>
        InvalidInputException.Because(InputFault.BadFile, $"{file}, line {line}: {message}");

    // The first cell that shows a mark to be the decimal one, and the first in which it could also part thousands.
    private sealed class Mark
    {
        public (long Line, string Text)? Proof, Doubt;
        public readonly List<int> DoubtfulRows = [];
    }
}
