using System.Runtime.CompilerServices;

namespace Bura.Vectorization;

/// <summary>One unknown of four right-hand sides, so that a pass over the factor serves them all.</summary>
internal readonly struct FourColumns<T>(T a, T b, T c, T d) : IUnknowns<FourColumns<T>, T>
    where T : unmanaged, ILanes<T>
{
    private readonly T a = a, b = b, c = c, d = d;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static FourColumns<T> operator +(FourColumns<T> x, FourColumns<T> y) =>
        new(x.a + y.a, x.b + y.b, x.c + y.c, x.d + y.d);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static FourColumns<T> operator *(FourColumns<T> x, T factor) =>
        new(x.a * factor, x.b * factor, x.c * factor, x.d * factor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static FourColumns<T> SubtractProduct(FourColumns<T> sum, T factor, FourColumns<T> x) => new(
        T.SubtractProduct(sum.a, factor, x.a),
        T.SubtractProduct(sum.b, factor, x.b),
        T.SubtractProduct(sum.c, factor, x.c),
        T.SubtractProduct(sum.d, factor, x.d));
}
