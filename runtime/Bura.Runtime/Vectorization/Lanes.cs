using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Bura.Vectorization;

/// <summary>Moves numbers in and out of lanes, and chooses lane types.</summary>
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

    public static TResult Create<TResult>(ILaneFactory<TResult> factory, int lanes, int widest) =>
        (lanes, widest) switch
        {
            (8, 8) => factory.Create<Lanes8, Lanes8>(),
            (4, 8) => factory.Create<Lanes4, Lanes8>(),
            (2, 8) => factory.Create<Lanes2, Lanes8>(),
            (1, 8) => factory.Create<Lanes1, Lanes8>(),
            (4, 4) => factory.Create<Lanes4, Lanes4>(),
            (2, 4) => factory.Create<Lanes2, Lanes4>(),
            (1, 4) => factory.Create<Lanes1, Lanes4>(),
            (2, 2) => factory.Create<Lanes2, Lanes2>(),
            (1, 2) => factory.Create<Lanes1, Lanes2>(),
            _ => throw new ArgumentOutOfRangeException(nameof(lanes)),
        };
}
