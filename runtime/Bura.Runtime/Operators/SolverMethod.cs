namespace Bura;

/// <summary>How the shifted systems are solved.</summary>
public enum SolverMethod
{
    /// <summary>Whichever of the two is predicted to be faster, within the memory limit.</summary>
    Automatic,

    /// <summary>Sparse Cholesky factors, one shift in each SIMD lane. The spectral bounds are proved.</summary>
    Direct,

    /// <summary>Conjugate gradients, which need little memory. The spectral bounds are estimated.</summary>
    ConjugateGradients,
}
