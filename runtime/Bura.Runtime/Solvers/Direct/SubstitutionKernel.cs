using System.Runtime.CompilerServices;

namespace Bura;

/// <summary>Solves L Lᵀ x = b in place. It reads the factor once upwards and once downwards, and memory sets its speed.</summary>
internal static unsafe class SubstitutionKernel<T, TX>
    where T : unmanaged, ILanes<T>
    where TX : unmanaged, IUnknowns<TX, T>
{
    // Four rows at a time and short panels confuse the hardware's prefetcher. This covers the latency of memory.
    private const int BytesAhead = 4096;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Forward(ReadOnlySpan<Panel> panels, int* allRows, T* values, TX* x)
    {
        foreach (ref readonly var panel in panels)
        {
            nint width = panel.Width;
            T* row = values + panel.ValueStart;
            TX* own = x + panel.First;
            for (nint i = 0; i < width; row += ++i)
            {
                TX sum = own[i];
                for (nint k = 0; k < i; k++)
                {
                    Simd.Prefetch((byte*)(row + k) + BytesAhead);
                    sum = TX.SubtractProduct(sum, row[k], own[k]);
                }

                Simd.Prefetch((byte*)(row + i) + BytesAhead);
                own[i] = sum * row[i];
            }

            int* rows = allRows + panel.RowStart, end = rows + panel.RowCount;
            for (; rows + 4 <= end; rows += 4, row += 4 * width)
            {
                TX s0 = x[rows[0]], s1 = x[rows[1]], s2 = x[rows[2]], s3 = x[rows[3]];
                T* ahead = (T*)((byte*)row + BytesAhead);
                for (nint k = 0; k < width; k++, ahead += 4)
                {
                    PrefetchFour(ahead);
                    TX known = own[k];
                    s0 = TX.SubtractProduct(s0, row[k], known);
                    s1 = TX.SubtractProduct(s1, row[width + k], known);
                    s2 = TX.SubtractProduct(s2, row[(2 * width) + k], known);
                    s3 = TX.SubtractProduct(s3, row[(3 * width) + k], known);
                }

                x[rows[0]] = s0;
                x[rows[1]] = s1;
                x[rows[2]] = s2;
                x[rows[3]] = s3;
            }

            for (; rows < end; rows++, row += width)
            {
                TX sum = x[*rows];
                for (nint k = 0; k < width; k++)
                {
                    Simd.Prefetch((byte*)(row + k) + BytesAhead);
                    sum = TX.SubtractProduct(sum, row[k], own[k]);
                }

                x[*rows] = sum;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Backward(ReadOnlySpan<Panel> panels, int* allRows, T* values, TX* x)
    {
        for (int p = panels.Length - 1; p >= 0; p--)
        {
            ref readonly var panel = ref panels[p];
            nint width = panel.Width;
            T* row = values + panel.ValueStart + panel.ValueCount;
            TX* own = x + panel.First;
            int* start = allRows + panel.RowStart, rows = start + panel.RowCount;
            while (rows - 4 >= start)
            {
                rows -= 4;
                T* ahead = (T*)((byte*)row - BytesAhead);
                row -= 4 * width;
                TX x0 = x[rows[0]], x1 = x[rows[1]], x2 = x[rows[2]], x3 = x[rows[3]];
                for (nint k = width - 1; k >= 0; k--)
                {
                    PrefetchFour(ahead -= 4);
                    TX sum = TX.SubtractProduct(own[k], row[(3 * width) + k], x3);
                    sum = TX.SubtractProduct(sum, row[(2 * width) + k], x2);
                    sum = TX.SubtractProduct(sum, row[width + k], x1);
                    own[k] = TX.SubtractProduct(sum, row[k], x0);
                }
            }

            while (rows > start)
            {
                SubtractRow(row -= width, width, x[*--rows], own);
            }

            for (nint i = width - 1; i >= 0; i--)
            {
                row -= i + 1;
                Simd.Prefetch((byte*)(row + i) - BytesAhead);
                SubtractRow(row, i, own[i] *= row[i], own);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SubtractRow(T* row, nint length, TX known, TX* own)
    {
        for (nint k = length - 1; k >= 0; k--)
        {
            Simd.Prefetch((byte*)(row + k) - BytesAhead);
            own[k] = TX.SubtractProduct(own[k], row[k], known);
        }
    }

    // One hint for each 64-byte line of four values.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void PrefetchFour(T* values)
    {
        Simd.Prefetch(values);
        if (T.Count >= 4)
        {
            Simd.Prefetch(values + 2);
        }

        if (T.Count >= 8)
        {
            Simd.Prefetch(values + 1);
            Simd.Prefetch(values + 3);
        }
    }
}
