using Bura.Sparse;
using Bura.Vectorization;

namespace Bura.Cholesky;

/// <summary>Storage for the factors of one matrix in each lane. It can be factored again and again.</summary>
internal interface ILaneFactor<T> : IDisposable
    where T : unmanaged, ILanes<T>
{
    /// <returns>The first row at which some lane proved not to be positive definite, or −1.</returns>
    int Factor(Pencil pencil, LaneMatrix<T> matrix, Action<double> report);

    void Solve<TX>(Span<TX> x)
        where TX : unmanaged, IUnknowns<TX, T>;
}
