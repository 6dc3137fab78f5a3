using Bura.Solvers;

namespace Bura.Analysis;

/// <summary>A solver that the chooser proposes.</summary>
/// <param name="Solver">The solver.</param>
/// <param name="WantsProof">Whether a factorisation would be cheap enough to prove the bounds with, if need be.</param>
internal readonly record struct Candidate(Solver Solver, bool WantsProof = false);
