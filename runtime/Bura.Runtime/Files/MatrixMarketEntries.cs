using System.Runtime.CompilerServices;
using Bura.Vectorization;

namespace Bura.Files;

/// <summary>
/// The body of a Matrix Market file, counted from 0. Memory grows with what is read, never with what is claimed.
/// </summary>
internal sealed class MatrixMarketEntries
{
    // "1 1 1" and a line break.
    private const int BytesInShortEntry = 6;

    // Where growing starts: small beside any file worth timing.
    private const int LeastCapacity = 1024;

    private readonly LineReader lines;
    private readonly MatrixMarketHeader header;
    private readonly FieldReader fields;
    private int[] rows = [];
    private int[] columns = [];
    private double[] values = [];
    private int count;

    public MatrixMarketEntries(LineReader lines, MatrixMarketHeader header)
    {
        this.lines = lines;
        this.header = header;
        fields = new FieldReader(lines);
        long read = ReadBody();
        if (read < header.EntryCount)
        {
            FormattableString share = $"{read} of the {header.EntryCount} entries";
            throw lines.Error(
                $"the file is cut short: it ends after {share} that its size line declares.",
                "Copy it again, or correct the size line.");
        }
    }

    public ReadOnlySpan<int> Rows => rows.AsSpan(0, count);

    public ReadOnlySpan<int> Columns => columns.AsSpan(0, count);

    public ReadOnlySpan<double> Values => values.AsSpan(0, count);

    /// <inheritdoc cref="PrintedStyle.Rounding"/>
    public double Rounding => fields.Style.Rounding;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long ReadBody()
    {
        long read = 0;
        int row = -1, column = 0;
        while (lines.TryRead(out ReadOnlySpan<byte> line))
        {
            if (Tokens.IsComment(line))
            {
                continue;
            }

            if (read++ == header.EntryCount)
            {
                throw TooMany(line);
            }

            if (header.IsCoordinate)
            {
                row = fields.ReadIndex(ref line, header.Rows, "row");
                column = header.IsVector ? 0 : fields.ReadIndex(ref line, header.Columns, "column");
            }
            else if (++row == header.Rows)
            {
                column++;
                row = header.IsSymmetric ? column : 0;
            }

            double value = header.IsPattern ? 1 : fields.ReadValue(ref line);
            if (!line.IsEmpty && !Tokens.IsComment(Tokens.SkipBlanks(line)))
            {
                throw LeftOver(line);
            }

            // An array's zeros are not kept, but a negative zero is, so that a vector keeps its bits.
            if (header.IsCoordinate || BitConverter.DoubleToInt64Bits(value) != 0)
            {
                if (count == values.Length)
                {
                    Grow();
                }

                rows[count] = row;
                columns[count] = column;
                values[count++] = value;
            }
        }

        return read;
    }

    private void Grow()
    {
        lines.RequireRoom(count, SymmetricMatrix.MaxEntryCount);

        // Room for all at once when the file is long enough to hold what it declares.
        bool credible = header.IsCoordinate && header.EntryCount <= lines.SourceLength / BytesInShortEntry;
        long wanted = credible ? header.EntryCount : Math.Max(2L * count, LeastCapacity);
        int capacity = (int)Math.Min(wanted, Math.Min(header.EntryCount, SymmetricMatrix.MaxEntryCount));
        Array.Resize(ref rows, capacity);
        Array.Resize(ref columns, capacity);
        Array.Resize(ref values, capacity);
    }

    private InvalidInputException TooMany(ReadOnlySpan<byte> line) => lines.Error(
        $"{LineReader.Quote(line)} is more than the {header.EntryCount} entries that the size line declares.",
        "Correct the size line, or remove the extra lines.");

    private InvalidInputException LeftOver(ReadOnlySpan<byte> rest) => lines.Error(
        $"{LineReader.Quote(Tokens.Trim(rest))} is left over after the entry.",
        "Put one entry on each line, and check the banner's format and field.");
}
