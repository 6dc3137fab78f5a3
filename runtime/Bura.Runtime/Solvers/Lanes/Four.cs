using System.Runtime.CompilerServices;

namespace Bura;

/// <summary>One unknown of four right-hand sides, so that a pass over the factor serves them all.</summary>
internal readonly struct Four<T>(T a, T b, T c, T d) : IUnknowns<Four<T>, T>
    where T : unmanaged, ILanes<T>
{
    private readonly T a = a, b = b, c = c, d = d;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Four<T> operator +(Four<T> x, Four<T> y) => new(x.a + y.a, x.b + y.b, x.c + y.c, x.d + y.d);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Four<T> operator *(Four<T> x, T factor) => new(x.a * factor, x.b * factor, x.c * factor, x.d * factor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Four<T> SubtractProduct(Four<T> sum, T factor, Four<T> x) => new(
        T.SubtractProduct(sum.a, factor, x.a),
        T.SubtractProduct(sum.b, factor, x.b),
        T.SubtractProduct(sum.c, factor, x.c),
        T.SubtractProduct(sum.d, factor, x.d));
}
