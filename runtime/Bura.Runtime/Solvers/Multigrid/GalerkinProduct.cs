using System.Runtime.CompilerServices;
using Bura.Memory;
using Bura.Sparse;
using Bura.Threading;

namespace Bura.Solvers.Multigrid;

/// <summary>
/// The next level: PᵀSP, and PᵀMP lumped. Lumping can only add mass, which makes a coarse correction cautious just
/// where the sweeps do well without it, and it spares every coarse kernel a second matrix.
/// </summary>
internal sealed class GalerkinProduct
{
    private const int PartLength = 1024;

    private readonly Pencil fine;
    private readonly Prolongation prolongation;
    private readonly int[] transposedStarts;
    private readonly Link[] transposed;
    private readonly RowBlocks parts;
    private readonly (int[] Columns, double[] Values)[] pieces;
    private readonly int[] starts;
    private readonly double[] diagonal;
    private readonly double[] mass;
    private long entriesLeft;

    private GalerkinProduct(Pencil fine, Prolongation prolongation, long mostEntries)
    {
        (this.fine, this.prolongation, entriesLeft) = (fine, prolongation, mostEntries);
        int size = prolongation.CoarseSize;
        (starts, diagonal, mass) = (new int[size + 1], new double[size], new double[size]);
        (transposedStarts, transposed) = Transpose();
        parts = new RowBlocks(size, PartLength);
        pieces = new (int[], double[])[parts.Count];
    }

    /// <summary>The product, or null if it has more entries off the diagonal than allowed.</summary>
    public static Pencil? Of(Pencil fine, Prolongation prolongation, int mostEntries, RowLoop loop)
    {
        var product = new GalerkinProduct(fine, prolongation, mostEntries);
        var scratch = new Scratch?[loop.Threads];
        loop.ForParts(product.parts.Count, (part, worker) =>
            product.Multiply(part, scratch[worker] ??= new Scratch(fine.Size, prolongation.CoarseSize)));
        return product.entriesLeft < 0 ? null : product.Join(loop);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int[] Starts, Link[] Links) Transpose()
    {
        // Counted two places up and filled one place up, the cursors end as the starts.
        var cursors = new int[prolongation.CoarseSize + 2];
        for (int row = 0; row < fine.Size; row++)
        {
            foreach (var weight in prolongation.Row(row))
            {
                cursors[weight.Index + 2]++;
            }
        }

        Graph.AddUpLengths(cursors);
        var links = HugePages.Uninitialized<Link>(cursors[^1]);
        for (int row = 0; row < fine.Size; row++)
        {
            foreach (var weight in prolongation.Row(row))
            {
                links[cursors[weight.Index + 1]++] = new Link(row, weight.Value);
            }
        }

        return (cursors, links);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Multiply(int part, Scratch scratch)
    {
        var (start, end) = parts[part];
        int used = 0;
        for (int row = start; row < end && used <= Volatile.Read(ref entriesLeft); row++)
        {
            mass[row] = GatherFineRows(row, scratch.Fine);
            Project(scratch.Fine, scratch.Coarse);
            diagonal[row] = scratch.Coarse.Take(row);
            scratch.Reserve(used + scratch.Coarse.Touched.Length);
            var (columns, values, first) = (scratch.Columns, scratch.Values, used);
            foreach (int column in scratch.Coarse.Touched)
            {
                (columns[used], values[used]) = (column, scratch.Coarse.Take(column));
                used += values[used] != 0 ? 1 : 0;
            }

            starts[row + 1] = used - first;
        }

        Interlocked.Add(ref entriesLeft, -used);
        pieces[part] = (scratch.Columns[..used], scratch.Values[..used]);
    }

    /// <summary>One row of PᵀS.</summary>
    /// <returns>The lumped mass of that coarse row.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double GatherFineRows(int coarseRow, SparseAccumulator sum)
    {
        var (_, fineStarts, columns) = fine.Graph;
        double lumped = 0;
        sum.Restart();
        foreach (var (row, weight) in transposed.AsSpan(transposedStarts[coarseRow]..transposedStarts[coarseRow + 1]))
        {
            var (first, length) = (fineStarts[row], fineStarts[row + 1] - fineStarts[row]);
            sum.Add(row, weight * fine.StiffnessDiagonal[row]);
            sum.Add(columns.AsSpan(first, length), fine.Stiffness.AsSpan(first, length), weight);
            lumped += weight * fine.MassDiagonal[row];
        }

        return lumped;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Project(SparseAccumulator fineRow, SparseAccumulator coarseRow)
    {
        coarseRow.Restart();
        foreach (int row in fineRow.Touched)
        {
            coarseRow.Add(prolongation.Row(row), fineRow.Take(row));
        }
    }

    private Pencil Join(RowLoop loop)
    {
        int size = prolongation.CoarseSize;
        Graph.AddUpLengths(starts);
        var columns = HugePages.Uninitialized<int>(starts[size]);
        var values = HugePages.Uninitialized<double>(starts[size]);
        loop.ForParts(parts.Count, (part, _) =>
        {
            pieces[part].Columns.CopyTo(columns, starts[parts[part].Start]);
            pieces[part].Values.CopyTo(values, starts[parts[part].Start]);
        });
        return new Pencil(new Graph(size, starts, columns), values, null, diagonal, mass);
    }

    private sealed class Scratch(int fineSize, int coarseSize)
    {
        public int[] Columns = [];
        public double[] Values = [];

        public SparseAccumulator Fine { get; } = new(fineSize);

        public SparseAccumulator Coarse { get; } = new(coarseSize);

        public void Reserve(int entries)
        {
            if (entries > Columns.Length)
            {
                Array.Resize(ref Columns, 2 * entries);
                Array.Resize(ref Values, 2 * entries);
            }
        }
    }
}
