using System.Runtime.CompilerServices;
using Bura.Threading;
using Bura.Vectorization;

namespace Bura.RandomFields.Dense;

/// <summary><see cref="DenseAlgebra"/> for one width of vector.</summary>
internal sealed unsafe class LaneAlgebra<T>(RowLoop? loop) : DenseAlgebra
    where T : unmanaged, ILanes<T>
{
    // So many rows and terms of the left operand fill 384 KiB, which stays in the level 2 cache.
    private const int BandRows = 192, SlabDepth = 256;

    // The widest tile. Panels are split at multiples of it, and no further than to it.
    private const int StripWidth = 8;

    // A product with fewer multiplications is over before another thread has woken.
    private const double LeastSharedWork = 1e6;

    // Entries decay exponentially under a large shift. Products of smaller ones would be subnormal, and slow.
    private const double Negligible = 1e-120;

    private readonly Scratch packedRight = new();
    private readonly Scratch packedLeft = new();
    private Product slab;
    private bool isPacking;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Subtract(in Product product)
    {
        if (product.Rows == 0 || product.Depth == 0)
        {
            return;
        }

        packedLeft.Reserve((long)(loop?.Threads ?? 1) * BandRows * SlabDepth);
        packedRight.Reserve((long)Bands(product.Columns) * BandRows * SlabDepth);
        bool isShared = (double)product.Rows * product.Columns * product.Depth > LeastSharedWork;
        int slabs = (product.Depth + SlabDepth - 1) / SlabDepth, step = (product.Depth + slabs - 1) / slabs;
        for (int done = 0; done < product.Depth; done += step)
        {
            slab = product;
            slab.Left = product.Left.From(0, done);
            slab.Right = product.Right.From(0, done);
            slab.Depth = Math.Min(step, product.Depth - done);
            slab.Signs = product.Signs is null ? null : product.Signs + done;
            isPacking = true;
            RunBands(Bands(product.Columns), isShared);
            isPacking = false;
            RunBands(Bands(product.Rows), isShared);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Factor(Block panel, int rows, int columns, double* signs)
    {
        if (columns <= StripWidth)
        {
            return FactorStrip(panel, rows, columns, signs);
        }

        int half = ((columns / 2) + StripWidth - 1) / StripWidth * StripWidth;
        if (!Factor(panel, rows, half, signs))
        {
            return false;
        }

        Block rest = panel.From(half, half), done = panel.From(half, 0);
        Subtract(new Product(rest, done, done, rows - half, columns - half, half) { Signs = signs, IsLower = true });
        return Factor(rest, rows - half, columns - half, signs + half);
    }

    public override void Dispose()
    {
        packedLeft.Dispose();
        packedRight.Dispose();
    }

    private static int Bands(int rows) => (rows + BandRows - 1) / BandRows;

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool FactorStrip(Block strip, int rows, int columns, double* signs)
    {
        double* multiples = stackalloc double[StripWidth];
        for (int j = 0; j < columns; j++)
        {
            double* column = strip.At(0, j);
            double pivot = column[j];
            for (int k = 0; k < j; k++)
            {
                multiples[k] = signs[k] * *strip.At(j, k);
                pivot -= multiples[k] * *strip.At(j, k);
            }

            if (signs[j] * pivot is not (> 0 and <= double.MaxValue))
            {
                return false;
            }

            column[j] = Math.Sqrt(signs[j] * pivot);
            double scale = signs[j] / column[j];
            if (rows - j <= T.Count)
            {
                EliminateRows<Lanes1>(strip, j, rows, multiples, scale);
            }
            else
            {
                EliminateRows<T>(strip, j, rows, multiples, scale);
            }
        }

        return true;
    }

    // The last vector overlaps the one before it, so it is computed first and stored last.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void EliminateRows<TRows>(Block strip, int j, int rows, double* multiples, double scale)
        where TRows : unmanaged, ILanes<TRows>
    {
        int lastRow = rows - TRows.Count;
        if (lastRow <= j)
        {
            return;
        }

        double* column = strip.At(0, j);
        TRows last = Eliminated<TRows>(strip.Start + lastRow, strip.ColumnStep, j, multiples, scale);
        for (int row = j + 1; row < lastRow; row += TRows.Count)
        {
            *(TRows*)(column + row) = Eliminated<TRows>(strip.Start + row, strip.ColumnStep, j, multiples, scale);
        }

        *(TRows*)(column + lastRow) = last;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TRows Eliminated<TRows>(double* row, long step, int j, double* multiples, double scale)
        where TRows : unmanaged, ILanes<TRows>
    {
        TRows sum = *(TRows*)(row + (j * step));
        for (int k = 0; k < j; k++, row += step)
        {
            sum = TRows.SubtractProduct(sum, TRows.Broadcast(multiples[k]), *(TRows*)row);
        }

        return TRows.ZeroBelow(sum * TRows.Broadcast(scale), TRows.Broadcast(Negligible));
    }

    private void RunBands(int bands, bool isShared)
    {
        if (isShared && loop is not null && bands > 1)
        {
            loop.ForParts(bands, RunBand);
            return;
        }

        for (int band = 0; band < bands; band++)
        {
            RunBand(band, 0);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunBand(int part, int worker)
    {
        if (isPacking)
        {
            int column = part * BandRows;
            ProductKernel<T>.PackRight(slab, column, Math.Min(column + BandRows, slab.Columns), packedRight.Start);
            return;
        }

        // The last bands of a triangle are the longest, so they start first.
        int row = (Bands(slab.Rows) - 1 - part) * BandRows;
        double* left = packedLeft.Start + ((long)worker * BandRows * SlabDepth);
        ProductKernel<T>.Update(slab, row, Math.Min(row + BandRows, slab.Rows), packedRight.Start, left);
    }
}
