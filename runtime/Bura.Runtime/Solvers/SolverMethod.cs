namespace Bura;

/// <summary>How the shifted systems are solved.</summary>
public enum SolverMethod
{
    /// <summary>
    /// Whichever is predicted to be fastest within the memory limit. If it fails, the next takes over.
    /// </summary>
    Automatic,

    /// <summary>Sparse Cholesky factors, one shift in each SIMD lane. The spectral bounds are proved.</summary>
    Direct,

    /// <summary>Conjugate gradients, which need little memory and suit well-conditioned matrices.</summary>
    ConjugateGradients,

    /// <summary>
    /// Algebraic multigrid, one shift in each SIMD lane. Its time and memory grow linearly, and it suits diffusion on
    /// large meshes.
    /// </summary>
    Multigrid,
}
