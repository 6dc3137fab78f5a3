using Bura.Vectorization;

namespace Bura.Solvers.Multigrid;

/// <summary>Sums of squares over the rows, by which an iteration tells how far it has come.</summary>
/// <param name="Residual">Of each lane's residual, over diag(M).</param>
/// <param name="ByStiffness">Of each lane's solution, with the rounding weights.</param>
/// <param name="ByMass">Of each lane's solution, with diag(M).</param>
/// <param name="Sum">Of the weighted sum of the solutions, with M.</param>
internal record struct IterateSizes<T>(T Residual, T ByStiffness, T ByMass, double Sum)
    where T : unmanaged, ILanes<T>;
