namespace Bura.Vectorization;

/// <summary>
/// The lanes of <typeparamref name="TWide"/> in single precision. They halve the memory that a preconditioner moves,
/// and no error bound rests on them.
/// </summary>
internal interface IFloatLanes<TSelf, TWide>
    where TSelf : unmanaged, IFloatLanes<TSelf, TWide>
    where TWide : unmanaged, ILanes<TWide>
{
    static abstract TSelf operator +(TSelf x, TSelf y);

    static abstract TSelf operator -(TSelf x, TSelf y);

    static abstract TSelf operator *(TSelf x, TSelf y);

    static abstract TSelf operator /(TSelf x, TSelf y);

    static abstract TSelf Broadcast(float value);

    /// <summary>sum + factor·x.</summary>
    static abstract TSelf AddProduct(TSelf sum, TSelf factor, TSelf x);

    /// <summary>sum − factor·x.</summary>
    static abstract TSelf SubtractProduct(TSelf sum, TSelf factor, TSelf x);

    static abstract TSelf Narrow(TWide x);

    static abstract TWide Widen(TSelf x);
}
