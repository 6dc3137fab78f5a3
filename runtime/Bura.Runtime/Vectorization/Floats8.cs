using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Bura.Vectorization;

/// <summary>Eight floats in a 256-bit vector.</summary>
internal readonly struct Floats8(Vector256<float> value) : IFloatLanes<Floats8, LanePair<Lanes4>>
{
    private readonly Vector256<float> value = value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats8 operator +(Floats8 x, Floats8 y) => new(x.value + y.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats8 operator -(Floats8 x, Floats8 y) => new(x.value - y.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats8 operator *(Floats8 x, Floats8 y) => new(x.value * y.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats8 operator /(Floats8 x, Floats8 y) => new(x.value / y.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats8 Broadcast(float value) => new(Vector256.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats8 AddProduct(Floats8 sum, Floats8 factor, Floats8 x) =>
        new(Fma.IsSupported
            ? Fma.MultiplyAdd(factor.value, x.value, sum.value)
            : sum.value + (factor.value * x.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats8 SubtractProduct(Floats8 sum, Floats8 factor, Floats8 x) =>
        new(Fma.IsSupported
            ? Fma.MultiplyAddNegated(factor.value, x.value, sum.value)
            : sum.value - (factor.value * x.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats8 Narrow(LanePair<Lanes4> x) => new(Vector256.Narrow(x.Lower.Vector, x.Upper.Vector));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LanePair<Lanes4> Widen(Floats8 x) =>
        new(new Lanes4(Vector256.WidenLower(x.value)), new Lanes4(Vector256.WidenUpper(x.value)));
}
