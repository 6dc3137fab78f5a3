using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Bura.Memory;
using Bura.Sparse;
using Bura.Threading;

namespace Bura.Solvers.Krylov;

/// <summary>
/// M^-½ S M^-½ in slices of one vector's worth of rows. A slice whose rows have their entries on nearly the same
/// diagonals, as in any structured numbering, is stored by diagonals and multiplied with whole vectors. The others are
/// multiplied row by row.
/// </summary>
internal sealed class SlicedMatrix
{
    private const int BlockLength = 4096;

    // Each entry looks for its diagonal among those found so far, which must stay cheap.
    private const int MostDiagonals = 128;

    private static readonly int Height = Vector<double>.Count;

    private readonly Pencil pencil;
    private readonly double[] scales;
    private readonly int[] sliceStarts, firstColumns;
    private readonly Vector<double>[] diagonals;

    // Scaled entries in the pencil's own layout. Only irregular slices write theirs, so only those take memory.
    private readonly double[] edges;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SlicedMatrix(Pencil pencil, double[] scales)
    {
        (this.pencil, this.scales) = (pencil, scales);
        var (n, starts, columns) = pencil.Graph;
        int capacity = (int)((pencil.Graph.EdgeEnds + (long)n) * 3 / (2 * Height)) + 1;
        Blocks = new RowBlocks(n, BlockLength);
        sliceStarts = new int[((n + Height - 1) / Height) + 1];
        firstColumns = HugePages.Uninitialized<int>(capacity);
        diagonals = HugePages.Uninitialized<Vector<double>>(capacity);
        edges = HugePages.Uninitialized<double>(pencil.Graph.EdgeEnds);
        for (int slice = 0, first = 0; first < n; slice++, first += Height)
        {
            int count = first + Height <= n ? TryStoreByDiagonals(first, sliceStarts[slice]) : 0;
            sliceStarts[slice + 1] = sliceStarts[slice] + count;
            for (int row = first; count == 0 && row < Math.Min(first + Height, n); row++)
            {
                for (int p = starts[row]; p < starts[row + 1]; p++)
                {
                    edges[p] = pencil.Stiffness[p] * (scales[row] * scales[columns[p]]);
                }
            }
        }
    }

    public RowBlocks Blocks { get; }

    /// <summary>One block of rows of (Â + shift) x, and its part of the dot product with x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Multiply(int block, ReadOnlySpan<double> x, double shift, Span<double> result)
    {
        var (start, end) = Blocks[block];
        var (_, starts, columns) = pencil.Graph;
        Vector<double> dots = default;
        double dot = 0;
        for (int first = start; first < end; first += Vector<double>.Count)
        {
            int slice = first / Vector<double>.Count;
            int from = sliceStarts[slice], to = sliceStarts[slice + 1];
            if (from < to)
            {
                Vector<double> own = new(x[first..]), sum = shift * own;
                for (int d = from; d < to; d++)
                {
                    sum += diagonals[d] * new Vector<double>(x.Slice(firstColumns[d], Vector<double>.Count));
                }

                sum.CopyTo(result[first..]);
                dots += sum * own;
                continue;
            }

            for (int row = first; row < Math.Min(first + Vector<double>.Count, end); row++)
            {
                double sum = (DiagonalAt(row) + shift) * x[row];
                for (int p = starts[row]; p < starts[row + 1]; p++)
                {
                    sum += edges[p] * x[columns[p]];
                }

                dot += (result[row] = sum) * x[row];
            }
        }

        return dot + Vector.Sum(dots);
    }

    private double DiagonalAt(int row) => pencil.StiffnessDiagonal[row] * (scales[row] * scales[row]);

    /// <returns>The number of diagonals stored, or zero if over a third of their values would be padding.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int TryStoreByDiagonals(int first, int at)
    {
        var (n, starts, columns) = pencil.Graph;
        long entries = starts[first + Height] - starts[first] + (long)Height;
        int most = (int)Math.Min(MostDiagonals, entries * 3 / (2 * Height));
        int count = 1;
        var values = MemoryMarshal.Cast<Vector<double>, double>(diagonals.AsSpan(at, most));
        var known = firstColumns.AsSpan(at, most);
        values.Clear();
        known[0] = first;
        for (int lane = 0, row = first; lane < Height; lane++, row++)
        {
            values[lane] = DiagonalAt(row);
            for (int p = starts[row]; p < starts[row + 1]; p++)
            {
                int column = columns[p] - lane, d = known[..count].IndexOf(column);
                if (d < 0)
                {
                    if (count == most || column < 0 || column + Height > n)
                    {
                        return 0;
                    }

                    known[d = count++] = column;
                }

                values[(d * Height) + lane] = pencil.Stiffness[p] * (scales[row] * scales[columns[p]]);
            }
        }

        return count;
    }
}
