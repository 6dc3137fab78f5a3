using System.Runtime.CompilerServices;
using Bura.Ordering;
using Bura.Sparse;
using Bura.Vectorization;

namespace Bura.Cholesky;

/// <summary>
/// The steps that turn one panel into columns of the Cholesky factor. The diagonal is stored inverted.
/// </summary>
internal static unsafe class PanelKernel<T, TWide>
    where T : unmanaged, ILanes<T>
    where TWide : unmanaged, ILanes<TWide>
{
    // Large shifts make the fill decay fast. The matrix is scaled to about 1, so dropping what is below this changes
    // nothing, and no product of two entries is subnormal, which some processors handle a hundred times slower.
    private const double Negligible = 1e-150;

    // The rows of a Strip, which the tile kernel takes together.
    private const int StripRows = 4;

    /// <summary>
    /// Records where each of the panel's rows begins, and fills the panel with the matrix's own entries.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Assemble(
        in Panel panel, T* values, int* rows, nint* rowOffsets, Pencil pencil, in LaneMatrix<T> matrix)
    {
        int first = panel.First, width = panel.Width;
        nint offset = 0;
        for (int i = 0; i < width; offset += ++i)
        {
            rowOffsets[first + i] = offset - first;
        }

        for (int i = 0; i < panel.RowCount; i++, offset += width)
        {
            rowOffsets[rows[i]] = offset - first;
        }

        for (nint i = 0; i < offset; i++)
        {
            values[i] = default;
        }

        var (_, starts, neighbours) = pencil.Graph;
        for (int column = first; column < first + width; column++)
        {
            values[rowOffsets[column] + column] =
                matrix.Diagonal(pencil.StiffnessDiagonal[column], pencil.MassDiagonal[column]);
            for (int p = starts[column]; p < starts[column + 1]; p++)
            {
                if (neighbours[p] > column)
                {
                    values[rowOffsets[neighbours[p]] + column] = matrix.Edge(pencil.Stiffness, pencil.Mass, p);
                }
            }
        }
    }

    /// <summary>
    /// Subtracts a finished panel's part: its rows times the transpose of the first <paramref name="columns"/> of them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Update(T* values, nint* rowOffsets, T* source, int width, int* rows, int rowCount, int columns)
    {
        if (width == 1 || columns == 1)
        {
            UpdateThin(values, rowOffsets, source, width, rows, rowCount, columns);
            return;
        }

        TileTarget<T> target;
        target.Columns = rows;
        target.Count = columns;
        for (int i = 0; i < rowCount; i += StripRows)
        {
            int last = rowCount - 1;
            target.Strip.Row0 = values + rowOffsets[rows[i]];
            target.Strip.Row1 = values + rowOffsets[rows[Math.Min(i + 1, last)]];
            target.Strip.Row2 = values + rowOffsets[rows[Math.Min(i + 2, last)]];
            target.Strip.Row3 = values + rowOffsets[rows[Math.Min(i + 3, last)]];
            target.Rows = Math.Min(StripRows, rowCount - i);
            target.Diagonal = i;
            T* strip = source + ((nint)i * width);
            var sourceRows = new Strip<T>(strip, width, 0, target.Rows);
            TileKernel<T>.Subtract<TWide>(sourceRows, source, width, 0, width, target, strip + (StripRows * width));
        }
    }

    /// <summary>
    /// Factors the triangle and solves the rows below it, a strip at a time. A pivot that is not positive leaves NaN.
    /// </summary>
    /// <param name="values">The panel, with all updates subtracted.</param>
    /// <param name="width">Its columns.</param>
    /// <param name="rowCount">Its rows below the triangle.</param>
    /// <param name="counting">0, 1, 2 and so on, up to the width.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Factor(T* values, int width, int rowCount, int* counting)
    {
        for (int i = 0; i < width; i += StripRows)
        {
            int rows = Math.Min(StripRows, width - i);
            var strip = new Strip<T>(TriangleRow(values, i), i + 1, 1, rows);
            if (i > 0)
            {
                SolveStrip(strip, rows, values, i, counting);
                var corner = new TileTarget<T>
                {
                    Strip = strip,
                    Rows = rows,
                    Columns = counting + i,
                    Count = rows,
                    Diagonal = 0,
                };
                TileKernel<T>.Subtract<TWide>(strip, strip.Row0, i + 1, 1, i, corner, values);
            }

            FactorCorner(values, i, i + rows);
        }

        T* below = TriangleRow(values, width);
        for (int i = 0; i < rowCount; i += StripRows)
        {
            int rows = Math.Min(StripRows, rowCount - i);
            SolveStrip(new Strip<T>(below + ((nint)i * width), width, 0, rows), rows, values, width, counting);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T* TriangleRow(T* values, int row) => values + (row * (row + 1) >> 1);

    // Most updates come from the leaves of the tree, and a tile would be mostly padding.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void UpdateThin(
        T* values, nint* rowOffsets, T* source, int width, int* rows, int rowCount, int columns)
    {
        for (int j = 0; j < columns; j++)
        {
            T* column = values + rows[j], y = source + (j * width), x = y;
            for (int i = j; i < rowCount; i++, x += width)
            {
                T* entry = column + rowOffsets[rows[i]];
                T sum = T.SubtractProduct(*entry, x[0], y[0]);
                for (int k = 1; k < width; k++)
                {
                    sum = T.SubtractProduct(sum, x[k], y[k]);
                }

                *entry = sum;
            }
        }
    }

    /// <summary>
    /// Solves the strip's first <paramref name="columns"/> values against the triangle: a tile for what lies to the
    /// left, then substitution.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SolveStrip(in Strip<T> strip, int rows, T* triangle, int columns, int* counting)
    {
        T* r0 = strip.Row0, r1 = strip.Row1, r2 = strip.Row2, r3 = strip.Row3;
        for (int first = 0; first < columns; first += TileKernel<T>.Columns)
        {
            int end = Math.Min(first + TileKernel<T>.Columns, columns);
            T* pivotRow = TriangleRow(triangle, first);
            if (first > 0)
            {
                var target = new TileTarget<T>
                {
                    Strip = strip,
                    Rows = rows,
                    Columns = counting + first,
                    Count = end - first,
                    Diagonal = columns,
                };

                // Successive tiles fetch the four rows of the next strip in turn.
                T* ahead = r3 + ((1 + (first >> 2 & 3)) * columns);
                TileKernel<T>.Subtract<TWide>(strip, pivotRow, first + 1, 1, first, target, ahead);
            }

            T negligible = T.Broadcast(Negligible);
            for (int j = first; j < end; pivotRow += ++j)
            {
                T x0 = r0[j], x1 = r1[j], x2 = r2[j], x3 = r3[j];
                for (int k = first; k < j; k++)
                {
                    T factor = pivotRow[k];
                    x0 = T.SubtractProduct(x0, factor, r0[k]);
                    x1 = T.SubtractProduct(x1, factor, r1[k]);
                    x2 = T.SubtractProduct(x2, factor, r2[k]);
                    x3 = T.SubtractProduct(x3, factor, r3[k]);
                }

                T inverse = pivotRow[j];
                r0[j] = T.ZeroBelow(x0 * inverse, negligible);
                r1[j] = T.ZeroBelow(x1 * inverse, negligible);
                r2[j] = T.ZeroBelow(x2 * inverse, negligible);
                r3[j] = T.ZeroBelow(x3 * inverse, negligible);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FactorCorner(T* triangle, int first, int end)
    {
        for (int i = first; i < end; i++)
        {
            T* row = TriangleRow(triangle, i);
            for (int j = first; j <= i; j++)
            {
                T* pivotRow = TriangleRow(triangle, j);
                T x = row[j];
                for (int k = first; k < j; k++)
                {
                    x = T.SubtractProduct(x, pivotRow[k], row[k]);
                }

                row[j] = j < i
                    ? T.ZeroBelow(x * pivotRow[j], T.Broadcast(Negligible))
                    : T.Broadcast(1) / T.Sqrt(x);
            }
        }
    }
}
