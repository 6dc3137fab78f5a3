namespace Bura;

/// <summary>An interval that holds the eigenvalues of M⁻¹S, apart from those of a declared null space.</summary>
/// <param name="Low">At most the smallest eigenvalue, and positive.</param>
/// <param name="High">At least the largest eigenvalue.</param>
public readonly record struct SpectralBounds(double Low, double High)
{
    /// <summary>
    /// True when the bounds were proved; false when they are estimates, or were checked against such.
    /// </summary>
    public bool IsProved { get; internal init; }
}
