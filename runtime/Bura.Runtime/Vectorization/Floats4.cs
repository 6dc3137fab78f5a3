using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Bura.Vectorization;

/// <summary>Four floats in a 128-bit vector.</summary>
internal readonly struct Floats4(Vector128<float> value) : IFloatLanes<Floats4, LanePair<Lanes2>>
{
    private readonly Vector128<float> value = value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats4 operator +(Floats4 x, Floats4 y) => new(x.value + y.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats4 operator -(Floats4 x, Floats4 y) => new(x.value - y.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats4 operator *(Floats4 x, Floats4 y) => new(x.value * y.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats4 operator /(Floats4 x, Floats4 y) => new(x.value / y.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats4 Broadcast(float value) => new(Vector128.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats4 AddProduct(Floats4 sum, Floats4 factor, Floats4 x) =>
        new(Fma.IsSupported ? Fma.MultiplyAdd(factor.value, x.value, sum.value)
            : AdvSimd.IsSupported ? AdvSimd.FusedMultiplyAdd(sum.value, factor.value, x.value)
            : sum.value + (factor.value * x.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats4 SubtractProduct(Floats4 sum, Floats4 factor, Floats4 x) =>
        new(Fma.IsSupported ? Fma.MultiplyAddNegated(factor.value, x.value, sum.value)
            : AdvSimd.IsSupported ? AdvSimd.FusedMultiplySubtract(sum.value, factor.value, x.value)
            : sum.value - (factor.value * x.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats4 Narrow(LanePair<Lanes2> x) => new(Vector128.Narrow(x.Lower.Vector, x.Upper.Vector));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LanePair<Lanes2> Widen(Floats4 x) =>
        new(new Lanes2(Vector128.WidenLower(x.value)), new Lanes2(Vector128.WidenUpper(x.value)));
}
