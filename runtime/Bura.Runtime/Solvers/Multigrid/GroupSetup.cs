namespace Bura.Solvers.Multigrid;

/// <summary>What the groups of one sum share.</summary>
/// <param name="Hierarchy">The levels.</param>
/// <param name="Memory">The cycle's vectors.</param>
/// <param name="CarefulVectors">For the iteration in doubles, which most problems never need.</param>
/// <param name="LeastShift">The cycle takes no smaller shift, so that a null space leaves it definite.</param>
/// <param name="MaxIterations">When a group gives up.</param>
internal sealed record GroupSetup(
    Hierarchy Hierarchy, CycleMemory Memory, Lazy<KrylovVectors> CarefulVectors, double LeastShift, int MaxIterations);
