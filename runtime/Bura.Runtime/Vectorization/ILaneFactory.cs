namespace Bura.Vectorization;

/// <summary>Makes a thing for a lane type that is chosen at run time.</summary>
internal interface ILaneFactory<out TResult>
{
    /// <typeparam name="T">Holds one value for each shift of a group.</typeparam>
    /// <typeparam name="TWide">The widest vector in use, at least as wide as <typeparamref name="T"/>.</typeparam>
    TResult Create<T, TWide>()
        where T : unmanaged, ILanes<T>
        where TWide : unmanaged, ILanes<TWide>;
}
