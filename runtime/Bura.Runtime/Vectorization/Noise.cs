using System.Runtime.CompilerServices;
using Bura.Memory;

namespace Bura.Vectorization;

/// <summary>
/// Random-looking numbers that depend on the row alone: the same on every run, however rows are spread.
/// </summary>
internal static class Noise
{
    // 2⁶⁴ over the golden ratio: odd, and with no pattern in its bits.
    private const ulong Multiplier = 0x9E3779B97F4A7C15;
    private const int Rounds = 3;
    private const double Width = 3;

    /// <summary>Values spread evenly within 1.5 of <paramref name="mean"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Vector(int size, long firstRow = 0, double mean = 0)
    {
        var values = HugePages.Uninitialized<double>(size);
        for (int i = 0; i < size; i++)
        {
            double share = (Mix((ulong)(firstRow + i + 1)) >> 11) / (double)(1UL << 53);
            values[i] = mean + (Width * (share - 0.5));
        }

        return values;
    }

    /// <summary>Lets every bit affect the high bits of the result.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Mix(ulong state)
    {
        for (int round = 0; round < Rounds; round++)
        {
            state = (state ^ (state >> 29)) * Multiplier;
        }

        return state;
    }
}
