using Bura.NullSpaces;
using Bura.Sparse;
using Bura.Threading;

namespace Bura.Spectrum;

/// <summary>What a solver is told when it is asked to bound the spectrum.</summary>
internal sealed record SpectrumRequest
{
    /// <summary>The user's bounds, which are to be checked.</summary>
    public SpectralBounds? Given { get; init; }

    public KnownBounds Known { get; init; }

    public AssemblyFacts? Assembly { get; init; }

    /// <summary>Whether a proof is wanted even if it takes a factorisation that the solver does not need.</summary>
    public bool WantsProof { get; init; }

    /// <summary>Whether it is an error if that factorisation does not fit in memory.</summary>
    public bool InsistsOnProof { get; init; }

    /// <summary>The declared null space, in the user's order of rows.</summary>
    public ConstantModes? Modes { get; init; }

    public MatrixOrigin StiffnessOrigin { get; init; }

    public MatrixOrigin MassOrigin { get; init; }

    public required int MaxIterations { get; init; }

    public required Resources Resources { get; init; }

    public required WorkMonitor Monitor { get; init; }
}
