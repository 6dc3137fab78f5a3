using Bura.Sparse;

namespace Bura;

/// <summary>
/// An immutable sparse symmetric matrix of finite doubles, in compressed rows. Both triangles and the whole
/// diagonal are stored, and each row's columns ascend. Safe to share between threads.
/// </summary>
public sealed class SymmetricMatrix
{
    /// <summary>The largest number of rows.</summary>
    public const int MaxSize = 250_000_000;

    /// <summary>The largest number of stored entries, counting both triangles.</summary>
    public const int MaxEntryCount = 2_000_000_000;

    // The kernels trust these arrays, so only code that has checked them may call this.
    internal SymmetricMatrix(int[] rowStarts, int[] columns, double[] values, MatrixOrigin origin)
    {
        RowStartArray = rowStarts;
        ColumnArray = columns;
        ValueArray = values;
        Origin = origin;
    }

    /// <summary>The number of rows, and of columns.</summary>
    public int Size => RowStartArray.Length - 1;

    /// <summary>The number of stored entries, counting both triangles.</summary>
    public int EntryCount => RowStartArray[Size];

    /// <summary>
    /// Where each row begins in <see cref="Columns"/> and <see cref="Values"/>, then <see cref="EntryCount"/>.
    /// </summary>
    public ReadOnlySpan<int> RowStarts => RowStartArray;

    /// <summary>The column of each stored entry, counted from 0.</summary>
    public ReadOnlySpan<int> Columns => ColumnArray.AsSpan(0, EntryCount);

    /// <summary>The value of each stored entry.</summary>
    public ReadOnlySpan<double> Values => ValueArray.AsSpan(0, EntryCount);

    internal int[] RowStartArray { get; }

    internal int[] ColumnArray { get; }

    internal double[] ValueArray { get; }

    internal MatrixOrigin Origin { get; }

    internal bool IsDiagonal => EntryCount == Size;

    /// <summary>The entry at a row and column counted from 0; zero where none is stored.</summary>
    public double this[int row, int column]
    {
        get
        {
            MatrixAssembly.CheckPosition(Size, row, column);
            int start = RowStartArray[row];
            int found = Array.BinarySearch(ColumnArray, start, RowStartArray[row + 1] - start, column);
            return found < 0 ? 0 : ValueArray[found];
        }
    }

    /// <summary>Builds a matrix from entries in any order, counted from 0. Repeated entries are summed.</summary>
    /// <exception cref="InvalidInputException">
    /// An index is out of range, a value is not finite, or the matrix is not symmetric.
    /// </exception>
    public static SymmetricMatrix FromEntries(
        int size,
        ReadOnlySpan<int> rows,
        ReadOnlySpan<int> columns,
        ReadOnlySpan<double> values,
        StoredTriangles stored = StoredTriangles.Both) =>
        MatrixAssembly.FromEntries(size, rows, columns, values, stored, default);

    /// <summary>Copies a matrix from compressed rows (or, equally, compressed columns), counted from 0.</summary>
    /// <exception cref="InvalidInputException">
    /// An index is out of range, a value is not finite, or the matrix is not symmetric.
    /// </exception>
    public static SymmetricMatrix FromCompressedRows(
        ReadOnlySpan<int> rowStarts,
        ReadOnlySpan<int> columns,
        ReadOnlySpan<double> values,
        StoredTriangles stored = StoredTriangles.Both)
    {
        int[] rows = MatrixAssembly.ExpandRows(rowStarts, columns.Length);
        return FromEntries(rowStarts.Length - 1, rows, columns, values, stored);
    }

    /// <summary>Builds a diagonal matrix, such as a lumped mass.</summary>
    /// <exception cref="InvalidInputException">The diagonal is empty or holds a value that is not finite.</exception>
    public static SymmetricMatrix FromDiagonal(ReadOnlySpan<double> diagonal)
    {
        int[] indices = [.. Enumerable.Range(0, diagonal.Length)];
        return FromEntries(diagonal.Length, indices, indices, diagonal, StoredTriangles.One);
    }

    /// <summary>
    /// Sets <paramref name="result"/> to this matrix times <paramref name="x"/>. The two must not overlap.
    /// </summary>
    public void Multiply(ReadOnlySpan<double> x, Span<double> result)
    {
        if (x.Length != Size || result.Length != Size)
        {
            throw InvalidInputException.Because(
                InputFault.WrongSize,
                $"The matrix has {Size} rows, but the vectors have {x.Length} and {result.Length}.",
                FormattableString.Invariant($"Give both {Size} values."));
        }

        if (x.Overlaps(result))
        {
            throw new InvalidInputException(
                InputFault.Overlap, "The vector and the result overlap. Give the result its own memory.");
        }

        int[] starts = RowStartArray, columns = ColumnArray;
        double[] values = ValueArray;
        for (int row = 0; row < result.Length; row++)
        {
            double sum = 0;
            for (int p = starts[row], end = starts[row + 1]; p < end; p++)
            {
                sum += values[p] * x[columns[p]];
            }

            result[row] = sum;
        }
    }

    /// <summary>Takes over arrays that are right by construction: both triangles, with ascending columns.</summary>
    internal static SymmetricMatrix FromOwnRows(int[] rowStarts, int[] columns, double[] values) =>
        new(rowStarts, columns, values, default);

    internal double[] CopyDiagonal()
    {
        var diagonal = new double[Size];
        for (int row = 0; row < diagonal.Length; row++)
        {
            diagonal[row] = ValueArray[Array.IndexOf(ColumnArray, row, RowStartArray[row])];
        }

        return diagonal;
    }
}
