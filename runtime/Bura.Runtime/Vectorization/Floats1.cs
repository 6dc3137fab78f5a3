using System.Runtime.CompilerServices;

namespace Bura.Vectorization;

/// <summary>A plain float, for kernels that are written over lanes.</summary>
internal readonly struct Floats1(float value) : IFloatLanes<Floats1, Lanes1>
{
    private readonly float value = value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats1 operator +(Floats1 x, Floats1 y) => new(x.value + y.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats1 operator -(Floats1 x, Floats1 y) => new(x.value - y.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats1 operator *(Floats1 x, Floats1 y) => new(x.value * y.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats1 operator /(Floats1 x, Floats1 y) => new(x.value / y.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats1 Broadcast(float value) => new(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats1 AddProduct(Floats1 sum, Floats1 factor, Floats1 x) => sum + (factor * x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats1 SubtractProduct(Floats1 sum, Floats1 factor, Floats1 x) => sum - (factor * x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats1 Narrow(Lanes1 x) => new((float)x.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes1 Widen(Floats1 x) => new(x.value);
}
