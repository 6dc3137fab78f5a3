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

    /// <summary>The panels' part of L⁻¹. Rows from <paramref name="endRow"/> on are left as they are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Forward(ReadOnlySpan<Panel> panels, int* allRows, T* values, TX* x, int endRow = int.MaxValue)
    {
        foreach (ref readonly var panel in panels)
        {
            T* row = values + panel.ValueStart;
            nint width = panel.Width;
            TX* own = x + panel.First;
            for (nint i = 0; i < width; row += ++i)
            {
                Simd.PrefetchFar((byte*)(row + i) + BytesAhead);
                Simd.PrefetchWhole(own + i + UnknownsAhead);
                own[i] = SubtractDot(own[i], row, own, i) * row[i];
            }

            int* rows = allRows + panel.RowStart;
            for (int* end = rows + panel.RowCount; rows < end && *rows < endRow; rows++, row += width)
            {
                SubtractFrom(x + *rows, row, own, width);
            }
        }
    }

    /// <summary>What <see cref="Forward"/> does to some of the rows below a panel's triangle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ForwardRows(in Panel panel, int from, int count, int* allRows, T* values, TX* x)
    {
        nint width = panel.Width;
        TX* own = x + panel.First;
        T* row = values + panel.ValueStart + panel.TriangleSize + (from * width);
        for (int* rows = allRows + panel.RowStart + from, end = rows + count; rows < end; rows++, row += width)
        {
            SubtractFrom(x + *rows, row, own, width);
        }
    }

    /// <summary>What <see cref="Backward"/> takes from some of the rows below a panel's triangle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void BackwardRows(in Panel panel, int from, int count, int* allRows, T* values, TX* x)
    {
        nint width = panel.Width;
        TX* own = x + panel.First;
        T* row = values + panel.ValueStart + panel.TriangleSize + ((from + count) * width);
        for (int* start = allRows + panel.RowStart + from, rows = start + count; rows > start;)
        {
            *own = SubtractRow(*own, row -= width, width, x[*--rows], own);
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
    private static void SubtractFrom(TX* target, T* row, TX* own, nint width)
    {
        Simd.PrefetchFar((byte*)row + BytesAhead);
        *target = SubtractDot(TX.SubtractProduct(*target, *row, *own), row + 1, own + 1, width - 1);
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
