using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Bura.Vectorization;

/// <summary>Eight lanes in a 512-bit vector.</summary>
internal readonly struct Lanes8(Vector512<double> value) : ILanes<Lanes8>
{
    private readonly Vector512<double> value = value;

    public static int Count => 8;

    public static bool IsFused => Avx512F.IsSupported;

    public Vector512<double> Vector => value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes8 operator +(Lanes8 x, Lanes8 y) => new(x.value + y.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes8 operator -(Lanes8 x, Lanes8 y) => new(x.value - y.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes8 operator *(Lanes8 x, Lanes8 factor) => new(x.value * factor.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes8 operator /(Lanes8 x, Lanes8 y) => new(x.value / y.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes8 Broadcast(double value) => new(Vector512.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes8 AddProduct(Lanes8 sum, Lanes8 factor, Lanes8 x) =>
        new(Avx512F.IsSupported
            ? Avx512F.FusedMultiplyAdd(factor.value, x.value, sum.value)
            : sum.value + (factor.value * x.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes8 SubtractProduct(Lanes8 sum, Lanes8 factor, Lanes8 x) =>
        new(Avx512F.IsSupported
            ? Avx512F.FusedMultiplyAddNegated(factor.value, x.value, sum.value)
            : sum.value - (factor.value * x.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes8 Abs(Lanes8 x) => new(Vector512.Abs(x.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes8 Sqrt(Lanes8 x) => new(Vector512.Sqrt(x.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes8 ZeroBelow(Lanes8 x, Lanes8 threshold) =>
        new(Vector512.AndNot(x.value, Vector512.LessThan(Vector512.Abs(x.value), threshold.value)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TNarrow Fold<TNarrow>(Lanes8 x)
        where TNarrow : unmanaged, ILanes<TNarrow> =>
        typeof(TNarrow) == typeof(Lanes8)
            ? (TNarrow)(object)x
            : Lanes4.Fold<TNarrow>(new(x.value.GetLower() + x.value.GetUpper()));
}
