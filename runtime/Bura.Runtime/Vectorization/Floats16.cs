using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Bura.Vectorization;

/// <summary>Sixteen floats in a 512-bit vector.</summary>
internal readonly struct Floats16(Vector512<float> value) : IFloatLanes<Floats16, LanePair<Lanes8>>
{
    private readonly Vector512<float> value = value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats16 operator +(Floats16 x, Floats16 y) => new(x.value + y.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats16 operator -(Floats16 x, Floats16 y) => new(x.value - y.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats16 operator *(Floats16 x, Floats16 y) => new(x.value * y.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats16 operator /(Floats16 x, Floats16 y) => new(x.value / y.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats16 Broadcast(float value) => new(Vector512.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats16 AddProduct(Floats16 sum, Floats16 factor, Floats16 x) =>
        new(Avx512F.IsSupported
            ? Avx512F.FusedMultiplyAdd(factor.value, x.value, sum.value)
            : sum.value + (factor.value * x.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats16 SubtractProduct(Floats16 sum, Floats16 factor, Floats16 x) =>
        new(Avx512F.IsSupported
            ? Avx512F.FusedMultiplyAddNegated(factor.value, x.value, sum.value)
            : sum.value - (factor.value * x.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats16 Narrow(LanePair<Lanes8> x) => new(Vector512.Narrow(x.Lower.Vector, x.Upper.Vector));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LanePair<Lanes8> Widen(Floats16 x) =>
        new(new Lanes8(Vector512.WidenLower(x.value)), new Lanes8(Vector512.WidenUpper(x.value)));
}
