using System.Runtime.CompilerServices;
using Bura.Ordering;
using Bura.Vectorization;

namespace Bura.Cholesky;

/// <summary>Products with |L| and its transpose, for the rounding analysis of a supernodal factor.</summary>
internal static unsafe class MagnitudeKernel<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>Replaces x by |L|ᵀ x. Going up, a column needs only rows that are still unchanged.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void MultiplyTransposed(ReadOnlySpan<Panel> panels, int* allRows, T* values, T* x)
    {
        foreach (ref readonly var panel in panels)
        {
            T* row = values + panel.ValueStart;
            T* own = x + panel.First;
            for (int i = 0; i < panel.Width; row += ++i)
            {
                AddMultiple(own, row, i, own[i]);

                // The diagonal is stored inverted.
                own[i] /= row[i];
            }

            for (int r = 0; r < panel.RowCount; r++, row += panel.Width)
            {
                AddMultiple(own, row, panel.Width, x[allRows[panel.RowStart + r]]);
            }
        }
    }

    /// <summary>Replaces x by |L| x. Going down, a row needs only columns that are still unchanged.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(ReadOnlySpan<Panel> panels, int* allRows, T* values, T* x)
    {
        for (int p = panels.Length - 1; p >= 0; p--)
        {
            ref readonly var panel = ref panels[p];
            T* own = x + panel.First;
            T* below = values + panel.ValueStart + panel.TriangleSize;
            for (int r = 0; r < panel.RowCount; r++)
            {
                x[allRows[panel.RowStart + r]] += Dot(below + ((nint)r * panel.Width), own, panel.Width);
            }

            T* row = below;
            for (int i = panel.Width - 1; i >= 0; i--)
            {
                row -= i + 1;
                own[i] = (own[i] / row[i]) + Dot(row, own, i);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddMultiple(T* sums, T* row, int length, T factor)
    {
        for (int k = 0; k < length; k++)
        {
            sums[k] = T.AddProduct(sums[k], T.Abs(row[k]), factor);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Dot(T* row, T* x, int length)
    {
        T sum = default;
        for (int k = 0; k < length; k++)
        {
            sum = T.AddProduct(sum, T.Abs(row[k]), x[k]);
        }

        return sum;
    }
}
