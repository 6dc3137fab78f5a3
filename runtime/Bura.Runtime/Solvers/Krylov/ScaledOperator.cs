namespace Bura.Solvers.Krylov;

/// <summary>
/// Â = M^-½ S M^-½ for a diagonal M. It has the eigenvalues of M⁻¹S, and the plain norm is the M-norm. For one thread.
/// </summary>
internal abstract class ScaledOperator
{
    /// <summary>Sets <paramref name="result"/> to (Â + shift) x, and returns its dot product with x.</summary>
    public abstract double Multiply(ReadOnlyMemory<double> x, double shift, Memory<double> result);
}
