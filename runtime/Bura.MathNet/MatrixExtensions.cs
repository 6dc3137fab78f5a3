using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Storage;

namespace Bura.MathNet;

/// <summary>
/// Moves matrices between Math.NET and Bura. Time and memory follow the stored entries, so a sparse matrix stays
/// sparse.
/// </summary>
public static class MatrixExtensions
{
    /// <summary>Analyses A = M⁻¹S, as the constructor of <see cref="EllipticOperator"/> does.</summary>
    /// <param name="stiffness">S, with both triangles.</param>
    /// <param name="mass">M, with both triangles; the identity by default.</param>
    /// <param name="options">The method, known bounds, a null space, and limits.</param>
    /// <exception cref="InvalidInputException">
    /// The sizes differ, or a matrix is not finite, symmetric and positive definite.
    /// </exception>
    public static EllipticOperator ToEllipticOperator(
        this Matrix<double> stiffness, Matrix<double>? mass = null, SolverOptions? options = null) =>
        new(stiffness.ToSymmetricMatrix(), mass?.ToSymmetricMatrix(), options);

    /// <summary>Copies the non-zero entries of a sparse, diagonal or dense matrix.</summary>
    /// <param name="matrix">A square matrix.</param>
    /// <param name="stored">Whether it holds both triangles, or each off-diagonal pair once.</param>
    /// <exception cref="InvalidInputException">The matrix is not square, finite and symmetric.</exception>
    public static SymmetricMatrix ToSymmetricMatrix(
        this Matrix<double> matrix, StoredTriangles stored = StoredTriangles.Both)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        if (matrix.RowCount != matrix.ColumnCount)
        {
            throw InvalidInputException.Because(
                InputFault.WrongSize,
                $"The matrix is not square: {matrix.RowCount} by {matrix.ColumnCount}.",
                "Give a square symmetric matrix.");
        }

        if (matrix.Storage is SparseCompressedRowMatrixStorage<double> sparse)
        {
            // Math.NET's arrays may have spare room after the last entry.
            var storedColumns = sparse.ColumnIndices.AsSpan(0, sparse.ValueCount);
            var storedValues = sparse.Values.AsSpan(0, sparse.ValueCount);
            return SymmetricMatrix.FromCompressedRows(sparse.RowPointers, storedColumns, storedValues, stored);
        }

        List<int> rows = [], columns = [];
        List<double> values = [];
        foreach ((int row, int column, double value) in matrix.EnumerateIndexed(Zeros.AllowSkip))
        {
            if (value != 0)
            {
                rows.Add(row);
                columns.Add(column);
                values.Add(value);
            }
        }

        return SymmetricMatrix.FromEntries(matrix.RowCount, [.. rows], [.. columns], [.. values], stored);
    }

    /// <summary>Copies a matrix, with both triangles, into Math.NET's sparse storage.</summary>
    public static Matrix<double> ToSparseMatrix(this SymmetricMatrix matrix)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        var storage = SparseCompressedRowMatrixStorage<double>.OfCompressedSparseRowFormat(
            matrix.Size,
            matrix.Size,
            matrix.EntryCount,
            matrix.RowStarts.ToArray(),
            matrix.Columns.ToArray(),
            matrix.Values.ToArray());
        return Matrix<double>.Build.Sparse(storage);
    }
}
