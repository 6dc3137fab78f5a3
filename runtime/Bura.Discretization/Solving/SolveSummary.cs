namespace Bura.Discretization;

/// <summary>How a solution was found, and how long each part took.</summary>
public sealed record SolveSummary
{
    internal SolveSummary()
    {
    }

    /// <summary>The number of unknowns.</summary>
    public int Size { get; internal init; }

    /// <inheritdoc cref="EllipticOperator.SolverName"/>
    public string Method { get; internal init; } = "direct";

    /// <summary>The degree of the approximation, or 0 when α is a whole number.</summary>
    public int Degree { get; internal init; }

    /// <summary>The bounds on the eigenvalues that the error bound rests on.</summary>
    public SpectralBounds Spectrum { get; internal init; } = default(SpectralBounds) with { IsProved = true };

    /// <summary>For assembling a mesh.</summary>
    public TimeSpan AssemblyTime { get; internal init; }

    /// <inheritdoc cref="EllipticOperator.AnalysisTime"/>
    public TimeSpan AnalysisTime { get; internal init; }

    /// <summary>For finding or checking <see cref="Spectrum"/>.</summary>
    public TimeSpan SpectrumTime { get; internal init; }

    /// <summary>For factoring or setting up the solver, and for lifting boundary data.</summary>
    public TimeSpan FactorTime { get; internal init; }

    /// <summary>For the solves or steps themselves.</summary>
    public TimeSpan ApplyTime { get; internal init; }

    /// <summary>For estimating the errors of the mesh and of the steps.</summary>
    public TimeSpan EstimateTime { get; internal init; }

    /// <summary>For all the coarser meshes on the way to an accuracy. The other times are those of the last.</summary>
    public TimeSpan RefinementTime { get; internal init; }
}
