using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Bura.Vectorization;

/// <summary>Moves numbers in and out of lanes, and divides shifts into groups.</summary>
internal static class Lanes
{
    public static Span<double> Of<T>(ref T lanes)
        where T : unmanaged, ILanes<T> => MemoryMarshal.Cast<T, double>(new Span<T>(ref lanes));

    public static double Get<T>(T lanes, int lane)
        where T : unmanaged, ILanes<T> => Of(ref lanes)[lane];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum<T>(T lanes)
        where T : unmanaged, ILanes<T> => T.Fold<Lanes1>(lanes).Value;

    /// <summary>The lanes of each group: full groups, then the narrowest vector that holds the rest.</summary>
    public static int[] Groups(int shifts, int widest)
    {
        int rest = (int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)(shifts % widest));
        return [.. Enumerable.Repeat(widest, shifts / widest), .. rest > 0 ? [rest] : Array.Empty<int>()];
    }
}
