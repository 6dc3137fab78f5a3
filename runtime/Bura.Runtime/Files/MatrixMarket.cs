using Bura.Files;
using Bura.Sparse;

namespace Bura;

/// <summary>Reads and writes Matrix Market files. To read a vector, use <see cref="VectorFile"/>.</summary>
public static class MatrixMarket
{
    // Up to this size even an empty matrix is cheap. Above it, the entries must bear out the size line.
    private const int RowsTakenOnTrust = 1_000_000;

    /// <summary>
    /// Reads a real symmetric matrix: coordinate or array; real, integer or pattern; one triangle, or both if they
    /// agree up to rounding. Repeated entries are summed. Gzip and UTF-16 are recognised from the first bytes.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <exception cref="InvalidInputException">
    /// The file is missing, malformed or cut short, or its matrix is not real, finite and symmetric.
    /// </exception>
    public static SymmetricMatrix ReadMatrix(string path)
    {
        using FileStream stream = InputFile.Open(path);
        return ReadMatrix(stream, path);
    }

    /// <summary>Reads a matrix as <see cref="ReadMatrix(string)"/> does, from a stream, which is left open.</summary>
    /// <param name="stream">The content of the file.</param>
    /// <param name="name">What messages call the stream.</param>
    /// <exception cref="InvalidInputException">
    /// The text is malformed or cut short, or its matrix is not real, finite and symmetric.
    /// </exception>
    public static SymmetricMatrix ReadMatrix(Stream stream, string name = "The stream")
    {
        ArgumentNullException.ThrowIfNull(stream);
        using var lines = new LineReader(stream, name);
        var header = MatrixMarketHeader.Read(lines);
        if (header.IsVector || header.Rows != header.Columns)
        {
            string cure = header.Rows == 1 || header.Columns == 1
                ? "This is a vector: check the order of the files."
                : "Give a square symmetric matrix.";
            throw lines.Error($"the matrix is not square: {header.Rows} by {header.Columns}. {cure}");
        }

        if (header.Rows > RowsTakenOnTrust && header.Rows > 2 * header.EntryCount)
        {
            throw lines.Error(
                $"{header.EntryCount} entries cannot fill {header.Rows} rows, so the matrix is singular.",
                "Correct the size line.");
        }

        var entries = new MatrixMarketEntries(lines, header);
        StoredTriangles stored = header.IsSymmetric ? StoredTriangles.One : StoredTriangles.Both;
        var origin = MatrixOrigin.FromFile(name);
        return MatrixAssembly.FromEntries(
            header.Rows, entries.Rows, entries.Columns, entries.Values, stored, origin, entries.Rounding);
    }

    /// <summary>
    /// Writes the lower triangle in coordinate format, with digits that read back exactly. A failure leaves an existing
    /// file as it was.
    /// </summary>
    /// <param name="path">The file. A name that ends in <c>.gz</c> is compressed.</param>
    /// <param name="matrix">The matrix.</param>
    /// <exception cref="InvalidInputException">The folder is missing, or the file may not be written.</exception>
    /// <exception cref="IOException">The write failed, for example on a full disk.</exception>
    public static void Write(string path, SymmetricMatrix matrix)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        OutputFile.Write(path, stream => MatrixMarketWriter.Write(stream, matrix));
    }

    /// <summary>
    /// Writes a vector as an array of one column, with digits that read back exactly. A failure leaves an existing file
    /// as it was.
    /// </summary>
    /// <param name="path">The file. A name that ends in <c>.gz</c> is compressed.</param>
    /// <param name="vector">The values.</param>
    /// <exception cref="InvalidInputException">
    /// The vector is empty or not finite, the folder is missing, or the file may not be written.
    /// </exception>
    /// <exception cref="IOException">The write failed, for example on a full disk.</exception>
    public static void Write(string path, ReadOnlySpan<double> vector)
    {
        CheckReadable(vector);
        double[] values = vector.ToArray();
        OutputFile.Write(path, stream => MatrixMarketWriter.Write(stream, values));
    }

    /// <summary>Writes the lower triangle in coordinate format to a stream, which is left open.</summary>
    /// <param name="stream">Where the text goes.</param>
    /// <param name="matrix">The matrix.</param>
    public static void Write(Stream stream, SymmetricMatrix matrix)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(matrix);
        MatrixMarketWriter.Write(stream, matrix);
    }

    /// <summary>Writes a vector as an array of one column to a stream, which is left open.</summary>
    /// <param name="stream">Where the text goes.</param>
    /// <param name="vector">The values.</param>
    /// <exception cref="InvalidInputException">The vector is empty or not finite.</exception>
    public static void Write(Stream stream, ReadOnlySpan<double> vector)
    {
        ArgumentNullException.ThrowIfNull(stream);
        CheckReadable(vector);
        MatrixMarketWriter.Write(stream, vector);
    }

    private static void CheckReadable(ReadOnlySpan<double> vector)
    {
        if (vector.IsEmpty)
        {
            throw new InvalidInputException(
                InputFault.WrongSize, "The vector is empty. Give at least one value to write.");
        }

        for (int row = 0; row < vector.Length; row++)
        {
            if (!double.IsFinite(vector[row]))
            {
                throw InvalidInputException.Because(
                    InputFault.NotFinite,
                    $"The vector holds {vector[row]} at row {row}, so nothing was written.",
                    "Every value must be finite.");
            }
        }
    }
}
