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
