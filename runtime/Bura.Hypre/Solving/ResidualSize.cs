using Bura.Vectorization;

namespace Bura.Hypre.Solving;

/// <summary>The size of a residual load − (S + shift M) x. All three numbers are norms √(Σ vᵢ²/Mᵢᵢ).</summary>
/// <param name="Norm">Of the computed residual.</param>
/// <param name="Bound">At least that of the exact residual, whatever the rounding.</param>
/// <param name="Terms">Of |load| + |S||x| + shift |M||x|, the terms that cancelled.</param>
internal readonly record struct ResidualSize(double Norm, double Bound, double Terms)
{
    // PCG's own products round once for each entry of a row, so it may stop this far above the best residual.
    private const double StallingRoundings = 256;

    /// <summary>The norm to bound an error with. It is never below the effect of rounding x itself.</summary>
    public double Credible => Math.Max(Bound, Rounding.Unit * Terms);

    /// <summary>Whether rounding x to doubles could leave this much, so that no correction can help.</summary>
    public bool IsNoise => Norm <= Rounding.Unit * Terms;

    /// <summary>Whether the rounding of long rows could explain a residual that will not fall.</summary>
    public bool IsNearNoise => Norm <= StallingRoundings * Rounding.Unit * Terms;
}
