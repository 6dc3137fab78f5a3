using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Bura.Vectorization;

/// <summary>Two lanes in a 128-bit vector, which x64 and Arm64 both have.</summary>
internal readonly struct Lanes2(Vector128<double> value) : ILanes<Lanes2>
{
    private readonly Vector128<double> value = value;

    public static int Count => 2;

    public static bool IsFused => Fma.IsSupported || AdvSimd.Arm64.IsSupported;

    public Vector128<double> Vector => value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes2 operator +(Lanes2 x, Lanes2 y) => new(x.value + y.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes2 operator -(Lanes2 x, Lanes2 y) => new(x.value - y.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes2 operator *(Lanes2 x, Lanes2 factor) => new(x.value * factor.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes2 operator /(Lanes2 x, Lanes2 y) => new(x.value / y.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes2 Broadcast(double value) => new(Vector128.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes2 AddProduct(Lanes2 sum, Lanes2 factor, Lanes2 x) =>
        new(Fma.IsSupported ? Fma.MultiplyAdd(factor.value, x.value, sum.value)
            : AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.FusedMultiplyAdd(sum.value, factor.value, x.value)
            : sum.value + (factor.value * x.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes2 SubtractProduct(Lanes2 sum, Lanes2 factor, Lanes2 x) =>
        new(Fma.IsSupported ? Fma.MultiplyAddNegated(factor.value, x.value, sum.value)
            : AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.FusedMultiplySubtract(sum.value, factor.value, x.value)
            : sum.value - (factor.value * x.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes2 Abs(Lanes2 x) => new(Vector128.Abs(x.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes2 Sqrt(Lanes2 x) => new(Vector128.Sqrt(x.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes2 ZeroBelow(Lanes2 x, Lanes2 threshold) =>
        new(Vector128.AndNot(x.value, Vector128.LessThan(Vector128.Abs(x.value), threshold.value)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TNarrow Fold<TNarrow>(Lanes2 x)
        where TNarrow : unmanaged, ILanes<TNarrow> =>
        typeof(TNarrow) == typeof(Lanes2)
            ? (TNarrow)(object)x
            : Lanes1.Fold<TNarrow>(new(x.value.ToScalar() + x.value.GetElement(1)));
}
