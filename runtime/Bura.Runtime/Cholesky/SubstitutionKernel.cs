using System.Runtime.CompilerServices;
using Bura.Ordering;
using Bura.Vectorization;

namespace Bura.Cholesky;

/// <summary>
/// Solves L Lᵀ x = b in place. Memory sets its speed, so it reads the factor strictly in order, once up and once down:
/// taking several rows at a time saves arithmetic, but measured slower.
/// </summary>
internal static unsafe class SubstitutionKernel<T, TX>
    where T : unmanaged, ILanes<T>
    where TX : unmanaged, IUnknowns<TX, T>
{
    // Far enough to keep memory busy while small panels are at work. A quarter of this, or four times, measured about
    // 5% slower.
    private const int BytesAhead = 32768;

    // The unknowns of small panels are fetched this many places ahead, for the same reason.
    private const int UnknownsAhead = 128;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Forward(ReadOnlySpan<Panel> panels, int* allRows, T* values, TX* x)
    {
        T* row = values;
        foreach (ref readonly var panel in panels)
        {
            nint width = panel.Width;
            TX* own = x + panel.First;
            for (nint i = 0; i < width; row += ++i)
            {
                Simd.PrefetchFar((byte*)(row + i) + BytesAhead);
                Simd.PrefetchWhole(own + i + UnknownsAhead);
                own[i] = SubtractDot(own[i], row, own, i) * row[i];
            }

            for (int* rows = allRows + panel.RowStart, end = rows + panel.RowCount; rows < end; rows++, row += width)
            {
                TX* target = x + *rows;
                Simd.PrefetchFar((byte*)row + BytesAhead);
                *target = SubtractDot(TX.SubtractProduct(*target, *row, *own), row + 1, own + 1, width - 1);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Backward(ReadOnlySpan<Panel> panels, int* allRows, T* values, TX* x)
    {
        T* row = values + panels[^1].ValueStart + panels[^1].ValueCount;
        for (int p = panels.Length - 1; p >= 0; p--)
        {
            ref readonly var panel = ref panels[p];
            nint width = panel.Width;
            TX* own = x + panel.First;

            // Most panels are one column wide. Their sum stays in a register, or each row would wait for the last one's
            // store.
            TX first = *own;
            for (int* start = allRows + panel.RowStart, rows = start + panel.RowCount; rows > start;)
            {
                first = SubtractRow(first, row -= width, width, x[*--rows], own);
            }

            for (nint i = width - 1; i > 0; i--)
            {
                row -= i + 1;
                Simd.PrefetchFar((byte*)(row + i) - BytesAhead);
                Simd.PrefetchWhole(own + i - UnknownsAhead);
                first = SubtractRow(first, row, i, own[i] *= row[i], own);
            }

            Simd.PrefetchFar((byte*)--row - BytesAhead);
            Simd.PrefetchWhole(own - UnknownsAhead);
            *own = first * *row;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TX SubtractDot(TX sum, T* row, TX* known, nint length)
    {
        for (nint k = 0; k < length; k++)
        {
            Simd.PrefetchFar((byte*)(row + k) + BytesAhead);
            sum = TX.SubtractProduct(sum, row[k], known[k]);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TX SubtractRow(TX first, T* row, nint length, TX known, TX* own)
    {
        for (nint k = length - 1; k > 0; k--)
        {
            Simd.PrefetchFar((byte*)(row + k) - BytesAhead);
            own[k] = TX.SubtractProduct(own[k], row[k], known);
        }

        Simd.PrefetchFar((byte*)row - BytesAhead);
        return TX.SubtractProduct(first, *row, known);
    }
}
