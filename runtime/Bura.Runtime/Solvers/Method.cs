namespace Bura.Solvers;

/// <summary>All that the chooser knows of a built-in method.</summary>
/// <param name="Name">By which a user asks for it.</param>
/// <param name="PriceOf">Guesses its cost, before any set-up.</param>
/// <param name="Create">Sets it up.</param>
/// <param name="TakesCheapProof">Whether a factorisation that takes only a moment should prove its bounds.</param>
internal sealed record Method(
    SolverMethod Name,
    Func<Workload, Price> PriceOf,
    Func<Workload, SolverSettings, Solver> Create,
    bool TakesCheapProof = false);
