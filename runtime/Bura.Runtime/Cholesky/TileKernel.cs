using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Bura.Vectorization;

namespace Bura.Cholesky;

/// <summary>
/// The one hot loop of the factorisation: dot products of four rows with other rows, subtracted from a panel.
/// </summary>
internal static unsafe class TileKernel<T>
    where T : unmanaged, ILanes<T>
{
    // A wider vector pays for the folding of its sums once a row fills this many of them.
    private const int LeastWideVectors = 4;

    // The ones at the start of OnesThenZeros: the doubles in the widest vector.
    private const int MaskOnes = 8;

    /// <summary>
    /// Lanes give no reuse by broadcast, so a 4×4 tile needs 8 loads for 16 multiply-adds, which just keeps two
    /// pipes busy. Its sums and operands need 21 registers; with only 16, a 4×3 tile fits exactly.
    /// </summary>
    public static int Columns => Simd.Has32Registers ? 4 : 3;

    private static ReadOnlySpan<double> OnesThenZeros => [1, 1, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0];

    /// <summary>
    /// Subtracts the dot products, over <paramref name="depth"/> values, of the strip's rows with the target's count of
    /// other rows.
    /// </summary>
    /// <param name="strip">Stays in the level 1 cache while the others stream past from level 2.</param>
    /// <param name="others">The first of the other rows.</param>
    /// <param name="length">The distance to the second.</param>
    /// <param name="growth">How much longer each other row is than the one before: 1 in a triangle.</param>
    /// <param name="depth">The length of the dot products.</param>
    /// <param name="target">Where they go.</param>
    /// <param name="ahead">Memory to fetch meanwhile: the next strip.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Subtract<TWide>(
        in Strip<T> strip, T* others, nint length, nint growth, int depth, in TileTarget<T> target, T* ahead)
        where TWide : unmanaged, ILanes<TWide>
    {
        // A group with few lanes fills the wide vector with consecutive values of a row, so that no lane is idle.
        if (TWide.Count > T.Count && depth >= LeastWideVectors * TWide.Count / T.Count)
        {
            Run<TWide>(strip, others, length, growth, depth, target, ahead);
        }
        else
        {
            Run<T>(strip, others, length, growth, depth, target, ahead);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Run<TSum>(
        in Strip<T> strip, T* others, nint length, nint growth, nint depth, in TileTarget<T> target, T* ahead)
        where TSum : unmanaged, ILanes<TSum>
    {
        byte* a0 = (byte*)strip.Row0, a1 = (byte*)strip.Row1, a2 = (byte*)strip.Row2, a3 = (byte*)strip.Row3;
        nint end = depth * sizeof(T), odd = sizeof(TSum) > sizeof(T) ? end & (sizeof(TSum) - 1) : 0;
        int count = Math.Min(target.Count, target.Diagonal + target.Rows);
        for (int column = 0; column < count; column += Columns)
        {
            var b = new Strip<T>(others, length, growth, count - column);
            byte* b0 = (byte*)b.Row0, b1 = (byte*)b.Row1, b2 = (byte*)b.Row2, b3 = (byte*)b.Row3;
            others += (Columns * length) + (Columns * (Columns - 1) / 2 * growth);
            length += Columns * growth;
            TSum s00 = default, s01 = default, s02 = default, s03 = default;
            TSum s10 = default, s11 = default, s12 = default, s13 = default;
            TSum s20 = default, s21 = default, s22 = default, s23 = default;
            TSum s30 = default, s31 = default, s32 = default, s33 = default;
            if (sizeof(TSum) > sizeof(T) && odd > 0)
            {
                // The values that do not fill a vector go first, with the rest of that vector masked out.
                int firstOne = MaskOnes - (int)(odd / sizeof(double));
                TSum mask = MemoryMarshal.Cast<double, TSum>(OnesThenZeros[firstOne..])[0];
                TSum y0 = *(TSum*)b0, y1 = *(TSum*)b1, y2 = *(TSum*)b2, y3 = Columns > 3 ? *(TSum*)b3 : default;
                AddRow(mask * *(TSum*)a0, y0, y1, y2, y3, ref s00, ref s01, ref s02, ref s03);
                AddRow(mask * *(TSum*)a1, y0, y1, y2, y3, ref s10, ref s11, ref s12, ref s13);
                AddRow(mask * *(TSum*)a2, y0, y1, y2, y3, ref s20, ref s21, ref s22, ref s23);
                AddRow(mask * *(TSum*)a3, y0, y1, y2, y3, ref s30, ref s31, ref s32, ref s33);
            }

            for (nint k = odd; k < end; k += sizeof(TSum))
            {
                Simd.Prefetch((byte*)ahead + k);
                TSum y0 = *(TSum*)(b0 + k), y1 = *(TSum*)(b1 + k), y2 = *(TSum*)(b2 + k);
                TSum y3 = Columns > 3 ? *(TSum*)(b3 + k) : default;
                AddRow(*(TSum*)(a0 + k), y0, y1, y2, y3, ref s00, ref s01, ref s02, ref s03);
                AddRow(*(TSum*)(a1 + k), y0, y1, y2, y3, ref s10, ref s11, ref s12, ref s13);
                AddRow(*(TSum*)(a2 + k), y0, y1, y2, y3, ref s20, ref s21, ref s22, ref s23);
                AddRow(*(TSum*)(a3 + k), y0, y1, y2, y3, ref s30, ref s31, ref s32, ref s33);
            }

            ahead += column < 3 * Columns ? depth : 0;
            int* columns = target.Columns + column;
            int left = count - column, reach = target.Diagonal - column;
            SubtractRow(target.Strip.Row0, columns, Math.Min(left, reach + 1), s00, s01, s02, s03);
            SubtractRow(
                target.Strip.Row1, columns, target.Rows > 1 ? Math.Min(left, reach + 2) : 0, s10, s11, s12, s13);
            SubtractRow(
                target.Strip.Row2, columns, target.Rows > 2 ? Math.Min(left, reach + 3) : 0, s20, s21, s22, s23);
            SubtractRow(target.Strip.Row3, columns, target.Rows > 3 ? left : 0, s30, s31, s32, s33);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddRow<TSum>(
        TSum x, TSum y0, TSum y1, TSum y2, TSum y3, ref TSum s0, ref TSum s1, ref TSum s2, ref TSum s3)
        where TSum : unmanaged, ILanes<TSum>
    {
        s0 = TSum.AddProduct(s0, x, y0);
        s1 = TSum.AddProduct(s1, x, y1);
        s2 = TSum.AddProduct(s2, x, y2);
        if (Columns > 3)
        {
            s3 = TSum.AddProduct(s3, x, y3);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SubtractRow<TSum>(T* row, int* columns, int count, TSum s0, TSum s1, TSum s2, TSum s3)
        where TSum : unmanaged, ILanes<TSum>
    {
        if (count > 0)
        {
            row[columns[0]] -= TSum.Fold<T>(s0);
            if (count > 1)
            {
                row[columns[1]] -= TSum.Fold<T>(s1);
                if (count > 2)
                {
                    row[columns[2]] -= TSum.Fold<T>(s2);
                    if (Columns > 3 && count > 3)
                    {
                        row[columns[3]] -= TSum.Fold<T>(s3);
                    }
                }
            }
        }
    }
}
