using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Bura.Vectorization;

/// <summary>Four lanes in a 256-bit vector.</summary>
internal readonly struct Lanes4(Vector256<double> value) : ILanes<Lanes4>
{
    private readonly Vector256<double> value = value;

    public static int Count => 4;

    public static bool IsFused => Fma.IsSupported;

    public Vector256<double> Vector => value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes4 operator +(Lanes4 x, Lanes4 y) => new(x.value + y.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes4 operator -(Lanes4 x, Lanes4 y) => new(x.value - y.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes4 operator *(Lanes4 x, Lanes4 factor) => new(x.value * factor.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes4 operator /(Lanes4 x, Lanes4 y) => new(x.value / y.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes4 Broadcast(double value) => new(Vector256.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes4 AddProduct(Lanes4 sum, Lanes4 factor, Lanes4 x) =>
        new(Fma.IsSupported
            ? Fma.MultiplyAdd(factor.value, x.value, sum.value)
            : sum.value + (factor.value * x.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes4 SubtractProduct(Lanes4 sum, Lanes4 factor, Lanes4 x) =>
        new(Fma.IsSupported
            ? Fma.MultiplyAddNegated(factor.value, x.value, sum.value)
            : sum.value - (factor.value * x.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes4 Abs(Lanes4 x) => new(Vector256.Abs(x.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes4 Sqrt(Lanes4 x) => new(Vector256.Sqrt(x.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes4 ZeroBelow(Lanes4 x, Lanes4 threshold) =>
        new(Vector256.AndNot(x.value, Vector256.LessThan(Vector256.Abs(x.value), threshold.value)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TNarrow Fold<TNarrow>(Lanes4 x)
        where TNarrow : unmanaged, ILanes<TNarrow> =>
        typeof(TNarrow) == typeof(Lanes4)
            ? (TNarrow)(object)x
            : Lanes2.Fold<TNarrow>(new(x.value.GetLower() + x.value.GetUpper()));
}
