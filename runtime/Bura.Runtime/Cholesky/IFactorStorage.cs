using Bura.Sparse;
using Bura.Vectorization;

namespace Bura.Cholesky;

/// <summary>
/// A layout of L, with its kernels. Rows are in the order of elimination, and entries are near 1 or less.
/// </summary>
internal interface IFactorStorage<T> : IDisposable
    where T : unmanaged, ILanes<T>
{
    /// <returns>The first row at which some lane had no positive pivot, or −1.</returns>
    int Factor(Pencil pencil, LaneMatrix<T> matrix, Action<double> report);

    /// <summary>Replaces b by (L Lᵀ)⁻¹ b.</summary>
    void Solve(Span<T> x);

    /// <summary>The same for four right-hand sides, in one pass over the factor.</summary>
    void Solve(Span<FourColumns<T>> x);

    /// <summary>Writes how many entries each row of L stores, which is how many roundings its sums take.</summary>
    void CountRows(Span<int> lengths);

    /// <summary>Replaces a positive x by |L| |L|ᵀ x, which bounds what rounding has done to the matrix.</summary>
    void MultiplyMagnitudes(Span<T> x);
}
