using System.Runtime.CompilerServices;

namespace Bura.Vectorization;

/// <summary>One lane: a plain double, for kernels that are written over lanes.</summary>
internal readonly struct Lanes1(double value) : ILanes<Lanes1>
{
    public readonly double Value = value;

    public static int Count => 1;

    public static bool IsFused => Lanes2.IsFused;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes1 operator +(Lanes1 x, Lanes1 y) => new(x.Value + y.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes1 operator -(Lanes1 x, Lanes1 y) => new(x.Value - y.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes1 operator *(Lanes1 x, Lanes1 factor) => new(x.Value * factor.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes1 operator /(Lanes1 x, Lanes1 y) => new(x.Value / y.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes1 Broadcast(double value) => new(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes1 AddProduct(Lanes1 sum, Lanes1 factor, Lanes1 x) =>
        new(IsFused
            ? Math.FusedMultiplyAdd(factor.Value, x.Value, sum.Value)
            : sum.Value + (factor.Value * x.Value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes1 SubtractProduct(Lanes1 sum, Lanes1 factor, Lanes1 x) =>
        new(IsFused
            ? Math.FusedMultiplyAdd(-factor.Value, x.Value, sum.Value)
            : sum.Value - (factor.Value * x.Value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes1 Abs(Lanes1 x) => new(Math.Abs(x.Value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes1 Sqrt(Lanes1 x) => new(Math.Sqrt(x.Value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes1 ZeroBelow(Lanes1 x, Lanes1 threshold) => Math.Abs(x.Value) < threshold.Value ? default : x;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TNarrow Fold<TNarrow>(Lanes1 x)
        where TNarrow : unmanaged, ILanes<TNarrow> => TNarrow.Broadcast(x.Value);
}
