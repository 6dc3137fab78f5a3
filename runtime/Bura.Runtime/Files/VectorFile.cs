using Bura.Files;

namespace Bura;

/// <summary>Reads a vector from a file. To write one, use <see cref="MatrixMarket"/>.</summary>
public static class VectorFile
{
    // A point source is one entry in a long vector, so a short file may ask for this many rows (160 MB), and a longer
    // one for more.
    private const int RowsTakenOnTrust = 20_000_000;
    private const int RowsForEachEntry = 1000;

    /// <summary>
    /// Reads a Matrix Market file with one column or one row, or one column of text or CSV with or without a header.
    /// Gzip and UTF-16 are recognised from the first bytes. A decimal comma needs a heading or quotes.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <exception cref="InvalidInputException">
    /// The file is missing, malformed or cut short, or does not hold one column of finite numbers.
    /// </exception>
    public static double[] Read(string path)
    {
        using FileStream stream = InputFile.Open(path);
        return Read(stream, path);
    }

    /// <summary>Reads a vector as <see cref="Read(string)"/> does, from a stream, which is left open.</summary>
    /// <param name="stream">The content of the file.</param>
    /// <param name="name">What messages call the stream.</param>
    /// <exception cref="InvalidInputException">
    /// The text is malformed or cut short, or does not hold one column of finite numbers.
    /// </exception>
    public static double[] Read(Stream stream, string name = "The stream")
    {
        ArgumentNullException.ThrowIfNull(stream);
        using var lines = new LineReader(stream, name);
        var column = new ColumnReader(lines);
        while (lines.TryRead(out ReadOnlySpan<byte> line))
        {
            if (column.IsEmpty && BannerLine.Matches(line))
            {
                return ReadMatrixMarket(lines, MatrixMarketHeader.Read(lines, line));
            }

            column.Add(line, out _);
        }

        return column.Numbers.Gap is { } gap && !column.IsEmpty ? throw gap : column.ToArray();
    }

    private static double[] ReadMatrixMarket(LineReader lines, MatrixMarketHeader header)
    {
        if (header.Rows != 1 && header.Columns != 1)
        {
            throw lines.Error(
                $"this is a {header.Rows} by {header.Columns} matrix, not a vector.",
                "Give one column, and check the order of the files.");
        }

        int length = Math.Max(header.Rows, header.Columns);
        if (length > RowsTakenOnTrust && length > RowsForEachEntry * header.EntryCount)
        {
            throw lines.Error(
                $"{length} rows are too many for {header.EntryCount} entries.",
                "Correct the size line, or save the vector in array format.");
        }

        var entries = new MatrixMarketEntries(lines, header);
        var vector = new double[length];
        ReadOnlySpan<int> indices = header.Columns == 1 ? entries.Rows : entries.Columns;
        ReadOnlySpan<double> values = entries.Values;
        for (int e = 0; e < values.Length; e++)
        {
            ref double sum = ref vector[indices[e]];
            sum = sum == 0 ? values[e] : sum + values[e];
            if (!double.IsFinite(sum))
            {
                throw InvalidInputException.Because(
                    InputFault.BadFile,
                    $"{lines.Name}: the repeated entries of row {indices[e] + 1} add up to more than a double holds.",
                    "Scale the problem down.");
            }
        }

        return vector;
    }
}
