namespace Bura;

/// <summary>A part of the work that can take long.</summary>
public enum SolverStage
{
    /// <summary>Ordering the matrix and finding the pattern of its factor.</summary>
    Analyse,

    /// <summary>Finding or checking the spectral bounds.</summary>
    Spectrum,

    /// <summary>Factoring the shifted matrices, or setting up their preconditioners.</summary>
    Factor,

    /// <summary>Solving for a right-hand side.</summary>
    Apply,
}

/// <summary>How far a stage has come.</summary>
/// <param name="Stage">The stage at work.</param>
/// <param name="Fraction">An estimate from 0 to 1. It starts again when a stage is repeated.</param>
public readonly record struct SolverProgress(SolverStage Stage, double Fraction);
