namespace Bura;

/// <summary>The operator Σ weight_j (S + shift_j M)⁻¹, ready to apply. For one thread at a time.</summary>
public interface IShiftedSum : IDisposable
{
    /// <summary>Sets <paramref name="result"/> to Σ weight_j (S + shift_j M)⁻¹ <paramref name="load"/>.</summary>
    /// <param name="load">The right-hand side of every system: finite, and apart from the result.</param>
    /// <param name="result">The weighted sum of the solutions.</param>
    /// <param name="tolerance">The error to aim for, relative to the M-norm of the result.</param>
    /// <returns>
    /// A bound on the M-norm of the result's error: the sum of <see cref="ShiftedTerms.ErrorFromResidual"/> over the
    /// shifts. It may miss the tolerance where rounding allows no better.
    /// </returns>
    /// <exception cref="ConvergenceException">An iteration did not converge.</exception>
    double Apply(ReadOnlySpan<double> load, Span<double> result, double tolerance);
}
