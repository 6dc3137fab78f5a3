namespace Bura;

/// <summary>How far a stage has come.</summary>
/// <param name="Stage">The stage at work.</param>
/// <param name="Fraction">An estimate from 0 to 1. It starts again when a stage is repeated.</param>
public readonly record struct SolverProgress(SolverStage Stage, double Fraction);
