namespace Bura.Vectorization;

/// <summary>What a triangular solve needs of its unknowns: one right-hand side, or several side by side.</summary>
internal interface IUnknowns<TSelf, TLanes>
    where TSelf : unmanaged, IUnknowns<TSelf, TLanes>
{
    static abstract TSelf operator +(TSelf x, TSelf y);

    static abstract TSelf operator *(TSelf x, TLanes factor);

    /// <summary>sum − factor·x, fused where the processor can.</summary>
    static abstract TSelf SubtractProduct(TSelf sum, TLanes factor, TSelf x);
}
