namespace Bura.Vectorization;

/// <summary>
/// A SIMD vector of doubles in which each lane belongs to another shift. Kernels are written once over this.
/// </summary>
internal interface ILanes<T> : IUnknowns<T, T>
    where T : unmanaged, ILanes<T>
{
    static abstract int Count { get; }

    /// <summary>Whether the products round only once.</summary>
    static abstract bool IsFused { get; }

    static abstract T operator -(T x, T y);

    static abstract T operator /(T x, T y);

    static abstract T Broadcast(double value);

    /// <summary>sum + factor·x, fused where the processor can.</summary>
    static abstract T AddProduct(T sum, T factor, T x);

    static abstract T Abs(T x);

    static abstract T Sqrt(T x);

    /// <summary>Zero in each lane whose magnitude is below the threshold. NaN stays.</summary>
    static abstract T ZeroBelow(T x, T threshold);

    /// <summary>
    /// Adds the upper half to the lower until the vector is as narrow as <typeparamref name="TNarrow"/>.
    /// </summary>
    static abstract TNarrow Fold<TNarrow>(T x)
        where TNarrow : unmanaged, ILanes<TNarrow>;
}
