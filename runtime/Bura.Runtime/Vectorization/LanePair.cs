using System.Runtime.CompilerServices;

namespace Bura.Vectorization;

/// <summary>Two vectors of doubles side by side, which have as many lanes as one vector of floats.</summary>
internal readonly struct LanePair<T>(T lower, T upper) : ILanes<LanePair<T>>
    where T : unmanaged, ILanes<T>
{
    public readonly T Lower = lower;
    public readonly T Upper = upper;

    public static int Count => 2 * T.Count;

    public static bool IsFused => T.IsFused;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LanePair<T> operator +(LanePair<T> x, LanePair<T> y) => new(x.Lower + y.Lower, x.Upper + y.Upper);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LanePair<T> operator -(LanePair<T> x, LanePair<T> y) => new(x.Lower - y.Lower, x.Upper - y.Upper);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LanePair<T> operator *(LanePair<T> x, LanePair<T> y) => new(x.Lower * y.Lower, x.Upper * y.Upper);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LanePair<T> operator /(LanePair<T> x, LanePair<T> y) => new(x.Lower / y.Lower, x.Upper / y.Upper);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LanePair<T> Broadcast(double value)
    {
        T half = T.Broadcast(value);
        return new(half, half);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LanePair<T> AddProduct(LanePair<T> sum, LanePair<T> factor, LanePair<T> x) =>
        new(T.AddProduct(sum.Lower, factor.Lower, x.Lower), T.AddProduct(sum.Upper, factor.Upper, x.Upper));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LanePair<T> SubtractProduct(LanePair<T> sum, LanePair<T> factor, LanePair<T> x) =>
        new(T.SubtractProduct(sum.Lower, factor.Lower, x.Lower), T.SubtractProduct(sum.Upper, factor.Upper, x.Upper));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LanePair<T> Abs(LanePair<T> x) => new(T.Abs(x.Lower), T.Abs(x.Upper));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LanePair<T> Sqrt(LanePair<T> x) => new(T.Sqrt(x.Lower), T.Sqrt(x.Upper));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LanePair<T> ZeroBelow(LanePair<T> x, LanePair<T> threshold) =>
        new(T.ZeroBelow(x.Lower, threshold.Lower), T.ZeroBelow(x.Upper, threshold.Upper));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TNarrow Fold<TNarrow>(LanePair<T> x)
        where TNarrow : unmanaged, ILanes<TNarrow> =>
        typeof(TNarrow) == typeof(LanePair<T>) ? (TNarrow)(object)x : T.Fold<TNarrow>(x.Lower + x.Upper);
}
