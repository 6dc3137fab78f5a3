using System.Runtime.CompilerServices;
using Bura.Vectorization;

namespace Bura.RandomFields.Dense;

/// <summary>
/// A matrix product in tiles that stay in registers, from operands packed in the order of reading (Goto and van de
/// Geijn, 2008). Each entry is summed in the same order wherever its tile lies.
/// </summary>
internal static unsafe class ProductKernel<T>
    where T : unmanaged, ILanes<T>
{
    private static int TileRows => 3 * T.Count;

    // Three vectors for each column, three of the left operand and one broadcast must fit the registers.
    // A tile is also a whole number of vectors wide, which matters where the widest ones are emulated.
    private static bool HasWideTile
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Simd.Has32Registers || T.Count == 8;
    }

    private static int TileColumns
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => HasWideTile ? 8 : 4;
    }

    /// <summary>Packs some rows of the right operand, from a multiple of the tile's width on, with the signs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void PackRight(in Product product, int first, int end, double* packed)
    {
        int depth = product.Depth;
        for (int column = first; column < end; column += TileColumns)
        {
            double* tile = packed + ((long)column * depth);
            Pack(product.Right.From(column, 0), Math.Min(TileColumns, end - column), TileColumns, depth, tile);
            for (int k = 0; product.Signs is not null && k < depth; k++)
            {
                T sign = T.Broadcast(product.Signs[k]);
                for (int i = 0; i < TileColumns; i += T.Count)
                {
                    *(T*)(tile + (k * TileColumns) + i) *= sign;
                }
            }
        }
    }

    /// <summary>Updates some rows of the target.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Update(in Product product, int first, int end, double* right, double* left)
    {
        int depth = product.Depth;
        for (int row = first; row < end; row += TileRows)
        {
            double* tile = left + ((row - first) * depth);
            Pack(product.Left.From(row, 0), Math.Min(TileRows, end - row), TileRows, depth, tile);
        }

        double* edge = stackalloc double[TileRows * TileColumns];
        long step = product.Target.ColumnStep;
        int columns = product.IsLower ? Math.Min(product.Columns, end) : product.Columns;
        for (int column = 0; column < columns; column += TileColumns)
        {
            int width = Math.Min(TileColumns, columns - column);
            int skipped = product.IsLower ? Math.Max(column - first, 0) / TileRows * TileRows : 0;
            double* rightTile = right + ((long)column * depth);
            for (int row = first + skipped; row < end; row += TileRows)
            {
                double* leftTile = left + ((row - first) * depth), target = product.Target.At(row, column);
                int height = Math.Min(TileRows, end - row);
                if (height == TileRows && width == TileColumns)
                {
                    Tile((T*)leftTile, rightTile, depth, target, step);
                    continue;
                }

                new Span<double>(edge, TileRows * TileColumns).Clear();
                Tile((T*)leftTile, rightTile, depth, edge, TileRows);
                for (int j = 0; j < width; j++)
                {
                    ColumnKernel.AddMultiple(1, edge + (j * TileRows), target + (j * step), height);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Pack(Block source, int rows, int tileRows, int depth, double* tile)
    {
        if (rows == tileRows && source.RowStep == 1)
        {
            double* column = source.Start;
            for (int k = 0; k < depth; k++, column += source.ColumnStep, tile += tileRows)
            {
                for (int i = 0; i < tileRows; i += T.Count)
                {
                    *(T*)(tile + i) = *(T*)(column + i);
                }
            }

            return;
        }

        new Span<double>(tile, tileRows * depth).Clear();
        for (int k = 0; k < depth; k++, tile += tileRows)
        {
            double* entry = source.At(0, k);
            for (int i = 0; i < rows; i++, entry += source.RowStep)
            {
                tile[i] = *entry;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Tile(T* left, double* right, int depth, double* target, long step)
    {
        for (int j = 0; j < TileColumns; j++)
        {
            Simd.Prefetch(target + (j * step));
            Simd.Prefetch(target + (j * step) + T.Count);
            Simd.Prefetch(target + (j * step) + (2 * T.Count));
            Simd.Prefetch(target + (j * step) + TileRows - 1);
        }

        T a0 = default, b0 = default, c0 = default;
        T a1 = default, b1 = default, c1 = default;
        T a2 = default, b2 = default, c2 = default;
        T a3 = default, b3 = default, c3 = default;
        T a4 = default, b4 = default, c4 = default;
        T a5 = default, b5 = default, c5 = default;
        T a6 = default, b6 = default, c6 = default;
        T a7 = default, b7 = default, c7 = default;
        for (T* end = left + (3 * depth); left < end; left += 3, right += TileColumns)
        {
            T top = left[0], middle = left[1], bottom = left[2];
            Accumulate(ref a0, ref b0, ref c0, top, middle, bottom, right[0]);
            Accumulate(ref a1, ref b1, ref c1, top, middle, bottom, right[1]);
            Accumulate(ref a2, ref b2, ref c2, top, middle, bottom, right[2]);
            Accumulate(ref a3, ref b3, ref c3, top, middle, bottom, right[3]);
            if (HasWideTile)
            {
                Accumulate(ref a4, ref b4, ref c4, top, middle, bottom, right[4]);
                Accumulate(ref a5, ref b5, ref c5, top, middle, bottom, right[5]);
                Accumulate(ref a6, ref b6, ref c6, top, middle, bottom, right[6]);
                Accumulate(ref a7, ref b7, ref c7, top, middle, bottom, right[7]);
            }
        }

        Deduct(target, a0, b0, c0);
        Deduct(target + step, a1, b1, c1);
        Deduct(target + (2 * step), a2, b2, c2);
        Deduct(target + (3 * step), a3, b3, c3);
        if (HasWideTile)
        {
            Deduct(target + (4 * step), a4, b4, c4);
            Deduct(target + (5 * step), a5, b5, c5);
            Deduct(target + (6 * step), a6, b6, c6);
            Deduct(target + (7 * step), a7, b7, c7);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(ref T a, ref T b, ref T c, T top, T middle, T bottom, double right)
    {
        T factor = T.Broadcast(right);
        a = T.AddProduct(a, factor, top);
        b = T.AddProduct(b, factor, middle);
        c = T.AddProduct(c, factor, bottom);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Deduct(double* column, T a, T b, T c)
    {
        var target = (T*)column;
        target[0] -= a;
        target[1] -= b;
        target[2] -= c;
    }
}
