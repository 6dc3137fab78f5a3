using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Bura;

/// <summary>Makes a thing for a lane type that is chosen at run time.</summary>
internal interface ILaneFactory<out TResult>
{
    /// <typeparam name="T">Holds one value for each shift of a group.</typeparam>
    /// <typeparam name="TWide">The widest vector in use, at least as wide as <typeparamref name="T"/>.</typeparam>
    TResult Create<T, TWide>()
        where T : unmanaged, ILanes<T>
        where TWide : unmanaged, ILanes<TWide>;
}

/// <summary>Moves numbers in and out of lanes, and chooses lane types.</summary>
internal static class Lanes
{
    /// <summary>Half the distance from 1 to the next double: the relative error of one rounding.</summary>
    public const double Roundoff = 1.1102230246251565e-16;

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

    public static TResult Create<TResult>(ILaneFactory<TResult> factory, int lanes, int widest) => (lanes, widest) switch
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
