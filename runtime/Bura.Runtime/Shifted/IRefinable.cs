namespace Bura.Shifted;

/// <summary>Shifted systems whose solutions are in a weighted sum already, and can be corrected there.</summary>
internal interface IRefinable
{
    /// <summary>The M-norm of the sum, or a lower bound on it that is at least √(floor·Σ Mᵢᵢ sumᵢ²).</summary>
    double NormOf(ReadOnlySpan<double> sum);

    /// <summary>Solves for the residuals, adds the weighted corrections to the sum, and measures again.</summary>
    /// <param name="load">The right-hand side of every system.</param>
    /// <param name="sum">The weighted sum so far.</param>
    /// <param name="tolerance">The error to aim for, relative to the norm of the sum.</param>
    /// <param name="before">What the last measurement gave.</param>
    ResidualBound Correct(ReadOnlySpan<double> load, Span<double> sum, double tolerance, ResidualBound before);
}
