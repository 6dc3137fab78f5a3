namespace Bura.Hypre;

/// <summary>
/// One rank's consecutive rows of a symmetric matrix, whole: both triangles. Blocks follow each other in rank order.
/// Nothing is checked here, where only one rank would see the error; <see cref="HypreSolver"/> checks and copies the
/// rows.
/// </summary>
/// <param name="rowStarts">Where each row begins in the other two, from 0, and then their length.</param>
/// <param name="columns">
/// Each entry's column in the whole matrix, counted from 0, in any order. Repeats are summed.
/// </param>
/// <param name="values">Each entry's value.</param>
public sealed class RowBlock(ReadOnlyMemory<int> rowStarts, ReadOnlyMemory<int> columns, ReadOnlyMemory<double> values)
{
    internal ReadOnlySpan<int> RowStarts => rowStarts.Span;

    internal ReadOnlySpan<int> Columns => columns.Span;

    internal ReadOnlySpan<double> Values => values.Span;

    internal int RowCount => rowStarts.Length - 1;

    /// <summary>Copies some rows of a matrix that is small enough for one rank to hold whole.</summary>
    /// <param name="matrix">The whole matrix.</param>
    /// <param name="rows">This rank's rows, such as <see cref="MpiSession.Share"/> gives.</param>
    /// <exception cref="ArgumentOutOfRangeException">The rows lie outside the matrix.</exception>
    public static RowBlock FromMatrix(SymmetricMatrix matrix, Range rows)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        (int first, int count) = rows.GetOffsetAndLength(matrix.Size);
        int begin = matrix.RowStarts[first], end = matrix.RowStarts[first + count];
        int[] starts = Array.ConvertAll(matrix.RowStarts.Slice(first, count + 1).ToArray(), start => start - begin);
        return new RowBlock(starts, matrix.Columns[begin..end].ToArray(), matrix.Values[begin..end].ToArray());
    }
}
