using System.Runtime.CompilerServices;

namespace Bura.Vectorization;

/// <summary>
/// A sum of products carried in twice the precision of a double, for residuals in which nearly everything cancels.
/// </summary>
internal struct CompensatedSum<T>(T start)
    where T : unmanaged, ILanes<T>
{
    // Veltkamp's factor, which splits a double into two halves of 26 bits.
    private const double Splitter = (1 << 27) + 1;

    private T high = start;
    private T low = default;

    public readonly T Value => high + low;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddProduct(T a, T b)
    {
        T product = a * b;
        T sum = high + product;
        T added = sum - high;
        low += (high - (sum - added)) + (product - added) - ProductExcess(a, b, product);
        high = sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddProduct(T a, CompensatedSum<T> b)
    {
        AddProduct(a, b.high);
        low = T.AddProduct(low, a, b.low);
    }

    // product − a·b, exactly. Without a fused multiply-add, Dekker's halves multiply without rounding.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T ProductExcess(T a, T b, T product)
    {
        if (T.IsFused)
        {
            return T.SubtractProduct(product, a, b);
        }

        T aHigh = UpperHalf(a), bHigh = UpperHalf(b), aLow = a - aHigh, bLow = b - bHigh;
        return product - (aHigh * bHigh) - (aHigh * bLow) - (aLow * bHigh) - (aLow * bLow);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T UpperHalf(T x)
    {
        T spread = x * T.Broadcast(Splitter);
        return spread - (spread - x);
    }
}
