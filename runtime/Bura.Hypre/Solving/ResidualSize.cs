using Bura.Vectorization;

namespace Bura.Hypre.Solving;

/// <summary>The size of a residual load − (S + shift M) x. All three numbers are norms √(Σ vᵢ²/Mᵢᵢ).</summary>
/// <param name="Norm">At least that of the residual as it was computed.</param>
/// <param name="Hidden">At least that of its difference from the exact residual.</param>
/// <param name="Terms">That of |load| + |S||x| + shift |M||x|, the terms that cancelled.</param>
internal readonly record struct ResidualSize(double Norm, double Hidden, double Terms)
{
    // PCG's own products round once for each entry of a row, so it may stop this far above the best residual.
    private const double StallingRoundings = 256;

    /// <summary>The norm up to which rounding can explain a residual that will not fall.</summary>
    public double NoiseLevel => StallingRoundings * Rounding.Unit * Terms;
}
